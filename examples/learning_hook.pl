/*  Your own learning hook for the paper's solver: section 5 in a few lines.

    If some squares overfill the box in one order, they do so in every order. So from
    each negative cycle, the hook proposes the other cycles through the same variables.

        swipl examples/learning_hook.pl
*/

:- use_module('../prolog/symidl').
:- initialization(main, main).

%   A core is a list like [0-x10 =< 0, x10-x9 =< -10, x9-x8 =< -9, x8-0 =< 12]. The
%   solver fills in each constant that is left open, and learns a proposal only if it is
%   contradictory.

any_order(Core, Other) :-
    findall(X, member(X-_ =< _, Core), Visited),
    list_to_set(Visited, [First|Rest]),
    length(Rest, Length),
    Length =< 6,
    permutation(Rest, Order),
    cycle([First|Order], First, Other).

cycle([Last], First, [Last-First =< _]).
cycle([X, Y|Rest], First, [X-Y =< _|Edges]) :-
    cycle([Y|Rest], First, Edges).

report(Title, Options) :-
    pack_squares(11, 19, 27, _, [statistics(Statistics)|Options]),
    memberchk(th-Failures, Statistics),
    format("~w: ~d theory failures~n", [Title, Failures]).

main :-
    report('One clause a core', [strategy(learn)]),
    report('With the hook', [hook(any_order)]).

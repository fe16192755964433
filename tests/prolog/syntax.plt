/*  What a formula means does not depend on how it is spelt or ordered.
*/

:- use_module(library(plunit)).
:- use_module('../../prolog/symidl').

%   nested(+Count, +Step, +Base, -Term): Step is Inner-Outer, and is applied Count times.

nested(0, _, Term, Term) :- !.
nested(Count, Step, Base, Term) :-
    copy_term(Step, Base-Outer),
    Left is Count - 1,
    nested(Left, Step, Outer, Term).

:- begin_tests(syntax).

%   conjuncts(Conjuncts, Variables, Values): the only solution.

conjuncts([P = Q, (P ; Q)], [P, Q], [true, true]).
conjuncts([P \= Q, Q = R, R], [P, Q, R], [false, true, true]).
conjuncts([P = ite(X > 0, Q, R), X = Y, Y = 1, Q, \+ R], [P, X], [true, 1]).
conjuncts([P = Q, Q = true], [P, Q], [true, true]).
conjuncts([P \= Q, Q = false], [P, Q], [true, false]).
conjuncts([P = Q, soft(Q)], [P, Q], [true, true]).
conjuncts([Same, (Same -> Q)], [P, Q], [true, true]) :-
    Same = (P = Q).

test(an_equation_takes_its_sort_from_any_conjunct,
     [ forall(( conjuncts(Conjuncts, Variables, Values), permutation(Conjuncts, Formula) )),
       Variables == Values
     ]) :-
    solve(Formula).

test(a_posted_equation, P == true) :-
    post((P = Q, (Q ; _))),
    Q = true.

test(an_equation_of_two_sorts, [ forall(permutation([P = X, P, X > 0], Formula)),
                                 error(symidl_refused(_, syntax, _))
                               ]) :-
    solve(Formula).

test(no_upper_end, [forall(member(End, [inf, infinite, sup])), X-Y == 1-1000]) :-
    solve(between(1, End, X)),
    solve((between(1, End, [Y]), Y =:= 1000)),
    \+ solve((between(1, End, Z), Z < 1)).

test(no_lower_end, [forall(member(End, [inf, -inf])), X == 5]) :-
    solve(between(End, 5, [X, _]), [maximize(X)]),
    solve((between(End, 5, Y), Y < -1000)).

test(no_end) :-
    solve(between(inf, sup, X)),
    integer(X).

test(a_posted_open_range, X == 1) :-
    post(between(1, inf, X)),
    copy_term(X, _, [_|_]),
    post(X < 2).

test(an_end_on_the_wrong_side, error(symidl_refused(sup, syntax, _))) :-
    solve(between(sup, 1, _)).

around(T, _ > T).
around(T, #>(_, T)).
around(T, soft(_ > T)).
around(T, forall([Y], apply(f, [Y]) > T)).
around(T, exists([Y], [[1]], Y < T)).

test(a_huge_constant_is_refused_at_once,
     [ forall(( member(Step, [A-A*A, A-A^63]), around(Term, Formula) )),
       error(symidl_refused(_, too_large, _))
     ]) :-
    nested(60, Step, 9, Term),
    call_with_inference_limit(solve(Formula), 1_000_000, _).

test(a_shared_term_on_a_rows_cell, X == 1099511627776) :-
    nested(40, A-(A + A), Y, Term),
    solve(exists([Y], [[1]], X =:= Term)).

test(a_shared_term_beside_clpfd, X-Y == 1099511627776-1) :-
    nested(40, A-(A + A), #(Y), Term),
    solve((#=(X, Term), #=(Y, 1))).

:- end_tests(syntax).

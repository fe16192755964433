:- module(symidl_sat,
          [ post_boolean/2              % +Skeleton, +Board
          ]).
:- use_module(library('dialect/sicstus/block'), [(block)/1, op(_, _, block)]).
:- use_module(blackboard, [poll/1]).

/** <module> Unit propagation with watched literals (section 2.1)

Each clause is one delayed goal, which sleeps on two of its variables. When one
of them makes its literal false, the goal moves on to the next literal. When only
one literal is left, it must hold, and binding its variable wakes other clauses.
*/

%!  post_boolean(+Skeleton, +Board) is semidet.
%
%   Posts each clause. Fails if propagation makes one of them false.

post_boolean([], _).
post_boolean([[Literal|Literals]|Clauses], Board) :-
    poll(Board),
    set_watch(Literals, Literal),
    post_boolean(Clauses, Board).

%   set_watch(+Unseen, +Literal): Literal or one of Unseen holds.

set_watch([], V-_-Pol) :-
    V = Pol.
set_watch([V2-N2-Pol2|Unseen], V1-N1-Pol1) :-
    watch(V1, V2, V1-N1-Pol1, V2-N2-Pol2, Unseen).

:- block watch(-, -, ?, ?, ?).
watch(V1, _, Literal1, Literal2, Unseen) :-
    (   nonvar(V1)
    ->  update_watch(Literal1, Literal2, Unseen)
    ;   update_watch(Literal2, Literal1, Unseen)
    ).

update_watch(V-_-Pol, Other, Unseen) :-
    (   V == Pol
    ->  true
    ;   set_watch(Unseen, Other)
    ).

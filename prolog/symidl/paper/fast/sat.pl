:- module(symidl_fast_sat,
          [ post_boolean/2              % +Skeleton, +Board
          ]).
:- use_module('../../support/support').
:- use_module('../blackboard', [poll/1]).
:- set_prolog_flag(optimise, true).

/** <module> Watched literals, with one wake-up for each variable

../sat.pl delays a goal for each clause. Here a variable has one attribute, which
wakes only the clauses whose literal became false, in the same order, oldest first.
Under `sym` a variable has hundreds of watchers, and a goal for each of them would
take most of the time.

    watched(Positive, Negative, IfTrue, IfFalse, Board)
        The attribute: the variable's two literals, and the oldest watcher that each
        of its values wakes.
    lit(Var, Pol, Last)
        Holds if Var == Pol. Last is the youngest of its watchers, or a blank one.
    watcher(Other, Rest, Spent, Younger)
        A clause: its other watched literal, those not yet seen, and a variable
        that it shares with its watcher on Other. Younger is unbound in the last.
*/

%!  post_boolean(+Skeleton, +Board) is semidet.

post_boolean([], _).
post_boolean([Clause|Clauses], Board) :-
    poll(Board),
    clause_lits(Clause, Board, [Lit|Lits]),
    set_watch(Lits, Lit),
    post_boolean(Clauses, Board).

clause_lits([], _, []).
clause_lits([Var-_-Pol|Clause], Board, [Lit|Lits]) :-
    (   nonvar(Var)
    ->  Lit = lit(Var, Pol, none)
    ;   var_lits(Var, Board, Positive, Negative),
        ( Pol == true -> Lit = Positive ; Lit = Negative )
    ),
    clause_lits(Clause, Board, Lits).

var_lits(Var, Board, Positive, Negative) :-
    (   get_attr(Var, symidl_fast_sat, watched(Positive, Negative, _, _, _))
    ->  true
    ;   Positive = lit(Var, true, watcher(_, _, _, IfFalse)),
        Negative = lit(Var, false, watcher(_, _, _, IfTrue)),
        put_attr(Var, symidl_fast_sat, watched(Positive, Negative, IfTrue, IfFalse, Board))
    ).

%   Other may lead back to Lit. So Lit lets go of Last before Last is bound, or the flag
%   occurs_check would make that binding fail.

:- inline(watch/4).
watch(Lit, Other, Lits, Spent) :-
    Lit = lit(_, _, Last),
    Watcher = watcher(Other, Lits, Spent, _),
    setarg(3, Lit, Watcher),
    Last = watcher(_, _, _, Watcher).

set_watch([], lit(Pol, Pol, _)).
set_watch([Lit2|Lits], Lit1) :-
    Lit1 = lit(Var1, Pol1, _),
    Lit2 = lit(Var2, Pol2, _),
    (   Var1 == Pol1
    ->  true
    ;   Var2 == Pol2
    ->  true
    ;   nonvar(Var2)
    ->  set_watch(Lits, Lit1)
    ;   nonvar(Var1)
    ->  set_watch(Lits, Lit2)
    ;   watch(Lit1, Lit2, Lits, Spent),
        watch(Lit2, Lit1, Lits, Spent)
    ).

%   Only the user of post/1 can unify one variable with another.

attr_unify_hook(Watched, Value) :-
    Watched = watched(_, _, IfTrue, IfFalse, Board),
    poll(Board),
    (   var(Value)
    ->  freeze(Value, attr_unify_hook(Watched, Value))
    ;   Value == true
    ->  update_watches(IfTrue)
    ;   update_watches(IfFalse)
    ).

attribute_goals(_) -->
    [].

update_watches(Watchers) :-
    (   var(Watchers)
    ->  true
    ;   Watchers = watcher(Other, Lits, Spent, Younger),
        Other = lit(Var, Pol, _),
        (   Var == Pol
        ->  true
        ;   var(Spent)
        ->  Spent = spent,
            set_watch(Lits, Other)
        ;   true
        ),
        update_watches(Younger)
    ).

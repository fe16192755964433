:- module(symidl_cdcl_bounds,
          [ make_room_for_integers/2,   % +Engine, +Integers
            raise_bound/5,              % +Literal, +Reason, +Step, ?Tail0, -Tail
            bound_at/4,                 % +Engine, +Level, +View, -Least
            bound_assignment/3          % +History, +Literal, -Assignment
          ]).
:- use_module('../support/support').
:- use_module(state).
:- set_prolog_flag(optimise, true).

/** <module> The bounds of integers, on the trail

Raising a view's bound is an assignment like any other, of the literal
ge(View, K), and a backjump undoes it in the same way. A weaker literal on that
view became true with the first assignment that reached it, so each view keeps
its history:

    was(K, Assignment, Step, Moves, Older)

Moves counts how often the view has risen in this Step, one round of
propagation. Older is [] at the end, and for a bound at the root.
*/

%!  make_room_for_integers(+Engine, +Integers) is det.

make_room_for_integers(Engine, Integers) :-
    Views is 2*Integers + 3,
    engine(values, Engine, Values),
    view_bounds(Values, Bounds0),
    root_bounds(Bounds0, Roots0),
    grown(Bounds0, Views, same(none), Bounds),
    grown(Roots0, Views, same(none), Roots),
    setarg(1, Bounds, Roots),
    setarg(1, Values, Bounds),
    grow_engine(history, Engine, Views, same([])),
    grow_engine(view_listeners, Engine, Views, same([])),
    grow_engine(view_watches, Engine, Views, same(none)),
    grow_engine(branchings, Engine, Views, same(none)).

%!  raise_bound(+Literal, +Reason, +Step, ?Tail0, -Tail) is det.
%
%   Makes an open bound true, and puts it on the trail.

raise_bound(Literal, Reason, Step, [Assignment|Tail], Tail) :-
    Literal = ge(View, K),
    Step = step(Level, _, Values, _, Engine, _, _),
    Assignment = at(Literal, Level, Reason, _),
    view_bounds(Values, Bounds),
    setarg(View, Bounds, K),
    engine(history, Engine, History),
    arg(View, History, Older),
    (   Older = was(_, _, Earlier, Moves0, _),
        same_term(Earlier, Step)
    ->  Moves is Moves0 + 1
    ;   Moves = 1
    ),
    (   Level == 0
    ->  root_bounds(Bounds, Roots),
        setarg(View, Roots, K),
        setarg(View, History, was(K, Assignment, Step, Moves, []))
    ;   setarg(View, History, was(K, Assignment, Step, Moves, Older))
    ).

%!  bound_at(+Engine, +Level, +View, -Least) is det.
%
%   Least is the bound that View had at the end of Level, or `none`.

bound_at(Engine, Level, View, Least) :-
    engine(history, Engine, History),
    arg(View, History, Latest),
    latest_by(Latest, Level, Least).

latest_by([], _, none).
latest_by(was(K, at(_, Own, _, _), _, _, Older), Level, Least) :-
    ( Own =< Level -> Least = K ; latest_by(Older, Level, Least) ).

%!  bound_assignment(+History, +Literal, -Assignment) is det.
%
%   Assignment is the one that made the bound Literal true.

:- inline(bound_assignment/3).
bound_assignment(History, Literal, Assignment) :-
    Literal = ge(View, K),
    arg(View, History, Latest),
    symidl_cdcl_bounds:first_to_reach(Latest, K, Assignment).

:- public first_to_reach/3.

first_to_reach(was(_, Own, _, _, Older), K, Assignment) :-
    (   Older = was(Earlier, _, _, _, _),
        Earlier >= K
    ->  first_to_reach(Older, K, Assignment)
    ;   Assignment = Own
    ).

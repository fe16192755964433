:- module(symidl_simplex, []).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../support/support').
:- autoload(relaxation,
            [ new_relaxation/4, relax/7, forgive/1, relaxation_explanation/3,
              relaxation_entails/3, relaxation_counts/2
            ]).
:- set_prolog_flag(optimise, true).

/** <module> Linear arithmetic by simplex: when it runs

Propagators or clauses keep every sum, so the simplex only adds reasoning and
guidance, and may rest whenever it likes. This file collects the sums and decides
when that is. The others in this folder are loaded when it first runs.

The spec is bounds(Settings). In an engine without bounds the theory does nothing.
It takes two constraints:

  - row(Keeper, Terms, Weights, K, Conditions), a sum as in linear/sum.pl, whose
    Keeper is `propagator` or `clauses`;
  - objective(View, Kind): the next check wants View low. Kind is `sum` if an
    equation defines it, and else `variable`.

A check is _open_ if propagation leaves a sum's variable a huge range or none, or the
objective no lower bound, or once its bounds have crept. Then the engine's own search
might never end. So the simplex starts after a few conflicts, holds back decisions on
wide integers until the Booleans have values, and always finds those integers their values.

Otherwise it starts later. And in either case it rests, for longer each time, after a
stretch of runs with few conflicts.
*/

:- public new/4, post/5, extend/5, review/6, propagate/4, final_check/4, explain/4,
          entails/3, statistics/3.

:- record(state,
          [ mode,               % the option `simplex`
            rows,
            atoms,              % the items `atom` and `edge`
            objective,          % of this check, or `none`
            relaxation,         % or `none`, until it is needed for these rows (kept)
            width,              % of this check, or `unknown` (kept)
            idle,               % grows with each run, and falls with each conflict (kept)
            spent,              % the inferences of the runs since the last rest (kept)
            rests,              % how many there were (kept)
            resume,             % the inferences at which the last one ends (kept)
            counts,             % Pivots-Cuts of earlier relaxations (kept)
            next_objective,
            named,              % the views of all sums that have been objectives
            implied             % the consequences that wait for propagate//2
          ]).

%   first_run(+Width, +Objective, -Conflicts). Width is `open`, `wide`, `narrow`, or
%   `bare` if the only sum is the objective, as in a schedule with tardiness.

first_run(open, _, 5) :- !.
first_run(wide, _, 30) :- !.
first_run(narrow, objective(_, _), 50) :- !.
first_run(_, _, 5000).

huge_range(1_000_000).
wide_range(100).

new(Spec, state(Mode, [], [], none, none, unknown, 0, 0, 0, 0, 0-0, none, [], [])) -->
    { Spec = bounds(Settings) -> get_dict(simplex, Settings, Mode) ; Mode = never }.

propagate(State, _, Emitted, Tail) :-
    state(implied, State, Implied),
    set_state(implied, State, []),
    append(Implied, Tail, Emitted).

post(Constraint, State, _) -->
    {   Constraint = objective(View, Kind)
    ->  set_state(next_objective, State, Constraint),
        state(named, State, Named),
        (   Kind == sum,
            \+ memberchk(View, Named)
        ->  opposite_view(View, Opposite),
            set_state(named, State, [View, Opposite|Named])
        ;   true
        )
    ;   state(rows, State, Rows),
        set_state(rows, State, [Constraint|Rows]),
        discard_relaxation(State)
    }.

%   A check begins by mentioning its assumptions.

extend(Items, State, _) -->
    {   state(mode, State, never)
    ->  true
    ;   Items = [mention(_)]
    ->  keep_state(width, State, unknown),
        state(next_objective, State, Objective),
        set_state(objective, State, Objective),
        set_state(next_objective, State, none)
    ;   state(atoms, State, Atoms0),
        add_atoms(Items, State, Atoms0, Atoms),
        set_state(atoms, State, Atoms)
    }.

add_atoms([], _, Atoms, Atoms).
add_atoms([Item|Items], State, Atoms0, Atoms) :-
    (   ( Item = atom(_, X, Y, _) ; Item = edge(_, X, Y, _) )
    ->  ( X > 0, Y > 0 -> discard_relaxation(State) ; true ),
        add_atoms(Items, State, [Item|Atoms0], Atoms)
    ;   add_atoms(Items, State, Atoms0, Atoms)
    ).

discard_relaxation(State) :-
    (   state(relaxation, State, none)
    ->  true
    ;   counts(State, Counts),
        duplicate_term(Counts, Copy),
        keep_state(counts, State, Copy),
        keep_state(relaxation, State, none)
    ).

%   review(+Proposal, +Progress, +State, +Values)//: see cdcl/review.pl.

review(Proposal, progress(Conflicts, Crept, Deadline), State, Values, Emitted, Tail) :-
    state(mode, State, Mode),
    state(rows, State, Rows),
    state(objective, State, Objective),
    (   Rows \== [],
        Mode \== never,
        ( Crept == true -> Width = open ; width(Proposal, State, Values, Width) ),
        ( Mode == always -> true ; first_run(Width, Objective, First), Conflicts >= First )
    ->  (   Width == open,
            Proposal = split(ge(View, _)),
            \+ is_within(wide_range, Values, View)
        ->  Emitted = [postpone|Tail]
        ;   is_due(Proposal, Width, State)
        ->  ( Width == open -> Open = true ; Open = false ),
            run(Proposal, situation(Objective, Open, Conflicts, Deadline), State, Values,
                Emitted, Tail)
        ;   Emitted = Tail
        )
    ;   Emitted = Tail
    ).

%   The width is measured once the assumptions hold. Before them, a relaxation that
%   is already there bounds the objective.

width(Proposal, State, Values, Width) :-
    (   Proposal = assume(_, _)
    ->  \+ state(objective, State, none),
        \+ ( state(relaxation, State, none), state(mode, State, auto) ),
        measured_width(State, Values, Width)
    ;   state(width, State, Width),
        Width \== unknown
    ->  true
    ;   measured_width(State, Values, Width),
        keep_state(width, State, Width)
    ).

measured_width(State, Values, Width) :-
    (   state(objective, State, objective(View, _)),
        lower_bound(Values, View+0, none)
    ->  Width = open
    ;   passes(huge_range, State, Values)
    ->  Width = open
    ;   passes(wide_range, State, Values)
    ->  Width = wide
    ;   state(rows, State, Rows),
        member(row(_, Terms, _, _, _), Rows),
        \+ defines_objective(Terms, State)
    ->  Width = narrow
    ;   Width = bare
    ).

passes(Limit, State, Values) :-
    state(rows, State, Rows),
    member(row(propagator, Terms, _, _, _), Rows),
    \+ defines_objective(Terms, State),
    member(_*View, Terms),
    \+ is_within(Limit, Values, View),
    !.

defines_objective(Terms, State) :-
    state(named, State, Named),
    member(View, Named),
    memberchk(_*View, Terms).

is_within(Limit, Values, View) :-
    lower_bound(Values, View+0, Least),
    upper_bound(Values, View+0, Most),
    integer(Least),
    integer(Most),
    call(Limit, Range),
    Most - Least =< Range.

is_due(Proposal, Width, State) :-
    (   ( state(mode, State, always) ; Width == open, Proposal = fix(_) )
    ->  true
    ;   state(resume, State, Resume),
        statistics(inferences, Now),
        Now >= Resume
    ).

run(Proposal, Situation, State, Values, Emitted, Tail) :-
    statistics(inferences, Start),
    (   state(relaxation, State, none)
    ->  state(rows, State, Rows),
        state(atoms, State, Atoms),
        new_relaxation(Rows, Atoms, Values, New),
        duplicate_term(New, Relaxation),
        keep_state(relaxation, State, Relaxation)
    ;   state(relaxation, State, Relaxation)
    ),
    relax(Proposal, Situation, Relaxation, Values, Effect, Found, []),
    (   Found = [Literal-_|_],
        Literal \== false
    ->  set_state(implied, State, Found),
        Emitted = [propagate|Tail]
    ;   append(Found, Tail, Emitted)
    ),
    statistics(inferences, End),
    account(Effect, Start, End, State).

idleness(conflict, -100).
idleness(pivots, 4).
idleness(none, 1).

account(Effect, Start, End, State) :-
    state(idle, State, Idle0),
    state(spent, State, Spent0),
    state(rests, State, Rests0),
    idleness(Effect, Change),
    Idle is max(-600, Idle0 + Change),
    Spent is Spent0 + End - Start,
    (   Idle < 600
    ->  keep_state(idle, State, Idle),
        keep_state(spent, State, Spent)
    ;   Rests is Rests0 + 1,
        Resume is End + (Spent << min(2*Rests, 6)),
        keep_state(idle, State, 0),
        keep_state(spent, State, 0),
        keep_state(rests, State, Rests),
        keep_state(resume, State, Resume)
    ).

final_check(State, _) -->
    { state(relaxation, State, Relaxation),
      ( Relaxation == none -> true ; forgive(Relaxation) )
    }.

explain(Why, Literal, _, Literals) :-
    relaxation_explanation(Why, Literal, Literals).

entails(Literals, Literal, State) :-
    state(relaxation, State, Relaxation),
    relaxation_entails(Relaxation, Literals, Literal).

statistics(State) -->
    { counts(State, Pivots-Cuts) },
    ( { Pivots =:= 0 } -> [] ; [pivots-Pivots, cuts-Cuts] ).

counts(State, Pivots-Cuts) :-
    state(counts, State, Pivots0-Cuts0),
    state(relaxation, State, Relaxation),
    ( Relaxation == none -> More-New = 0-0 ; relaxation_counts(Relaxation, More-New) ),
    Pivots is Pivots0 + More,
    Cuts is Cuts0 + New.

:- module(symidl_cdcl_creep,
          [ watch_for_creep/1,          % +Engine
            note_progress/5,            % +Asserted, +Target, +Reason, +Resolved, +Engine
            is_creeping/2,              % +View, +Step
            note_dropped/2,             % +Literal, +Step
            has_crept/1,                % +Engine
            may_split/1,                % +Engine
            rules_are_waiting/1         % +Engine
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(nb_set), [add_nb_set/3]).
:- use_module('../support/support').
:- use_module(bounds).
:- use_module(state).
:- use_module(theory).
:- set_prolog_flag(optimise, true).

/** <module> Noticing that a search creeps

Propagators explain by bounds, so what a conflict teaches holds only near the
values that were tried. Where the cause is the same everywhere, as when two tasks
must start together, each conflict moves a bound by a small step. The search then
takes as long as the range is wide, and over an open range it never ends.

A run of such conflicts is noticed here, whichever theories took part. Then the
problem goes to reasoning that does not depend on the ranges:

  - Each theory in the last conflict may state the rule behind its step, as a case
    split between linear inequalities (generalise//3 in theory.pl).
  - For a while Booleans are decided first, so that the cases are.
  - The simplex adds up the inequalities, for the rest of the search (review.pl).

Each time takes a longer run than the last, so that rules which do not help are few.
*/

:- record(creep,
          [ score,              % rises with each small step, and falls with each other conflict
            enough,             % the score at which the search is next found to creep
            until               % the conflict count before which no integer is split, or 0
          ]).

first_score(16).
conflicts_without_splits(64).
moves_of_a_chase(10).           % by one view in one round
most_moves(50).
small_share(64).                % a small step is less than this share of the range

%!  watch_for_creep(+Engine) is det.
%
%   A search begins.

watch_for_creep(Engine) :-
    first_score(Enough),
    duplicate_term(creep(0, Enough, 0), Creep),
    keep_engine(creep, Engine, Creep).

%!  has_crept(+Engine) is semidet.
%!  may_split(+Engine) is semidet.
%!  rules_are_waiting(+Engine) is semidet.
%
%   The last asks for a return to the root, where additions are loaded.

has_crept(Engine) :-
    engine(creep, Engine, Creep),
    \+ creep(until, Creep, 0).

may_split(Engine) :-
    engine(creep, Engine, Creep),
    creep(until, Creep, Until),
    counter(conflicts, Engine, Now),
    Now >= Until.

rules_are_waiting(Engine) :-
    \+ engine(additions, Engine, []),
    \+ may_split(Engine).

%!  note_progress(+Asserted, +Target, +Reason, +Resolved, +Engine) is det.
%
%   After a decision on an integer, Reason and the assignments Resolved have
%   clashed. The clause that is learnt implies Asserted at the level Target.

note_progress(Asserted, Target, Reason, Resolved, Engine) :-
    ( is_small_step(Asserted, Target, Engine) -> Points = 2 ; Points = -1 ),
    (   is_enough(Points, Engine)
    ->  maplist(arg(3), Resolved, Reasons),
        maplist(generalise(Engine), [Reason|Reasons])
    ;   true
    ).

%!  is_creeping(+View, +Step) is semidet.
%
%   View has risen so often in this round that propagators are likely to be
%   chasing each other in small steps. Ignoring them now loses no answer, since
%   they run again when the search has narrowed their variables. A search that has
%   crept before is less patient.

is_creeping(View, Step) :-
    step(engine, Step, Engine),
    engine(history, Engine, History),
    arg(View, History, Latest),
    Latest = was(_, _, Earlier, Moves, _),
    moves_of_a_chase(Often),
    Moves >= Often,
    same_term(Earlier, Step),
    most_moves(Most),
    ( Moves >= Most -> true ; engine(searching, Engine, true), has_crept(Engine) ).

%!  note_dropped(+Literal, +Step) is det.
%
%   Propagation has given up on the bound Literal.

note_dropped(Literal, Step) :-
    Step = step(Level, _, _, _, Engine, _, Queue),
    (   engine(searching, Engine, true),
        is_small_step(Literal, Level, Engine),
        is_enough(4, Engine)
    ->  chasing(Queue, Engine, Reasons),
        maplist(generalise(Engine), Reasons)
    ;   true
    ).

%   Reasons are those of the latest rise of each view that has often risen.

chasing(Queue, Engine, Reasons0) :-
    (   var(Queue)
    ->  Reasons0 = []
    ;   Queue = [Assignment|Later],
        (   Assignment = at(ge(View, _), _, Reason, _),
            engine(history, Engine, History),
            arg(View, History, was(_, Latest, _, Moves, _)),
            moves_of_a_chase(Often),
            Moves >= Often,
            same_term(Latest, Assignment)
        ->  Reasons0 = [Reason|Reasons]
        ;   Reasons0 = Reasons
        ),
        chasing(Later, Engine, Reasons)
    ).

%   Adds Points to the score, and succeeds if the search is now found to creep.

is_enough(Points, Engine) :-
    engine(creep, Engine, Creep),
    Creep = creep(Score0, Enough0, _),
    Score is max(0, Score0 + Points),
    keep_creep(score, Creep, Score),
    Score >= Enough0,
    Enough is Enough0 + Enough0 // 3,
    counter(conflicts, Engine, Now),
    conflicts_without_splits(Conflicts),
    Until is Now + Conflicts,
    keep_creep(score, Creep, 0),
    keep_creep(enough, Creep, Enough),
    keep_creep(until, Creep, Until),
    count(creeps, Engine, 1).

is_small_step(ge(View, K), Level, Engine) :-
    bound_at(Engine, Level, View, Least),
    integer(Least),
    opposite_view(View, Opposite),
    bound_at(Engine, Level, Opposite, Negated),
    small_share(Share),
    ( Negated == none -> true ; Share*(K - Least) < -Negated - Least ).

generalise(Engine, Reason) :-
    (   Reason = by(Theory, Given),
        theory(defined, Theory, Defined),
        memberchk(generalise/5, Defined),
        ( Given = audited(Why, _) -> true ; Why = Given ),
        engine(values, Engine, Values),
        theory_emits(Theory, generalise(Why, state, Values), Additions, []),
        Additions \== [],
        theory(guard, Theory, Guard),
        variant_sha1(Guard-Additions, Key),
        engine(rules, Engine, Known),
        add_nb_set(Key, Known, true)
    ->  add_later(Engine, Theory, Additions)
    ;   true
    ).

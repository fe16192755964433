:- module(symidl_cdcl_theory,
          [ new_theory//4,              % +Module, +Spec, +Guard, -Theory
            theory/3,                   % +Field, +Theory, -Value
            set_theory/3,               % +Field, +Theory, +Value
            theory_emits//2,            % +Theory, +Callback
            theory_assert/4,            % +Theory, +Tag, +Values, -Implied
            theory_propagate/3,         % +Theory, +Values, -Implied
            theory_explain/4,           % +Theory, +Why, +Literal, -Literals
            theory_entails/3,           % +Theory, +Literals, +Literal
            theory_decision/3,          % +Theories, +Values, -Literal
            open_decision/3,            % +Theory, +Values, +Literal
            theory_rejects/2,           % +Theories, +Literal
            theories_undo/2,            % +Theories, +Level
            theories_model//2,          % +Theories, +Values
            theories_statistics//1      % +Theories
          ]).
:- use_module(library(apply), [include/3]).
:- use_module(library(error), [existence_error/2]).
:- use_module(library(lists), [selectchk/3]).
:- use_module('../support/support').
:- set_prolog_flag(optimise, true).

/** <module> The theory interface

A theory is a module. It keeps its state in a term of its own, and whatever it
changes there by setarg/3 or by binding is undone by the backjump itself. It
reads the assignment Values through support/literal.pl and support/bound.pl.
Wherever a literal is named below, it may be a bound.

## Requests

At the root, a theory emits:

  | watch(Literal, Tag)    | call assert_literal//3 when a Boolean literal becomes true |
  | watch_view(View, Tag)  | and when another theory or the search raises this view |
  | wake(Event)            | call propagate//2 after Event: a Boolean literal, or |
  |                        | lower(Integer) or upper(Integer) for a change of that bound |
  | tell(Tag)              | call assert_literal//3 now |
  | priority(P)            | propagate//2 waits for theories of lower P: 1 for linear time |
  |                        | (the default), 2 and 3 for dearer ones. 0 is for a theory whose |
  |                        | bounds must never be dropped as creeping |
  | clause(Literals)       | a clause of the problem |
  | implied(Literal-Why)   | a consequence |

## Consequences

During the search it emits Literal-Why for each literal that follows, or
false-Why for a conflict. It may also emit extend(Additions), which the engine
takes to the root at its next restart, or before it accepts a model. Additions
are requests, edge/4 and phase/1 items (cdcl.pl), and for a new variable
boolean(-Literal), boolean(-Literal, -Negated) or atom(-Literal, X, Y, C), which is
true exactly when X - Y =< C, or atom(-Literal, -Negated, X, Y, C).

## Callbacks

  - new(+Spec, -State)//
    Emits requests. This and one of the next two are required.
  - assert_literal(+Tag, +State, +Values)//
    Emits consequences. Calls come in the order of the trail, but Values may be
    ahead of them.
  - propagate(+State, +Values)//
    Emits consequences. It runs at the start, and after a wake or a call of
    assert_literal//3, once all cheaper propagation is done.
  - explain(+Why, +State, -Literals)
    Literals imply the literal that was emitted with Why, and were all true by
    then. It is called only if a conflict needs it, so Why must capture whatever
    may change meanwhile. A Why of because(Literals) explains itself.
  - explain(+Why, +Literal, +State, -Literals)
    Takes the place of explain/3. Literal is what has to be explained: the one
    that was emitted, or a weaker bound, for which weaker Literals may do.
  - post(+Constraint, +State, +Values)//
    Emits requests for one more constraint, in a theory that takes many.
  - extend(+Items, +State, +Values)//
    Emits requests for each batch of items that joins the problem.
  - final_check(+State, +Values)//
    Nothing is left to decide. Emits consequences, or only decide(Literal) to branch.
    To emit nothing new is to accept the assignment.
  - model(+State, +Values)//
    Emits IntegerVariable-Value for an accepted assignment.
  - check_model(+Integers, +State, +Values)//
    As final_check//2, once the array Integers has every theory's values.
  - undo(+State, +Level)
    The search is back at Level: for state that backtracking does not restore.
  - decide(+State, +Values, -Literal)
    Chooses an unassigned literal as the next decision, or fails.
  - review(+Proposal, +Progress, +State, +Values)//
    Has a word before each decision: see review.pl.
  - rejects(+Literal, +State)
    The engine is about to decide Literal, and its negation would suit better.
  - generalise(+Why, +State, +Values)//
    The search creeps (creep.pl), and a step that was emitted with Why took part.
    Emits additions that state the rule behind that step for all values.
  - statistics(+State)//
    Emits Name-Count pairs for the engine's statistics.
  - entails(+Literals, +Literal, +State)
    An independent check of an explanation, for the option check_explanations.
    Literal is `false` for a conflict.

## Guards

A theory may have a guard: literals, such as a scope's selector, that must all be
true for its constraint to hold. The theory does not see them. The engine holds
its calls back until they are true, and adds them to its explanations and clauses.
*/

%!  theory(+Field, +Theory, -Value) is det.
%!  set_theory(+Field, +Theory, +Value) is det.

:- record(theory,
          [ module,
            state,
            pending,            % whether propagate//2 is queued; `never` if there is none
            held,               % `active`, or the tags to assert once the guard is true
            priority,
            guard,
            defined             % its optional callbacks
          ]).

optional([ propagate/4, explain/4, post/5, final_check/4, model/4, check_model/5, undo/2,
           decide/3, rejects/2, generalise/5, extend/5, entails/3, statistics/3, review/6
         ]).

%!  new_theory(+Module, +Spec, +Guard, -Theory)// is det.
%
%   Describes the requests of the theory's new//2.

new_theory(Module, Spec, Guard, Theory, Requests, Tail) :-
    required(Module, new/4),
    optional(Callbacks),
    include(defined_in(Module), Callbacks, Defined),
    (   memberchk(propagate/4, Defined)
    ->  Pending = false
    ;   required(Module, assert_literal/5),
        Pending = never
    ),
    ( Guard == [] -> Held = active ; Held = [] ),
    emitted(Module, new(Spec, State), Emitted, Tail),
    (   \+ \+ ( Tail = [], memberchk(priority(_), Emitted) )
    ->  selectchk(priority(Priority), Emitted, Requests)
    ;   Priority = 1,
        Requests = Emitted
    ),
    Theory = theory(Module, State, Pending, Held, Priority, Guard, Defined).

required(Module, Callback) :-
    (   defined_in(Module, Callback)
    ->  true
    ;   existence_error(theory_callback, Module:Callback)
    ).

defined_in(Module, Name/Arity) :-
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Module)).

%   The engine reads failure as a backjump and owns every choice point, so a
%   callback is cut, and one that fails is an error.

emitted(Module, Callback, List, Tail) :-
    (   call(Module:Callback, List, Tail)
    ->  true
    ;   functor(Callback, Name, _),
        failed(Module, Name)
    ).

failed(Module, Name) :-
    throw(error(symidl_theory(Module, failed(Name)), _)).

%!  theory_emits(+Theory, +Callback)// is det.
%
%   Callback is a grammar rule with `state` in the place of the theory's state.

theory_emits(Theory, Callback0) -->
    { theory(module, Theory, Module),
      theory(state, Theory, State),
      with_state(Callback0, State, Callback)
    },
    emitted(Module, Callback).

with_state(post(Constraint, state, Values), State, post(Constraint, State, Values)).
with_state(extend(Items, state, Values), State, extend(Items, State, Values)).
with_state(final_check(state, Values), State, final_check(State, Values)).
with_state(check_model(Integers, state, Values), State, check_model(Integers, State, Values)).
with_state(generalise(Why, state, Values), State, generalise(Why, State, Values)).
with_state(model(state, Values), State, model(State, Values)).
with_state(statistics(state), State, statistics(State)).

%!  theory_assert(+Theory, +Tag, +Values, -Implied) is det.

theory_assert(theory(Module, State, _, _, _, _, _), Tag, Values, Implied) :-
    (   Module:assert_literal(Tag, State, Values, Implied, [])
    ->  true
    ;   failed(Module, assert_literal)
    ).

%!  theory_propagate(+Theory, +Values, -Implied) is det.

theory_propagate(theory(Module, State, _, _, _, _, _), Values, Implied) :-
    (   Module:propagate(State, Values, Implied, [])
    ->  true
    ;   failed(Module, propagate)
    ).

%!  theory_explain(+Theory, +Why, +Literal, -Literals) is det.

theory_explain(theory(Module, State, _, _, _, Guard, Defined), Why, Literal, Literals) :-
    (   Why = because(Own)
    ->  true
    ;   (   memberchk(explain/4, Defined)
        ->  Module:explain(Why, Literal, State, Own)
        ;   Module:explain(Why, State, Own)
        )
    ->  true
    ;   failed(Module, explain)
    ),
    guarded(Guard, Own, Literals).

guarded([], Literals, Literals).
guarded([Literal|Guard], Own, [Literal|Literals]) :-
    guarded(Guard, Own, Literals).

%!  theory_entails(+Theory, +Literals, +Literal) is semidet.
%
%   The theory's own check, if it has one, accepts this explanation.

theory_entails(theory(Module, State, _, _, _, Guard, Defined), Literals, Literal) :-
    (   memberchk(entails/3, Defined)
    ->  guarded(Guard, Own, Literals),
        \+ \+ Module:entails(Own, Literal, State)
    ;   true
    ).

%!  theory_decision(+Theories, +Values, -Literal) is semidet.

theory_decision([Theory|Theories], Values, Literal) :-
    Theory = theory(Module, State, _, Held, _, _, _),
    (   Held == active,
        Module:decide(State, Values, Chosen)
    ->  open_decision(Theory, Values, Chosen),
        Literal = Chosen
    ;   theory_decision(Theories, Values, Literal)
    ).

%!  open_decision(+Theory, +Values, +Literal) is det.
%
%   @error symidl_theory if the Literal that Theory has chosen has a value.

open_decision(Theory, Values, Literal) :-
    literal_truth(Values, Literal, Value),
    (   var(Value)
    ->  true
    ;   theory(module, Theory, Module),
        throw(error(symidl_theory(Module, assigned(Literal)), _))
    ).

%!  theory_rejects(+Theories, +Literal) is semidet.

theory_rejects([theory(Module, State, _, Held, _, _, _)|Theories], Literal) :-
    (   Held == active,
        Module:rejects(Literal, State)
    ->  true
    ;   theory_rejects(Theories, Literal)
    ).

%!  theories_undo(+Theories, +Level) is det.

theories_undo([], _).
theories_undo([theory(Module, State, _, _, _, _, _)|Theories], Level) :-
    (   Module:undo(State, Level)
    ->  true
    ;   failed(Module, undo)
    ),
    theories_undo(Theories, Level).

%!  theories_model(+Theories, +Values)// is det.

theories_model([], _) -->
    [].
theories_model([Theory|Theories], Values) -->
    (   { theory(held, Theory, active) }
    ->  theory_emits(Theory, model(state, Values))
    ;   []
    ),
    theories_model(Theories, Values).

%!  theories_statistics(+Theories)// is det.

theories_statistics([]) -->
    [].
theories_statistics([Theory|Theories]) -->
    theory_emits(Theory, statistics(state)),
    theories_statistics(Theories).

:- multifile prolog:error_message//1.

prolog:error_message(symidl_theory(Module, Fault)) -->
    [ 'The theory ~q '-[Module] ],
    fault(Fault).

fault(failed(Callback)) -->
    [ 'failed in ~w; to report a conflict, emit false-Why'-[Callback] ].
fault(assigned(Literal)) -->
    [ 'decided the literal ~w, which already has a value'-[Literal] ].
fault(explanation(Literals, Literal, Problem)) -->
    [ 'explained ~w by ~w, which ~w'-[Literal, Literals, Problem] ].

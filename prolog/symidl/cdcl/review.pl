:- module(symidl_cdcl_review,
          [ review/3                    % +Proposal, +Engine, -Verdict
          ]).
:- use_module('../support/support').
:- use_module(creep).
:- use_module(state).
:- use_module(theory).
:- set_prolog_flag(optimise, true).

/** <module> A theory's word before each decision

Some reasoning is too dear for every round of propagation, and is at its best just
before a decision. A theory may define for it:

    review(+Proposal, +progress(Conflicts, Crept, Deadline), +State, +Values)//

Proposal is what the engine is about to do: assume(Literal, _) for the first
assumption, decide(Literal) for a Boolean, split(Bound) for an active integer, or
fix(Bound) when only integers are left. Crept says whether this search has been found
to creep (creep.pl).

The theory emits nothing to agree, or one of:

  - false-Why for a conflict, or extend(Additions);
  - decide(Literal), to take the proposal's place;
  - `postpone`, to put off a split;
  - `propagate`, to have its propagate//2 called first. That gets a level of its own
    with no decision, so that a backjump to that level keeps the consequences.

It may throw symidl_timeout.
*/

%!  review(+Proposal, +Engine, -Verdict) is det.
%
%   Verdict is `agreed`, `postpone`, or a step for search.pl.

review(Proposal, Engine, Verdict) :-
    (   Proposal = assume(_, _),
        \+ engine(additions, Engine, [])
    ->  Verdict = answer(extend)        % here at the root, no descent is lost by it
    ;   theories_with(review, Engine, Theories),
        review(Theories, Proposal, Engine, Verdict)
    ).

review([], _, _, agreed).
review([Theory|Theories], Proposal, Engine, Verdict) :-
    theory(module, Theory, Module),
    (   theory(held, Theory, active)
    ->  theory(state, Theory, State),
        engine(values, Engine, Values),
        engine(deadline, Engine, Deadline),
        counter(conflicts, Engine, Conflicts),
        ( has_crept(Engine) -> Crept = true ; Crept = false ),
        Progress = progress(Conflicts, Crept, Deadline),
        Goal = Module:review(Proposal, Progress, State, Values, Emitted, []),
        ( catch(Goal, symidl_timeout, Emitted = timeout) -> true ; unexpected_failure(Goal) )
    ;   Emitted = []
    ),
    (   Emitted == []
    ->  review(Theories, Proposal, Engine, Verdict)
    ;   Emitted == timeout
    ->  Verdict = answer(unknown(timeout))
    ;   Emitted == [postpone]
    ->  Verdict = postpone
    ;   Emitted == [propagate]
    ->  queue_first(Theory, Engine),
        constant(Zero, 0),
        lower_literal(Zero, 0, True),
        Verdict = decide(True)
    ;   Emitted = [decide(Literal)]
    ->  open_decision(Theory, Values, Literal),
        Verdict = decide(Literal)
    ;   Verdict = consequences(Emitted, Theory)
    ).

%   Propagation is complete, so the queues are empty.

queue_first(Theory, Engine) :-
    set_theory(pending, Theory, true),
    engine(queue, Engine, Queue),
    setarg(1, Queue, [Theory]).

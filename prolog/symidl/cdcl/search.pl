:- module(symidl_cdcl_search,
          [ search/3                    % +Engine, +Assumptions, -Result
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../support/support').
:- use_module(breakers).
:- use_module(clauses).
:- use_module(creep).
:- use_module(decide).
:- use_module(final_check).
:- use_module(forget).
:- use_module(load).
:- use_module(propagate).
:- use_module(reasons).
:- use_module(restart).
:- use_module(rephase).
:- use_module(share).
:- use_module(state).
:- use_module(symmetric_clauses).
:- use_module(theory).
:- set_prolog_flag(optimise, true).

/** <module> The search loop

Each decision level is one choice point of level/6. Nothing below it ever
succeeds: a conflict, a restart and an answer all end in jump/3, which fails
until it reaches the level that it names.
*/

%!  search(+Engine, +Assumptions, -Result) is semidet.
%
%   Fails if the clauses are unsatisfiable whatever is assumed. Otherwise it
%   leaves the engine at the root, with all that it has learnt.

search(Engine, Assumptions, Result) :-
    schedule_restart(Engine),
    schedule_rephase(Engine),
    watch_for_creep(Engine),
    from_root(Engine, Assumptions, Result).

%   The engine's arrays can grow only at the root, between two descents.

from_root(Engine, Assumptions0, Result) :-
    load_additions(Engine),
    add_breakers(Engine, Assumptions0, Assumptions),
    import_clauses(Engine),
    agenda(Assumptions, Engine, Agenda),
    level(0, Trail, Trail, Agenda, Engine, Outcome),
    (   Outcome == extend
    ->  from_root(Engine, Assumptions, Result)
    ;   Result = Outcome
    ).

%   On entry, propagation at Level is complete and has found no conflict.

level(Level, Trail, Tail, Agenda, Engine, Result) :-
    (   descend(Level, Trail, Tail, Agenda, Engine, Result)
    ;   engine(target, Engine, Target),
        Target == Level,
        keep_engine(target, Engine, none),
        engine(action, Engine, Action),
        theories_with(undo, Engine, Theories),
        theories_undo(Theories, Level),
        resume(Action, Level, Trail, Tail, Agenda, Engine, Result)
    ).

%   A theory's late consequences join the level, so a backjump to it must keep
%   them: they get a choice point of their own.

descend(Level, Trail, Tail0, Agenda0, Engine, Result) :-
    engine(deadline, Engine, Deadline),
    (   Deadline \== none,
        expired(Deadline)
    ->  jump(Engine, 0, answer(unknown(timeout)))
    ;   next_step(Agenda0, Engine, Agenda, Proposed),
        ( Proposed == complete -> final_check(Engine, Step) ; Step = Proposed ),
        (   Step = consequences(Consequences, Theory)
        ->  propagate_consequences(Consequences, Theory, Engine, Level, Trail, Tail0, Tail),
            level(Level, Trail, Tail, Agenda, Engine, Result)
        ;   take(Step, Level, Agenda, Engine)
        )
    ).

take(decide(Literal), Level, Agenda, Engine) :-
    (   engine(last_propagation, Engine, Last),
        Last \== none,
        counter(propagations, Engine, Now),
        Now > Last
    ->  jump(Engine, 0, answer(unknown(budget)))
    ;   count(decisions, Engine, 1),
        open_level([Literal-decision], Level, Agenda, Engine)
    ).
take(assume(Literal, Consequences), Level, Agenda, Engine) :-
    Floor is Level + 1,
    set_engine(floor, Engine, Floor),
    negation(Literal, Reason),
    findall(Consequence-Reason, member(Consequence, Consequences), Implied),
    open_level([Literal-decision|Implied], Level, Agenda, Engine).
take(refuted(Assumption), _, _, Engine) :-
    resolve_away([Assumption], ==(none), Engine, Culprits),
    jump(Engine, 0, answer(unsat([Assumption|Culprits]))).
take(answer(Result), _, _, Engine) :-
    jump(Engine, 0, answer(Result)).

open_level(Implied, Level0, Agenda, Engine) :-
    Level is Level0 + 1,
    propagate(Implied, Engine, Level, Trail, Trail, Tail),
    level(Level, Trail, Tail, Agenda, Engine, _).

resume(answer(Result), _, _, _, _, _, Result).
resume(restart, Level, Trail, Tail, Agenda0, Engine, Result) :-
    reranked(Agenda0, Engine, Agenda),
    level(Level, Trail, Tail, Agenda, Engine, Result).
resume(conflict(Literals), Level, Trail, Tail, _, Engine, _) :-
    propagate([false-lemma(Literals)], Engine, Level, Trail, Tail, _).
resume(learn(Clause, Glue, Mappable), Level, Trail, Tail0, Agenda, Engine, Result) :-
    forget_if_due(Engine),
    export_learnt(Clause, Glue, Engine),
    add_learnt(Clause, Glue, Engine, Implied, Implied1),
    add_images(Clause, Mappable, Glue, Engine, Implied1, []),
    propagate(Implied, Engine, Level, Trail, Tail0, Tail),
    engine(floor, Engine, Floor),
    (   ends_descent(Engine, Outcome)
    ->  ( Level > 0 -> jump(Engine, 0, answer(Outcome)) ; Result = Outcome )
    ;   restart_due(Engine),
        Level > Floor
    ->  rephase_if_due(Engine),
        (   engine(additions, Engine, []),
            \+ has_imports(Engine),
            \+ breakers_due(Engine)
        ->  jump(Engine, Floor, restart)
        ;   jump(Engine, 0, answer(extend))
        )
    ;   resume(restart, Level, Trail, Tail, Agenda, Engine, Result)
    ).

ends_descent(Engine, Outcome) :-
    (   out_of_conflicts(Engine)
    ->  Outcome = unknown(conflict_limit)
    ;   rules_are_waiting(Engine),
        Outcome = extend
    ).

out_of_conflicts(Engine) :-
    engine(last_conflict, Engine, Last),
    Last \== none,
    counter(conflicts, Engine, Now),
    Now >= Last.

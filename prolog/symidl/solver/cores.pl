:- module(symidl_cores,
          [ note_answer/3,              % +Solver, +Answer, -Result
            solver_core/3               % +Solver, +Options, -Ids
          ]).
:- use_module(library(apply), [include/3]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- use_module('../formula/formula').
:- use_module(check).
:- use_module(solver_state).

/** <module> Unsatisfiable cores

A core is made minimal by deletion: an assumption stays only if the rest are
satisfiable without it. Each refutation on the way may drop others too. The
paper's engine blames every assumption, so its cores are always found this way.
*/

%!  note_answer(+Solver, +Answer, -Result) is det.
%
%   Keeps the model or the core of an answer of check_assuming/5. Result is
%   the bare verdict.

note_answer(Solver, Answer, Result) :-
    (   Answer = unsat(Core)
    ->  contents(Solver, Contents),
        set_solver(core, Solver, core(Core, Contents)),
        Result = unsat
    ;   set_solver(core, Solver, none),
        (   Answer = sat(Model)
        ->  set_solver(model, Solver, Model),
            Result = sat
        ;   Result = Answer
        )
    ).

%!  solver_core(+Solver, +Options, -Ids) is det.
%
%   Ids are assumptions of the last check that cannot hold together. With
%   minimal(true) none of them can be left out. The other option is
%   timeout(Seconds).
%
%   @error symidl_unknown(Reason) if the core is to be minimal, and a check gives up.
%   @error permission_error if the core needs more checks, and the assertions
%   are no longer those of the last.

solver_core(Solver, Options, Ids) :-
    (   solver(core, Solver, core(Found, Contents))
    ->  true
    ;   throw(error(existence_error(core, solver), context(_, 'the last check was not unsat')))
    ),
    (   \+ memberchk(minimal(true), Options),
        ( solver(strategy, Solver, cdcl) ; \+ has_contents(Solver, Contents) )
    ->  Core = Found
    ;   has_contents(Solver, Contents)
    ->  call_deadline(Solver, Options, Deadline),
        pairs_values(Found, Refs),
        assumable(Solver, Refs),
        shrink(Found, [], Solver, Deadline, Core, Outcome),
        (   Outcome = unknown(Reason),
            memberchk(minimal(true), Options)
        ->  throw(error(symidl_unknown(Reason), _))
        ;   true
        ),
        contents(Solver, WithLemmas),
        set_solver(core, Solver, core(Core, WithLemmas))
    ;   throw(error(permission_error(minimise, core, solver),
                    context(_, 'the solver was changed since its last check')))
    ),
    pairs_keys(Core, Keys),
    include(integer, Keys, Ids).        % an optimisation also assumes that its terms are defined

%   The entries of the innermost group that has any: those below cannot change
%   while it lives.

contents(Solver, Entries) :-
    solver(groups, Solver, Groups),
    (   member(Group, Groups),
        group(entries, Group, All),
        since_lemmas(All, Entries),
        Entries \== []
    ->  true
    ;   Entries = []
    ).

since_lemmas(All, Entries) :-
    ( All = [lemma(_, _)|Older] -> since_lemmas(Older, Entries) ; Entries = All ).

has_contents(Solver, Contents) :-
    contents(Solver, Now),
    same_term(Now, Contents).

%   Each of Needed is in every core of Needed and Untried, so a smaller core
%   begins with them all. Outcome is `minimal`, or unknown(Reason).

shrink([], Needed, _, _, Core, minimal) :-
    reverse(Needed, Core).
shrink([Candidate|Untried], Needed, Solver, Deadline, Core, Outcome) :-
    reverse(Needed, InOrder),
    append(InOrder, Untried, Others),
    check_assuming(Solver, [], Others, Deadline, Answer),
    (   Answer = sat(_)
    ->  shrink(Untried, [Candidate|Needed], Solver, Deadline, Core, Outcome)
    ;   Answer = unsat(Smaller)
    ->  once(append(InOrder, Remaining, Smaller)),
        shrink(Remaining, Needed, Solver, Deadline, Core, Outcome)
    ;   append(InOrder, [Candidate|Untried], Core),
        Outcome = Answer
    ).

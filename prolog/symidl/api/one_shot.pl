:- module(symidl_one_shot,
          [ solve_formula/4,            % +Formula, :Options, -Outcome, -Statistics
            formula_holds/1,            % +Ground
            formula_solver/3            % +Formula, +Options, -Solver
          ]).
:- use_module(library(apply), [include/3, maplist/2, partition/4]).
:- use_module(library(error), [domain_error/2]).
:- use_module('../support/support').
:- use_module(session).
:- use_module(session_state, [session_variables/2]).

/** <module> Solving a formula that is a Prolog term

One-shot calls, on top of the incremental ones of session.pl. The syntax is
that of formula/syntax.pl. The caller has checked the options.
*/

:- meta_predicate solve_formula(+, :, -, -).

%!  solve_formula(+Formula, :Options, -Outcome, -Statistics) is det.
%
%   Outcome is sat(Variables, Values), `unsat`, unknown(Reason) or
%   unbounded(Objective). No variable is bound. Options are those of
%   formula_solver/3, and at most one objective with the options of optimise/4.

solve_formula(Formula, Module:Options, Outcome, Statistics) :-
    partition(is_objective, Options, Objectives, Others),
    partition(is_named([assumptions, search, on_improvement, on_bound]), Others, Asking, Stating),
    formula_solver(Formula, Stating, Solver),
    (   Objectives == []
    ->  include(is_named([assumptions]), Asking, Assumptions),
        check_sat(Solver, Result, Assumptions)
    ;   Objectives = [Objective]
    ->  optimise(Solver, Objective, Result, Module:Asking)
    ;   domain_error(one_objective, Objectives)
    ),
    solver_statistics(Solver, Statistics),
    outcome(Result, Solver, Objective, Outcome).

is_objective(Option) :-
    objective(Option, _, _).

outcome(sat, Solver, _, sat(Variables, Values)) :-
    session_variables(Solver, Variables),
    model_value(Solver, Variables, Values).
outcome(optimal(_), Solver, Objective, Outcome) :-
    outcome(sat, Solver, Objective, Outcome).
outcome(unsat, _, _, unsat).
outcome(infeasible, _, _, unsat).
outcome(unknown(Reason), _, _, unknown(Reason)).
outcome(unbounded, _, Given, unbounded(Objective)) :-
    objective(Given, Sense, Term),
    Objective =.. [Sense, Term].

%!  formula_holds(+Ground) is semidet.
%
%   Ground, a formula with no variables, is true.

formula_holds(Ground) :-
    solve_formula(Ground, [], Outcome, _),
    (   Outcome = unknown(Reason)
    ->  throw(error(symidl_unknown(Reason), _))
    ;   Outcome = sat(_, _)
    ).

%!  formula_solver(+Formula, +Options, -Solver) is det.
%
%   Solver is new, and has Formula. Options are those of new_solver/2, hint(Hint) and
%   symmetry(Declaration).

formula_solver(Formula, Options, Solver) :-
    partition(is_named([hint, symmetry]), Options, Declarations, SolverOptions),
    term_solver(Solver, SolverOptions),
    add_formula(Solver, Formula),
    maplist(declare(Solver), Declarations).

declare(Solver, Option) :-
    (   Option = hint(Hint)
    ->  add_hint(Solver, Hint)
    ;   Option = symmetry(Declaration),
        add_symmetry(Solver, Declaration)
    ).

:- module(symidl_solver_terms,
          [ solve/1,                    % +Formula
            solve/2,                    % +Formula, :Options
            solutions/2,                % +Formula, +Variables
            solutions/3,                % +Formula, +Variables, +Options
            formula_items/3             % +Formula, -Items, -Variables
          ]).
:- reexport(session, except([session_variables/2, session_problem/3, is_meta/1])).
:- use_module(library(apply), [maplist/2, partition/4]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(option), [meta_options/3]).
:- use_module(session, [session_variables/2, session_problem/3, is_meta/1]).

/** <module> Solving a formula that is a Prolog term

One-shot calls, on top of the incremental ones of session.pl. The syntax is
that of formula/syntax.pl.
*/

:- meta_predicate solve(+, :).

%!  solve(+Formula) is semidet.
%!  solve(+Formula, :Options) is semidet.
%
%   Binds the variables of Formula to a solution, and fails if it has none.
%   Options are those of new_solver/2, and:
%
%     - minimize(Term) or maximize(Term), with the options of optimise/4.
%     - hint(Hint) and symmetry(Declaration), any number of each: see
%       add_hint/2 and add_symmetry/2.
%     - statistics(-Pairs).
%
%   @error symidl_unknown(Reason) if the search gave up.
%   @error symidl_unbounded(Objective) if there is no optimum.

solve(Formula) :-
    solve(Formula, []).

solve(Formula, Module:Given) :-
    must_be(list, Given),
    meta_options(is_meta, Module:Given, Options),
    prepare(Formula, Options, Solver),
    (   objective(Options, Objective)
    ->  optimise(Solver, Objective, Result, Options)
    ;   check_sat(Solver, Result, Options)
    ),
    (   memberchk(statistics(Statistics), Options)
    ->  solver_statistics(Solver, Statistics)
    ;   true
    ),
    solved(Result, Objective),
    session_variables(Solver, Variables),
    model_value(Solver, Variables, Values),
    Variables = Values.

objective(Options, Objective) :-
    (   memberchk(minimize(Term), Options)
    ->  Objective = min(Term)
    ;   memberchk(maximize(Term), Options),
        Objective = max(Term)
    ).

solved(sat, _).
solved(optimal(_), _).
solved(unknown(Reason), _) :-
    throw(error(symidl_unknown(Reason), _)).
solved(unbounded, Objective) :-
    copy_term_nat(Objective, Shown),
    numbervars(Shown, 0, _),
    throw(error(symidl_unbounded(Shown), _)).

prepare(Formula, Options, Solver) :-
    partition(is_call_option, Options, CallOptions, SolverOptions),
    new_solver(Solver, SolverOptions),
    add_formula(Solver, Formula),
    maplist(declare(Solver), CallOptions).

is_call_option(Option) :-
    compound(Option),
    compound_name_arity(Option, Name, 1),
    memberchk(Name, [ minimize, maximize, search, on_improvement, on_bound, assumptions,
                      hint, symmetry, statistics
                    ]).

declare(Solver, Option) :-
    (   Option = hint(Hint)
    ->  add_hint(Solver, Hint)
    ;   Option = symmetry(Declaration)
    ->  add_symmetry(Solver, Declaration)
    ;   true
    ).

%!  solutions(+Formula, +Variables) is nondet.
%!  solutions(+Formula, +Variables, +Options) is nondet.
%
%   On backtracking, binds the list Variables to each assignment that extends
%   to a solution of Formula. Options are those of new_solver/2, hint(Hint) and
%   symmetry(Declaration).

solutions(Formula, Variables) :-
    solutions(Formula, Variables, []).

solutions(Formula, Variables, Options) :-
    must_be(list, Options),
    prepare(Formula, Options, Solver),
    solution(Solver, Variables).

%!  formula_items(+Formula, -Items, -Variables) is det.
%
%   Items state Formula for an engine. Variables has Variable-int(X) or
%   Variable-bool(Literal) for each variable of Formula, in order.

formula_items(Formula, Items, Variables) :-
    new_solver(Solver, [strategy(core)]),
    add_formula(Solver, Formula),
    session_problem(Solver, Items, Variables),
    maplist(forget, Variables).

forget(Variable-_) :-
    del_attr(Variable, symidl_terms).

:- multifile prolog:error_message//1.

prolog:error_message(symidl_unbounded(Objective)) -->
    [ 'The objective ~p has no optimum: it is unbounded'-[Objective] ].

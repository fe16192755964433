:- module(symidl_solving,
          [ solve/1,                    % +Formula
            solve/2,                    % +Formula, :Options
            solve_posted/1,             % +Term
            solve_posted/2,             % +Term, :Options
            solutions/2,                % +Formula, +Variables
            solutions/3,                % +Formula, +Variables, +Options
            solutions_posted/1,         % +Term
            solutions_posted/2,         % +Term, +Options
            new_solver/1,               % -Solver
            new_solver/2                % -Solver, +Options
          ]).
:- use_module(library(apply), [exclude/3, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, same_length/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../support/support').
:- use_module('../paper/paper').
:- use_module('../api/api').
:- use_module(counters, [report_statistics/3]).
:- use_module(fd_syntax, [accepting_fd/3]).
:- use_module(mistakes, [mistake/1]).
:- use_module(names, [query_names/1, labelled/3, variable_labels/3]).
:- use_module(observe, [engine_options/4, observed/1, unobserved/3]).
:- use_module(others, [other_constraints/3, unread_error/2]).
:- use_module(posted, [posted_goals/2]).
:- use_module(translate, [readable_items/5]).

/** <module> The public predicates that solve a formula

These are the calls of api/, with three additions: they respect the constraints
that their variables have already, they use the query's names in messages, and
solve/2 can trace the paper's engine or give it a learning hook.
*/

:- meta_predicate solve(+, :), solve_posted(+, :).

%!  solve(+Formula) is semidet.
%!  solve(+Formula, :Options) is semidet.
%
%   Binds the variables of Formula to a solution, and fails if it has none.
%   Options include:
%
%     - strategy(Strategy): `cdcl`, or the paper's `core`, `learn` or `sym`.
%     - timeout(Seconds)
%     - minimize(Term) or maximize(Term), also spelt min(Term) and max(Term).
%     - statistics(-Pairs): see also last_statistics/1.
%     - trace(true): print each decision, core and learnt clause.
%     - hook(:Hook): call(Hook, Core, Other) proposes more cores to learn.
%
%   The last two make `sym` the default strategy. docs/options.md has them all.
%
%   @error symidl_unknown(Reason) if the search gave up.
%   @error symidl_unbounded(Objective) if there is no optimum.
%   @error symidl_refused(Term, Kind, Message) for a part that cannot be solved.
%   @error symidl_mistake(other_constraints(Goals)) if the answer depends on Goals, which
%   are pending on the variables and cannot be stated as formulas.

solve(Formula) :-
    solve(Formula, []).

solve(Formula, Options) :-
    solve_for(Formula, [], Options).

%   The variables of Term are part of the problem too.

solve_for(Formula, Term, Module:Given) :-
    with_names(Given, Options),
    include(is_named([min, max, minimize, maximize, assumptions, hint, symmetry]), Options, Asked),
    (   term_attvars(Formula-Term-Asked, [])
    ->  solve_plain(Formula, Module, Options, Outcome, Statistics),
        conclude(Outcome, Statistics, Options)
    ;   solve_constrained(Formula, Term-Asked, Module, Options)
    ).

%   The solver works on a copy, of which only the problem's own variables and those that are
%   posted with them are bound. That binding tests the constraints that were not read. If
%   they reject it, to fail would wrongly say that there is no solution.

solve_constrained(Formula, Asked, Module, Options) :-
    posted_goals(Formula-Asked, Posted),
    term_variables(Formula-Asked-Posted, Variables),
    other_constraints(Variables, Others, Unread),
    ( Others == [] -> Whole = Formula ; Whole = [Formula|Others] ),
    partition(is_named([on_improvement, on_bound]), Options, Callbacks, Rest),
    copy_term_nat(Variables-Whole-Rest, Values-Copy-Copied),
    append(Callbacks, Copied, Own),
    solve_plain(Copy, Module, Own, Outcome, Statistics),
    ( Unread = unread(_, Error) -> true ; unread_error([], Error) ),
    ( Outcome = unbounded(_), Unread \== none -> throw(Error) ; true ),
    conclude(Outcome, Statistics, Own),
    ignore(option(statistics(Statistics), Options)),
    ( bind_answer(Variables, Values, Others, Unread, Options) -> true ; throw(Error) ).

bind_answer(Variables, Values, Others, Unread, Options) :-
    (   Unread = unread(Open, _),
        term_variables(Variables-Open, All),
        \+ same_length(Variables, All)
    ->  Variables = Values,
        include(is_named([timeout]), Options, Limit),
        \+ \+ ( new_solver(Solver, Limit), outside_holds(Solver, Open-Others) )
    ;   Variables = Values
    ).

solve_plain(Given, Module, Options, Outcome, Statistics) :-
    (   observed(Options)
    ->  accepting_fd(Given, Formula, solve_observed(Formula, Module, Options, Outcome, Statistics))
    ;   check_options(solve, Options),
        exclude(is_named([trace, statistics]), Options, Plain),
        accepting_fd(Given, Formula, solve_formula(Formula, Module:Plain, Outcome, Statistics))
    ).

conclude(Outcome, Statistics, Options) :-
    report_statistics(Outcome, Statistics, Options),
    ignore(option(statistics(Statistics), Options)),
    answer(Outcome, Options).

answer(sat(Values, Values), _).
answer(unknown(Reason), _) :-
    throw(error(symidl_unknown(Reason), _)).
answer(unbounded(Objective), Options) :-
    option(variable_names(Bindings), Options),
    labelled(Objective, Bindings, Shown),
    throw(error(symidl_unbounded(Shown), _)).

%!  solve_posted(+Term) is semidet.
%!  solve_posted(+Term, :Options) is semidet.
%
%   As solve/2, for everything that is posted on the variables of Term.

solve_posted(Term) :-
    solve_posted(Term, []).

solve_posted(Term, Options) :-
    must_be_posted(Term, Variables),
    solve_for([], Variables, Options).

must_be_posted(Term, Variables) :-
    term_variables(Term, Variables),
    posted_goals(Variables, Goals),
    (   Goals == [],
        Variables \== []
    ->  mistake(nothing_posted)
    ;   true
    ).

%!  solutions(+Formula, +Variables) is nondet.
%!  solutions(+Formula, +Variables, +Options) is nondet.
%
%   On backtracking, binds the list Variables to each assignment that extends to
%   a solution of Formula.

solutions(Formula, Variables) :-
    solutions(Formula, Variables, []).

solutions(Formula, Variables, Given) :-
    list_or_mistake(Variables, not_variables),
    with_names(Given, Options),
    unobserved(solutions/3, Options, Plain),
    check_options(solutions, Plain),
    other_constraints(Formula-Variables, Others, _),
    accepting_fd([Formula|Others], Whole, formula_solver(Whole, Plain, Solver)),
    watch_outside(Solver, other_constraints, Others),
    solution(Solver, Variables).

%!  solutions_posted(+Term) is nondet.
%!  solutions_posted(+Term, +Options) is nondet.
%
%   On backtracking, binds the variables of Term to each assignment that extends
%   to a solution of what is posted on them. Options are those of solutions/3.

solutions_posted(Term) :-
    solutions_posted(Term, []).

solutions_posted(Term, Options) :-
    must_be_posted(Term, Variables),
    solutions(true, Variables, Options).

%!  new_solver(-Solver) is det.
%!  new_solver(-Solver, +Options) is det.
%
%   Solver is an incremental solver, for add_formula/2, check_sat/2 and the like.
%   Binding one of its variables, or unifying two, counts as an equation. What post/1,
%   library(clpfd) and dif/2 have on them counts too.

new_solver(Solver) :-
    new_solver(Solver, []).

new_solver(Solver, Given) :-
    with_names(Given, Options),
    unobserved(new_solver/2, Options, Plain),
    check_options(new_solver, Plain),
    term_solver(Solver, Plain),
    watch_outside(Solver, other_constraints, []).

with_names(Given, Options) :-
    list_or_mistake(Given, not_options),
    query_names(Bindings),
    append(Given, [variable_names(Bindings)], Options).

list_or_mistake(Term, Name) :-
    (   is_list(Term)
    ->  true
    ;   query_names(Bindings),
        labelled(Term, Bindings, Shown),
        What =.. [Name, Shown],
        mistake(What)
    ).

%   The hook is copied with a label for each variable, so that it can compare
%   them with those of a core and cannot bind them.

solve_observed(Formula, Module, Options, Outcome, Statistics) :-
    must_be_options(solve, Options),
    maplist(check_observed_option, Options),
    option(variable_names(Bindings), Options),
    readable_items(Formula, [], Bindings, Items, Places),
    pairs_keys_values(Places, Variables, Where),
    variable_labels(Variables, Bindings, Labels),
    copy_term_nat(Variables-Options-Places, Labels-Labelled-Named),
    engine_options(Module:Labelled, Items, Named, EngineOptions),
    option(timeout(Seconds), Options, none),
    include(is_named([printed, sweep_implied]), Options, Propagation),
    append(Propagation, EngineOptions, PaperOptions),
    paper_solve(Items, [timeout(Seconds)|PaperOptions], Result, Statistics),
    (   Result = sat(Model)
    ->  maplist(place_value(Model), Where, Values),
        check_model(Formula, Variables, Values),
        Outcome = sat(Variables, Values)
    ;   Result = unsat(_)
    ->  Outcome = unsat
    ;   Outcome = Result
    ).

check_observed_option(Option) :-
    (   is_named([ strategy, timeout, trace, hook, statistics, variable_names, printed,
                   sweep_implied
                 ], Option)
    ->  true
    ;   functor(Option, Name, Arity),
        mistake(not_observable(Name/Arity))
    ).

place_value(model(Bools, Ints), Place, Value) :-
    (   Place = int(X)
    ->  arg(X, Ints, Value)
    ;   Place = bool(Literal),
        literal(V, Polarity, Literal),
        ( arg(V, Bools, Polarity) -> Value = true ; Value = false )
    ).

check_model(Formula, Variables, Values) :-
    copy_term_nat(Variables-Formula, Values-Ground),
    (   formula_holds(Ground)
    ->  true
    ;   throw(error(symidl_wrong_model(Ground), _))
    ).

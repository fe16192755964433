:- module(symidl_queries,
          [ check_sat/2,                % +Solver, -Result
            check_sat/3,                % +Solver, -Result, +Options
            unsat_core/2,               % +Solver, -Formulas
            unsat_core/3,               % +Solver, -Formulas, +Options
            optimise/3,                 % +Solver, +Objective, -Result
            optimise/4,                 % +Solver, +Objective, -Result, :Options
            solution/2,                 % +Solver, +Variables
            outside_holds/2,            % +Solver, +Term
            solver_statistics/2,        % +Solver, -Pairs
            objective/3                 % ?Objective, ?Sense, ?Term
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(lists), [append/3, same_length/2]).
:- use_module(library(option), [meta_options/3, option/2, option/3]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).
:- use_module('../support/support').
:- use_module('../solver/solver').
:- use_module(models, [verify/3]).
:- use_module(outside).
:- use_module(session_state).
:- use_module(soft, [penalty_terms/2]).

/** <module> Asking a solver about Prolog terms

The searches of solver/solver.pl and their results, for a solver of session.pl.
*/

:- meta_predicate optimise(+, +, -, :).

%!  check_sat(+Solver, -Result) is det.
%!  check_sat(+Solver, -Result, +Options) is det.
%
%   Result is `sat`, `unsat` or unknown(Reason). Options are
%   assumptions(Formulas) and timeout(Seconds). With soft constraints, `sat`
%   means that the model is the best.

check_sat(Session, Result) :-
    check_sat(Session, Result, []).

check_sat(Session, Result, Options) :-
    check_options(check_sat, Options),
    costs(Session, min, Costs),
    (   Costs == []
    ->  assume(Session, Options, Solver, Ids),
        solver_call(Session, solver_check(Solver, Ids, Options, Verdict)),
        ( Verdict == sat -> note_model(Session) ; true ),
        conclude(Verdict, Session, Ids)
    ;   best(Session, min, Costs, Options, Best),
        ( memberchk(Best-Verdict, [optimal(_)-sat, infeasible-unsat]) -> true ; Verdict = Best )
    ),
    Result = Verdict.

%   costs(+Session, +Sense, -Terms): the objectives of the soft constraints, in that Sense.

costs(Session, Sense, Terms) :-
    penalty_terms(Session, Pairs),
    pairs_values(Pairs, Costs),
    maplist(cost_term(Sense), Costs, Terms).

cost_term(min, Cost, Cost).
cost_term(max, Cost, -Cost).

assume(Session, Options, Solver, Ids) :-
    option(assumptions(Formulas), Options, []),
    search_ids(Session, bool, Formulas, Solver, Ids),
    pairs_keys_values(Assumed, Ids, Formulas),
    set_session(assumed, Session, Assumed).

%   As session_ids/5, when a search is next. It must have all of the user's problem.

search_ids(Session, Sort, Terms, Solver, Ids) :-
    session_ids(Session, Sort, Terms, Solver, Ids),
    heed_outside(Session, []).

%   No model is trusted beside a constraint that was not read. Having none is still a proof.

conclude(Verdict, Session, Assumed) :-
    (   memberchk(Verdict, [unsat, infeasible])
    ->  true
    ;   must_have_read_all(Session),
        verify(Verdict, Session, Assumed)
    ).

%!  unsat_core(+Solver, -Formulas) is det.
%!  unsat_core(+Solver, -Formulas, +Options) is det.
%
%   Formulas are assumptions of the last check that cannot hold together.
%   With minimal(true), none of them can be left out.

unsat_core(Session, Formulas) :-
    unsat_core(Session, Formulas, []).

unsat_core(Session, Formulas, Options) :-
    session_solver(Session, Solver),
    check_options(unsat_core, Options),
    ( option(minimal(true), Options) -> must_have_read_all(Session) ; true ),
    solver_call(Session, solver_core(Solver, Options, Ids)),
    session(assumed, Session, Assumed),
    sort(1, @<, Assumed, Unique),
    list_to_assoc(Unique, ById),
    maplist(assumption(ById), Ids, Formulas).

assumption(ById, Id, Formula) :-
    get_assoc(Id, ById, Formula).

%!  optimise(+Solver, +Objective, -Result) is det.
%!  optimise(+Solver, +Objective, -Result, :Options) is det.
%
%   Objective is min(Term) or max(Term), also spelt minimize(Term) and
%   maximize(Term). Result is optimal(Value), `unbounded`, `infeasible` or
%   unknown(Reason), and model_value/3 reads the best model. Options are
%   assumptions(Formulas), timeout(Seconds), search(Search), on_improvement(:Goal)
%   and on_bound(:Goal).
%
%   Term may be a list, which is optimised in its order; then values and bounds are
%   lists too. The groups of soft constraints come first, and are not reported.

optimise(Session, Objective, Result) :-
    optimise(Session, Objective, Result, []).

optimise(Session, Objective, Result, Module:Given) :-
    check_options(optimise, Given),
    meta_options(is_meta, Module:Given, Options),
    (   nonvar(Objective),
        objective(Objective, Sense, Term)
    ->  true
    ;   domain_error('min(Term) or max(Term)', Objective)
    ),
    costs(Session, Sense, Costs),
    (   Term == []
    ->  domain_error(non_empty_list, Term)
    ;   Costs == []
    ->  best(Session, Sense, Term, Options, Verdict)
    ;   (   is_list(Term)
        ->  Own = Term, Shape = list
        ;   Own = [Term], Shape = one
        ),
        append(Costs, Own, Terms),
        length(Costs, Count),
        maplist(hiding_costs(Count-Shape), Options, Hiding),
        best(Session, Sense, Terms, Hiding, Best),
        (   Best = optimal(Values)
        ->  own_part(Count-Shape, Values, Value),
            Verdict = optimal(Value)
        ;   Verdict = Best
        )
    ),
    Result = Verdict.

best(Session, Sense, Term, Options, Verdict) :-
    (   is_list(Term)
    ->  session_ids(Session, int, Term, _, Goal)
    ;   session_ids(Session, int, [Term], _, [Goal])
    ),
    assume(Session, Options, Solver, Ids),
    solver_call(Session, solver_optimise(Solver, Sense, Goal, [assumptions(Ids)|Options], Verdict)),
    note_model(Session),
    conclude(Verdict, Session, Ids).

hiding_costs(Layout, Option, Hiding) :-
    (   Option = on_improvement(Goal)
    ->  Hiding = on_improvement(symidl_queries:own_improvement(Layout, Goal))
    ;   Option = on_bound(Goal)
    ->  Hiding = on_bound(symidl_queries:own_bound(Layout, Goal))
    ;   Hiding = Option
    ).

:- public own_improvement/4, own_bound/3.

own_improvement(Layout, Goal, Values, Bounds) :-
    maplist(own_part(Layout), [Values, Bounds], [Value, Bound]),
    call(Goal, Value, Bound).

own_bound(Layout, Goal, Bounds) :-
    own_part(Layout, Bounds, Bound),
    (   ( Bound == none ; Bound = [none|_] )
    ->  true
    ;   call(Goal, Bound)
    ).

own_part(Count-Shape, All, Own) :-
    length(Costs, Count),
    (   append(Costs, Rest, All)
    ->  ( Shape == one -> Rest = [Own] ; Own = Rest )
    ;   Own = none
    ).

is_meta(on_improvement).
is_meta(on_bound).

%!  objective(?Objective, ?Sense, ?Term) is nondet.
%
%   Objective asks for the `min` or the `max` of Term.

objective(min(Term), min, Term).
objective(max(Term), max, Term).
objective(minimize(Term), min, Term).
objective(maximize(Term), max, Term).

%!  solution(+Solver, +Variables) is nondet.
%
%   On backtracking, binds the list Variables to each assignment that extends
%   to a model. As any binding does, this counts as equations until it is undone.
%
%   @error symidl_unknown(Reason) if a search gave up.

solution(Session, Terms) :-
    must_be(list, Terms),
    term_variables(Terms, Variables),
    search_ids(Session, any, Variables, Solver, Ids),
    solver_enumerate(Solver, Ids, Cursor),
    next_solution(Session, Solver, Cursor, Ids, Variables).

next_solution(Session, Solver, Cursor, Ids, Variables) :-
    solver_call(Session, solver_next(Solver, Cursor, [], Verdict)),
    (   Verdict = unknown(Reason)
    ->  throw(error(symidl_unknown(Reason), _))
    ;   Verdict == sat
    ),
    note_model(Session),
    verify(Verdict, Session, []),
    solver_call(Session, solver_values(Solver, Ids, Values)),
    (   solver_close(Solver, Cursor),
        bind_solution(Session, Variables, Values)
    ;   next_solution(Session, Solver, Cursor, Ids, Variables)
    ).

%   Binding tests the constraints that were not read. If those have other variables too,
%   they may stay undecided, or change the rest of the problem.

bind_solution(Session, Variables, Values) :-
    (   session(unread, Session, unread(Open, _)),
        term_variables(Variables-Open, All),
        \+ same_length(Variables, All)
    ->  Variables = Values,
        outside_holds(Session, Open)
    ;   Variables = Values
    ).

%!  outside_holds(+Solver, +Term) is semidet.
%
%   The problem has a solution, together with the constraints on the variables of Term.

outside_holds(Session, Term) :-
    heed_outside(Session, Term),
    session(unread, Session, Unread),
    check_sat(Session, Result),
    (   Result = unknown(Reason)
    ->  throw(error(symidl_unknown(Reason), _))
    ;   Result == sat,
        ( Unread = unread(_, Error) -> throw(Error) ; true )
    ).

%!  solver_statistics(+Solver, -Pairs) is det.
%
%   Pairs are Name-Number, over the solver's whole life.

solver_statistics(Session, Pairs) :-
    session_solver(Session, Solver),
    solver_counters(Solver, Pairs).

:- multifile prolog:error_message//1.

prolog:error_message(symidl_unknown(Reason)) -->
    [ 'The solver gave up: ~w'-[Reason] ].

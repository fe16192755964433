:- module(symidl_queries,
          [ check_sat/2,                % +Solver, -Result
            check_sat/3,                % +Solver, -Result, +Options
            model_value/3,              % +Solver, +Term, -Value
            model_penalties/2,          % +Solver, -Pairs
            unsat_core/2,               % +Solver, -Formulas
            unsat_core/3,               % +Solver, -Formulas, +Options
            optimise/3,                 % +Solver, +Objective, -Result
            optimise/4,                 % +Solver, +Objective, -Result, :Options
            solution/2,                 % +Solver, +Variables
            solver_statistics/2,        % +Solver, -Pairs
            objective/3                 % ?Objective, ?Sense, ?Term
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(lists), [append/2, append/3, nth1/3]).
:- use_module(library(option), [meta_options/3, option/3]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).
:- use_module('../support/support').
:- use_module('../solver/solver').
:- use_module('../formula/formula').
:- use_module(session_state).
:- use_module(soft, [penalty_terms/2]).

/** <module> Asking a solver about Prolog terms

The searches of solver/solver.pl and their results, for a solver of session.pl.
Every model is checked by formula/evaluate.pl before it is reported.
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
        verify(Verdict, Session, Ids)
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
    check_variables(Session),
    session_ids(Session, bool, Formulas, Solver, Ids),
    pairs_keys_values(Assumed, Ids, Formulas),
    set_session(assumed, Session, Assumed).

check_variables(Session) :-
    session(dictionary, Session, Dictionary),
    must_be_intact(Dictionary).

verify(Verdict, Session, Assumed) :-
    (   ( Verdict == sat ; Verdict = optimal(_) ),
        session(scopes, Session, Scopes),
        append([Assumed|Scopes], Ids),
        falsified(Session, Ids, Formula)
    ->  throw(error(symidl_wrong_model(Formula), _))
    ;   true
    ).

%   falsified(+Session, +Ids, -Formula) gives the first of Ids that is false in the model.

falsified(Session, Ids, Formula) :-
    session_solver(Session, Solver),
    solver_call(Session, solver_values(Solver, Ids, Values)),
    nth1(Position, Values, false),
    !,
    nth1(Position, Ids, Id),
    session(dictionary, Session, Dictionary),
    node_source(Dictionary, Id, Formula).

%!  model_value(+Solver, +Term, -Value) is det.
%
%   Value is that of an integer term or a formula in the last model, or the
%   list of values if Term is a list. No variable of Term is bound.
%
%   @error existence_error(model, solver) if there is none, or if a variable has
%   since been bound to another value than it has there.
%   @error symidl_mistake(not_in_model(Name)) for a variable that the solver did not
%   know when it found the model.
%   @error evaluation_error(undefined) for a term that divides by zero there, or
%   indexes out of range.

model_value(Session, Term, Value) :-
    (   is_list(Term)
    ->  session_ids(Session, any, Term, Solver, Ids),
        model_fits_bindings(Session),
        solver_call(Session, solver_values(Solver, Ids, Values)),
        must_be_modelled(Session, Term),
        maplist(must_be_defined(Session), Ids, Values),
        Value = Values
    ;   model_value(Session, [Term], [Value])
    ).

must_be_modelled(Session, Term) :-
    session(dictionary, Session, Dictionary),
    session(modelled, Session, Count),
    (   later_variable(Dictionary, Count, Term, Name)
    ->  check_variables(Session),
        throw(error(symidl_mistake(not_in_model(Name)), _))
    ;   true
    ).

must_be_defined(Session, Id, Value) :-
    (   Value == undefined
    ->  session(dictionary, Session, Dictionary),
        node_source(Dictionary, Id, Term),
        format(string(Text), "in this model ~W divides by zero or indexes out of range",
               [Term, [numbervars(true), quoted(true), max_depth(12)]]),
        throw(error(evaluation_error(undefined), context(_, Text)))
    ;   true
    ).

model_fits_bindings(Session) :-
    session(unverified, Session, Equations),
    (   Equations == []
    ->  true
    ;   falsified(Session, Equations, Equation)
    ->  format(string(Text), "the last model does not satisfy the binding ~W: check again",
               [Equation, [numbervars(true), quoted(true), max_depth(12)]]),
        throw(error(existence_error(model, solver), context(_, Text)))
    ;   set_session(unverified, Session, [])
    ).

%!  model_penalties(+Solver, -Pairs) is det.
%
%   Pairs are Group-Cost: what the last model pays in each group of soft constraints.

model_penalties(Session, Pairs) :-
    penalty_terms(Session, Penalties),
    pairs_keys_values(Penalties, Groups, Terms),
    model_value(Session, Terms, Costs),
    pairs_keys_values(Pairs, Groups, Costs).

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
    verify(Verdict, Session, Ids).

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
    check_variables(Session),
    session_ids(Session, any, Variables, Solver, Ids),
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
        Variables = Values
    ;   next_solution(Session, Solver, Cursor, Ids, Variables)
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
prolog:error_message(symidl_wrong_model(Formula)) -->
    [ 'A fault in symidl: its model does not satisfy ~W'-
      [Formula, [quoted(true), numbervars(true), max_depth(12)]]
    ].

:- module(symidl_session,
          [ new_solver/1,               % -Solver
            new_solver/2,               % -Solver, +Options
            add_formula/2,              % +Solver, +Formula
            add_hint/2,                 % +Solver, +Hint
            add_symmetry/2,             % +Solver, +Declaration
            push_scope/1,               % +Solver
            pop_scope/1,                % +Solver
            check_sat/2,                % +Solver, -Result
            check_sat/3,                % +Solver, -Result, +Options
            model_value/3,              % +Solver, +Term, -Value
            unsat_core/2,               % +Solver, -Formulas
            unsat_core/3,               % +Solver, -Formulas, +Options
            optimise/3,                 % +Solver, +Objective, -Result
            optimise/4,                 % +Solver, +Objective, -Result, :Options
            solution/2,                 % +Solver, +Variables
            solver_statistics/2,        % +Solver, -Pairs
            session_variables/2,        % +Solver, -Variables
            session_problem/3,          % +Solver, -Items, -Variables
            is_meta/1                   % ?OptionName
          ]).
:- use_module(library(apply), [foldl/5, maplist/3, partition/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(error), [domain_error/2, must_be/2, type_error/2]).
:- use_module(library(lists), [append/2, append/3, nth1/3]).
:- use_module(library(option), [meta_options/3, option/3]).
:- use_module(library(pairs), [pairs_keys/2, pairs_keys_values/3]).
:- use_module('../record').
:- use_module('../solver', except([solver_statistics/2])).
:- use_module('../formula/clauses', [engine_variable//3]).
:- use_module('../formula/encoder', [totals/2]).
:- use_module('../formula/terms').
:- use_module(loading, [whole_problem/6]).
:- use_module(model, [variable_gate/4]).

/** <module> Incremental solving with Prolog terms

The calls of solver.pl, on terms in place of nodes. A variable keeps its
meaning from call to call for as long as it is unbound. Backtracking undoes a
call, as it would a binding.

Every model is checked by formula/evaluate.pl before it is reported.
*/

:- record(session,
          [ solver,
            dictionary,
            scopes,                     % the ids asserted in each, the innermost first
            assumed                     % Id-Formula for the last check
          ]).

:- meta_predicate optimise(+, +, -, :), showing_terms(+, 0).

%!  new_solver(-Solver) is det.
%!  new_solver(-Solver, +Options) is det.
%
%   Options are those of solver/options.pl, and variable_names(Bindings), a
%   list of Name=Variable for messages.

new_solver(Session) :-
    new_solver(Session, []).

new_solver(Session, Options) :-
    must_be(list, Options),
    partition(subsumes_term(variable_names(_)), Options, Names, SolverOptions),
    option(variable_names(Bindings), Names, []),
    must_be(list, Bindings),
    solver_new(SolverOptions, Solver),
    empty_dictionary(Bindings, Dictionary),
    new_session([solver-Solver, dictionary-Dictionary, scopes-[[]], assumed-[]], Session).

session_solver(Session, Solver) :-
    must_be(nonvar, Session),
    (   functor(Session, session, 4)
    ->  session(solver, Session, Solver)
    ;   type_error(solver, Session)
    ).

%   nodes(+Session, +Sort, +Terms, -Solver, -Ids)

nodes(Session, Sort, Terms, Solver, Ids) :-
    session_solver(Session, Solver),
    must_be(list, Terms),
    maplist(request(Sort), Terms, Requests),
    session(dictionary, Session, Dictionary),
    term_nodes(Dictionary, Requests, Ids, Nodes),
    solver_nodes(Solver, Nodes).

request(Sort, Term, Sort-Term).

showing_terms(Session, Goal) :-
    catch(Goal, error(symidl_refused(Id, Kind, Message), _),
          ( session(dictionary, Session, Dictionary),
            node_source(Dictionary, Id, Term),
            throw(error(symidl_refused(Term, Kind, Message), _))
          )).

%!  add_formula(+Solver, +Formula) is det.
%
%   @error symidl_refused(Term, Kind, Message) for a part that cannot be solved.

add_formula(Session, Formula) :-
    nodes(Session, bool, [Formula], Solver, [Id]),
    showing_terms(Session, solver_assert(Solver, [Id])),
    session(scopes, Session, [Ids|Scopes]),
    set_session(scopes, Session, [[Id|Ids]|Scopes]).

%!  add_hint(+Solver, +Hint) is det.
%
%   Hint is priority(Formula, Weight), phase(Formula, Boolean) or
%   order(Formulas): see solver_hint/2.

add_hint(Session, Hint) :-
    must_be(nonvar, Hint),
    (   hint(Hint, Formulas, Ids, ById)
    ->  nodes(Session, bool, Formulas, Solver, Ids),
        showing_terms(Session, solver_hint(Solver, ById))
    ;   domain_error(hint, Hint)
    ).

hint(priority(Formula, Weight), [Formula], [Id], priority(Id, Weight)).
hint(phase(Formula, Value), [Formula], [Id], phase(Id, Value)).
hint(order(Formulas), Formulas, Ids, order(Ids)).

%!  add_symmetry(+Solver, +Declaration) is det.
%
%   Declaration is variables(Rows), values(Variables, Values) or
%   mirror(VariableSumPairs): see solver_symmetry/2. A row of one variable
%   need not be a list.

add_symmetry(Session, Declaration) :-
    session_solver(Session, Solver),
    must_be(nonvar, Declaration),
    (   declaration(Declaration, Session, ById)
    ->  showing_terms(Session, solver_symmetry(Solver, ById))
    ;   domain_error(symmetry, Declaration)
    ).

declaration(variables(Rows), Session, variables(IdRows)) :-
    must_be(list, Rows),
    maplist(row_nodes(Session), Rows, IdRows).
declaration(values(Variables, Values), Session, values(Ids, Values)) :-
    nodes(Session, int, Variables, _, Ids).
declaration(mirror(Pairs), Session, mirror(IdPairs)) :-
    must_be(list(pair), Pairs),
    pairs_keys_values(Pairs, Variables, Sums),
    nodes(Session, int, Variables, _, Ids),
    pairs_keys_values(IdPairs, Ids, Sums).

row_nodes(Session, Row, Ids) :-
    (   is_list(Row)
    ->  nodes(Session, any, Row, _, Ids)
    ;   nodes(Session, any, [Row], _, Ids)
    ).

%!  push_scope(+Solver) is det.
%!  pop_scope(+Solver) is det.
%
%   A pop drops all that was added since the matching push.

push_scope(Session) :-
    session_solver(Session, Solver),
    solver_push(Solver),
    session(scopes, Session, Scopes),
    set_session(scopes, Session, [[]|Scopes]).

pop_scope(Session) :-
    session_solver(Session, Solver),
    solver_pop(Solver),
    session(scopes, Session, [_|Scopes]),
    set_session(scopes, Session, Scopes).

%!  check_sat(+Solver, -Result) is det.
%!  check_sat(+Solver, -Result, +Options) is det.
%
%   Result is `sat`, `unsat` or unknown(Reason). Options are
%   assumptions(Formulas) and timeout(Seconds).

check_sat(Session, Result) :-
    check_sat(Session, Result, []).

check_sat(Session, Result, Options) :-
    assume(Session, Options, Solver, Ids),
    showing_terms(Session, solver_check(Solver, Ids, Options, Verdict)),
    verify(Verdict, Session, Ids),
    Result = Verdict.

assume(Session, Options, Solver, Ids) :-
    must_be(list, Options),
    option(assumptions(Formulas), Options, []),
    nodes(Session, bool, Formulas, Solver, Ids),
    pairs_keys_values(Assumed, Ids, Formulas),
    set_session(assumed, Session, Assumed).

verify(Verdict, Session, Assumed) :-
    (   ( Verdict == sat ; Verdict = optimal(_) ),
        session(scopes, Session, Scopes),
        append([Assumed|Scopes], Ids),
        session_solver(Session, Solver),
        solver_values(Solver, Ids, Values),
        nth1(Position, Values, false)
    ->  nth1(Position, Ids, Id),
        session(dictionary, Session, Dictionary),
        node_source(Dictionary, Id, Formula),
        throw(error(symidl_wrong_model(Formula), _))
    ;   true
    ).

%!  model_value(+Solver, +Term, -Value) is det.
%
%   Value is that of an integer term or a formula in the last model, or the
%   list of values if Term is a list. No variable of Term is bound.

model_value(Session, Term, Value) :-
    (   is_list(Term)
    ->  nodes(Session, any, Term, Solver, Ids),
        solver_values(Solver, Ids, Value)
    ;   model_value(Session, [Term], [Value])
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
    must_be(list, Options),
    showing_terms(Session, solver_core(Solver, Options, Ids)),
    session(assumed, Session, Assumed),
    sort(1, @<, Assumed, Unique),
    list_to_assoc(Unique, ById),
    maplist(assumption(ById), Ids, Formulas).

assumption(ById, Id, Formula) :-
    get_assoc(Id, ById, Formula).

%!  optimise(+Solver, +Objective, -Result) is det.
%!  optimise(+Solver, +Objective, -Result, :Options) is det.
%
%   Objective is min(Term) or max(Term). Result is optimal(Value), `unbounded`,
%   `infeasible` or unknown(Reason), and model_value/3 reads the best model.
%   Options are those of solver_optimise/5, with formulas as assumptions.

optimise(Session, Objective, Result) :-
    optimise(Session, Objective, Result, []).

optimise(Session, Objective, Result, Module:Given) :-
    must_be(list, Given),
    meta_options(is_meta, Module:Given, Options),
    (   compound(Objective),
        Objective =.. [Sense, Term],
        memberchk(Sense, [min, max])
    ->  nodes(Session, int, [Term], Solver, [Id])
    ;   domain_error('min(Term) or max(Term)', Objective)
    ),
    assume(Session, Options, Solver, Ids),
    showing_terms(Session, solver_optimise(Solver, Sense, Id, [assumptions(Ids)|Options], Verdict)),
    verify(Verdict, Session, Ids),
    Result = Verdict.

%!  is_meta(?OptionName) is nondet.

is_meta(on_improvement).
is_meta(on_bound).

%!  solution(+Solver, +Variables) is nondet.
%
%   On backtracking, binds the list Variables to each assignment that extends
%   to a model. Nothing is left behind in Solver.
%
%   @error symidl_unknown(Reason) if a search gave up.

solution(Session, Terms) :-
    must_be(list, Terms),
    term_variables(Terms, Variables),
    nodes(Session, any, Variables, Solver, Ids),
    solver_enumerate(Solver, Ids, Cursor),
    next_solution(Session, Solver, Cursor, Ids, Variables).

next_solution(Session, Solver, Cursor, Ids, Variables) :-
    solver_next(Solver, Cursor, [], Verdict),
    (   Verdict = unknown(Reason)
    ->  throw(error(symidl_unknown(Reason), _))
    ;   Verdict == sat
    ),
    verify(Verdict, Session, []),
    solver_values(Solver, Ids, Values),
    (   solver_close(Solver, Cursor),
        Variables = Values
    ;   next_solution(Session, Solver, Cursor, Ids, Variables)
    ).

%!  solver_statistics(+Solver, -Pairs) is det.
%
%   Pairs are Name-Number, over the solver's whole life.

solver_statistics(Session, Pairs) :-
    session_solver(Session, Solver),
    symidl_solver:solver_statistics(Solver, Pairs).

%!  session_variables(+Solver, -Variables) is det.
%
%   Variables are all those that stand for a node.

session_variables(Session, Variables) :-
    session_nodes(Session, Pairs),
    pairs_keys(Pairs, Variables).

session_nodes(Session, Pairs) :-
    session(dictionary, Session, Dictionary),
    variable_nodes(Dictionary, All),
    partition(has_node, All, Pairs, _).

has_node(_-Id) :-
    nonvar(Id).

%!  session_problem(+Solver, -Items, -Variables) is det.
%
%   See formula_items/3.

session_problem(Session, [Totals|Items], Variables) :-
    session_solver(Session, Solver),
    session_nodes(Session, Pairs),
    whole_problem(Solver, [], [], none, Encoder, [_|Stated]),
    foldl(engine_place(Solver, Encoder), Pairs, Variables, Unused, []),
    append(Stated, Unused, Items),
    totals(Encoder, Totals).

engine_place(Solver, Encoder, Variable-Id, Variable-Place) -->
    { variable_gate(Solver, Id, Sort, Ref),
      Place =.. [Sort, Index]
    },
    engine_variable(Encoder, Ref, Index).

:- multifile prolog:error_message//1, user:portray/1.

prolog:error_message(symidl_unknown(Reason)) -->
    [ 'The solver gave up: ~w'-[Reason] ].
prolog:error_message(symidl_wrong_model(Formula)) -->
    [ 'A fault in symidl: its model does not satisfy ~W'-
      [Formula, [quoted(true), numbervars(true), max_depth(12)]]
    ].

user:portray(Term) :-
    Term = session(Solver, Dictionary, _, _),
    compound(Solver),
    compound(Dictionary),
    compound_name_arity(Solver, solver, _),
    compound_name_arity(Dictionary, dictionary, _),
    write('<solver>').

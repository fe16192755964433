:- module(symidl_session,
          [ term_solver/2,              % -Solver, +Options
            add_formula/2,              % +Solver, +Formula
            add_hard/2,                 % +Solver, +Formula
            add_variables/3,            % +Solver, +Sort, +Variables
            add_hint/2,                 % +Solver, +Hint
            add_symmetry/2,             % +Solver, +Declaration
            push_scope/1,               % +Solver
            pop_scope/1                 % +Solver
          ]).
:- reexport(models, [model_value/3, model_penalties/2]).
:- reexport(outside, [watch_outside/3]).
:- reexport(queries).
:- reexport(soft, [add_soft/2, add_soft/3]).
:- reexport(session_state, [session_problem/3]).
:- use_module(library(apply), [maplist/2, maplist/3, partition/4]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(option), [option/3]).
:- use_module(library(pairs), [pairs_keys/2, pairs_keys_values/3]).
:- use_module('../solver/solver').
:- use_module(session_state).
:- use_module(soft, [soft_conjuncts/3]).

/** <module> Incremental solving with Prolog terms

The calls of solver/solver.pl, on terms in place of nodes: here those that state
a problem, and in queries.pl those that ask about it. A variable keeps its
meaning from call to call, and binding it counts as an equation. Backtracking
undoes a call, as it would a binding.
*/

%!  term_solver(-Solver, +Options) is det.
%
%   Options are those of solver_new/2, and variable_names(Bindings), a list of
%   Name=Variable for messages.

term_solver(Session, Options) :-
    must_be(list, Options),
    partition(subsumes_term(variable_names(_)), Options, Names, SolverOptions),
    option(variable_names(Bindings), Names, []),
    must_be(list, Bindings),
    solver_new(SolverOptions, Solver),
    empty_session(Solver, Bindings, Session).

%!  add_formula(+Solver, +Formula) is det.
%!  add_hard(+Solver, +Formula) is det.
%
%   For add_formula/2, a conjunct soft(F) or soft(F, Options) is as add_soft/3.
%
%   @error symidl_refused(Term, Kind, Message) for a part that cannot be solved.

%   Soft conjuncts are looked for only once one is met, since that walk does not
%   know which subterms are shared. They too tell the sorts of the hard part's variables.

add_formula(Session, Formula) :-
    Refusal = error(symidl_refused(Term, syntax, _), _),
    catch(add_hard(Session, Formula), Refusal, true),
    (   var(Term)
    ->  true
    ;   ( Term = soft(_) ; Term = soft(_, _) )
    ->  soft_conjuncts(Formula, Hard, Softs),
        pairs_keys(Softs, Wishes),
        session_ids(Session, bool, [Hard|Wishes], _, [Id|_]),
        assert_ids(Session, [Id]),
        maplist(add_soft_conjunct(Session), Softs)
    ;   throw(Refusal)
    ).

add_soft_conjunct(Session, Formula-Options) :-
    add_soft(Session, Formula, Options).

add_hard(Session, Formula) :-
    session_ids(Session, bool, [Formula], _, Ids),
    assert_ids(Session, Ids).

%!  add_variables(+Solver, +Sort, +Variables) is det.
%
%   Gives Variables their Sort, `int` or `bool`, ahead of any formula.

add_variables(Session, Sort, Variables) :-
    session_ids(Session, Sort, Variables, _, _).

%!  add_hint(+Solver, +Hint) is det.
%
%   Hint is priority(Formula, Weight), phase(Formula, Boolean) or
%   order(Formulas): see solver_hint/2.

add_hint(Session, Hint) :-
    must_be(nonvar, Hint),
    (   hint(Hint, Formulas, Ids, ById)
    ->  session_ids(Session, bool, Formulas, Solver, Ids),
        solver_call(Session, solver_hint(Solver, ById))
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
    updated_solver(Session, Solver),
    must_be(nonvar, Declaration),
    (   declaration(Declaration, Session, ById)
    ->  solver_call(Session, solver_symmetry(Solver, ById))
    ;   domain_error(symmetry, Declaration)
    ).

declaration(variables(Rows), Session, variables(IdRows)) :-
    must_be(list, Rows),
    maplist(row_nodes(Session), Rows, IdRows).
declaration(values(Variables, Values), Session, values(Ids, Values)) :-
    session_ids(Session, int, Variables, _, Ids).
declaration(mirror(Pairs), Session, mirror(IdPairs)) :-
    must_be(list(pair), Pairs),
    pairs_keys_values(Pairs, Variables, Sums),
    session_ids(Session, int, Variables, _, Ids),
    pairs_keys_values(IdPairs, Ids, Sums).

row_nodes(Session, Row, Ids) :-
    (   is_list(Row)
    ->  session_ids(Session, any, Row, _, Ids)
    ;   session_ids(Session, any, [Row], _, Ids)
    ).

%!  push_scope(+Solver) is det.
%!  pop_scope(+Solver) is det.
%
%   A pop drops all that was added since the matching push. It cannot unbind a
%   variable, so the equation of a binding stays.

push_scope(Session) :-
    updated_solver(Session, Solver),
    solver_push(Solver),
    maplist(open_level(Session), [scopes, equations, softs]).

pop_scope(Session) :-
    session_solver(Session, Solver),
    solver_pop(Solver),
    maplist(close_level(Session), [scopes, equations, softs], [_, Dropped, _]),
    assert_equations(Session, Dropped).

open_level(Session, Field) :-
    session(Field, Session, Levels),
    set_session(Field, Session, [[]|Levels]).

close_level(Session, Field, Dropped) :-
    session(Field, Session, [Dropped|Levels]),
    set_session(Field, Session, Levels).

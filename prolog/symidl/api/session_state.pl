:- module(symidl_session_state,
          [ empty_session/3,            % +Solver, +Bindings, -Session
            session/3, set_session/3,
            session_solver/2,           % +Session, -Solver
            updated_solver/2,           % +Session, -Solver
            assert_ids/2,               % +Session, +Ids
            assert_equations/2,         % +Session, +Ids
            add_to_scope/3,             % +Field, +Session, +Items
            session_ids/5,              % +Session, +Sort, +Terms, -Solver, -Ids
            solver_call/2,              % +Session, :Goal
            note_model/1,               % +Session
            session_variables/2,        % +Session, -Variables
            session_problem/3           % +Session, -Items, -Variables
          ]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/3]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../support/support').
:- use_module('../solver/solver',
              [solver_assert/2, solver_nodes/2, variable_gate/4, whole_problem/6]).
:- use_module('../encode/encode').
:- use_module('../formula/formula').
:- use_module(handle).

/** <module> A solver with a dictionary of Prolog terms

A session is what a Prolog program knows as a solver: a handle (handle.pl) on the
record below. It turns the program's terms into nodes, and the nodes of a refusal
back into terms.

Binding one of its variables counts as an equation, which the next call asserts.
*/

:- record(state,
          [ solver,
            dictionary,
            scopes,                     % the ids asserted in each, the innermost first
            equations,                  % likewise, those that come from bindings or from outside
            softs,                      % likewise, soft(Formula, Weight, Group), the newest first
            unverified,                 % the equations that the last model is not known to satisfy
            modelled,                   % how many nodes there were when the last model was found
            outside,                    % `none`, or outside(Reader, Formulas) (see outside.pl)
            unread,                     % what that reader left out
            assumed                     % Id-Formula for the last check
          ]).

:- meta_predicate solver_call(+, 0).

%!  empty_session(+Solver, +Bindings, -Session) is det.

empty_session(Solver, Bindings, Session) :-
    empty_dictionary(Bindings, Dictionary),
    new_state([ solver-Solver, dictionary-Dictionary, scopes-[[]], equations-[[]],
                softs-[[]], unverified-[], modelled-0, outside-none, unread-none, assumed-[]
              ], State),
    new_handle(State, Session).

%!  session(+Field, +Session, -Value) is det.
%!  set_session(+Field, +Session, +Value) is det.

session(Field, Session, Value) :-
    handle_state(Session, State),
    state(Field, State, Value).

set_session(Field, Session, Value) :-
    handle_state(Session, State),
    set_state(Field, State, Value).

%!  session_solver(+Session, -Solver) is det.

session_solver(Session, Solver) :-
    session(solver, Session, Solver).

%!  updated_solver(+Session, -Solver) is det.
%
%   As session_solver/2, after asserting an equation for each new binding.

updated_solver(Session, Solver) :-
    session_solver(Session, Solver),
    session(dictionary, Session, Dictionary),
    binding_nodes(Dictionary, Ids, Nodes),
    (   Ids == []
    ->  true
    ;   solver_nodes(Solver, Nodes),
        assert_equations(Session, Ids),
        session(unverified, Session, Older),
        append(Ids, Older, Unverified),
        set_session(unverified, Session, Unverified)
    ).

%!  assert_ids(+Session, +Ids) is det.
%!  assert_equations(+Session, +Ids) is det.
%
%   Add formulas to the current scope. Equations are those that outlive its pop.

assert_ids(Session, Ids) :-
    session(solver, Session, Solver),
    solver_call(Session, solver_assert(Solver, Ids)),
    add_to_scope(scopes, Session, Ids).

assert_equations(Session, Ids) :-
    (   Ids == []
    ->  true
    ;   assert_ids(Session, Ids),
        add_to_scope(equations, Session, Ids)
    ).

%!  add_to_scope(+Field, +Session, +Items) is det.

add_to_scope(Field, Session, Items) :-
    session(Field, Session, [Older|Outer]),
    append(Items, Older, All),
    set_session(Field, Session, [All|Outer]).

%!  session_ids(+Session, +Sort, +Terms, -Solver, -Ids) is det.
%
%   Ids are the nodes of Terms in Solver. Sort is `int`, `bool` or `any`.

session_ids(Session, Sort, Terms, Solver, Ids) :-
    updated_solver(Session, Solver),
    must_be(list, Terms),
    maplist(request(Sort), Terms, Requests),
    session(dictionary, Session, Dictionary),
    solver_call(Session, term_nodes(Dictionary, Requests, Ids, Nodes)),
    solver_nodes(Solver, Nodes).

request(Sort, Term, Sort-Term).

%!  solver_call(+Session, :Goal) is det.
%
%   Calls Goal, and puts its term in place of a refused node. Failure would read
%   as "no solution", so a Goal that fails raises an error.

solver_call(Session, Goal) :-
    (   catch(Goal, error(symidl_refused(Culprit, Kind, Message), _),
              show_refusal(Session, Culprit, Kind, Message))
    ->  true
    ;   unexpected_failure(Goal)
    ).

show_refusal(Session, Culprit, Kind, Message) :-
    (   Kind == syntax
    ->  Term = Culprit
    ;   session(dictionary, Session, Dictionary),
        node_source(Dictionary, Culprit, Term)
    ),
    throw(error(symidl_refused(Term, Kind, Message), _)).

%!  note_model(+Session) is det.
%
%   The solver's model is new, and so has a value for each variable so far.

note_model(Session) :-
    session(dictionary, Session, Dictionary),
    node_count(Dictionary, Count),
    set_session(modelled, Session, Count).

%!  session_variables(+Session, -Variables) is det.
%
%   Variables are all those that stand for a node.

session_variables(Session, Variables) :-
    variable_ids(Session, Pairs),
    pairs_keys(Pairs, Variables).

variable_ids(Session, Pairs) :-
    session(dictionary, Session, Dictionary),
    variable_nodes(Dictionary, Pairs).

%!  session_problem(+Session, -Items, -Variables) is det.
%
%   Items state the whole problem for an engine. Variables has Variable-int(X)
%   or Variable-bool(Literal) for each variable, in order of arrival.

session_problem(Session, [Totals|Items], Variables) :-
    session_solver(Session, Solver),
    variable_ids(Session, Pairs),
    solver_call(Session, whole_problem(Solver, [], [], none, Encoder, [_|Stated])),
    foldl(engine_place(Solver, Encoder), Pairs, Variables, Unused, []),
    append(Stated, Unused, Items),
    totals(Encoder, Totals).

engine_place(Solver, Encoder, Variable-Id, Variable-Place) -->
    { variable_gate(Solver, Id, Sort, Ref),
      Place =.. [Sort, Index]
    },
    engine_variable(Encoder, Ref, Index).

:- module(symidl_enumerate,
          [ solver_enumerate/3,         % +Solver, +VariableIds, -Cursor
            solver_next/4,              % +Solver, +Cursor, +Options, -Result
            solver_close/2              % +Solver, +Cursor
          ]).
:- use_module(library(apply), [foldl/5, maplist/4]).
:- use_module(library(error), [existence_error/2]).
:- use_module(library(lists), [selectchk/3]).
:- use_module(library(option), [option/3]).
:- use_module('../literal', [negations/2]).
:- use_module('../formula/bounds').
:- use_module('../formula/graph').
:- use_module('../formula/group').
:- use_module(check).
:- use_module(cores).
:- use_module(model).
:- use_module(options).
:- use_module(scopes).
:- use_module(state).

/** <module> Enumerating solutions

Each solution is shut out by a clause. A cursor keeps these in a group of its
own, which only its own checks assume, so the solver can be used for anything
else between two solutions.
*/

%!  solver_enumerate(+Solver, +VariableIds, -Cursor) is det.
%
%   Cursor is an integer that names a new enumeration over these variables.

solver_enumerate(Solver, Ids, Cursor) :-
    maplist(variable_gate(Solver), Ids, _, Variables),
    no_bounds(Bounds),
    empty_group(cursor, Bounds, Group),
    solver(cursors, Solver, Cursors),
    (   Cursors = [Latest-_|_]
    ->  Cursor is Latest + 1
    ;   Cursor = 1
    ),
    set_solver(cursors, Solver, [Cursor-cursor(Ids, Variables, Group)|Cursors]).

%!  solver_next(+Solver, +Cursor, +Options, -Result) is det.
%
%   As solver_check/4, for a model in which the cursor's variables have values
%   that it has not given yet. Options are assumptions(Ids) and
%   timeout(Seconds).

solver_next(Solver, Cursor, Options, Result) :-
    call_deadline(Solver, Options, Deadline),
    find_cursor(Solver, Cursor, cursor(Ids, Variables, Group), _),
    option(assumptions(AssumedIds), Options, []),
    assumed_formulas(Solver, AssumedIds, Assumed),
    check_assuming(Solver, [Group], Assumed, Deadline, Answer),
    (   Answer = sat(Model)
    ->  model_values(Solver, Model, Ids, Values),
        solver_graph(Solver, Graph),
        foldl(has_value(Graph), Variables, Values, Same, []),
        negations(Same, Differs),
        add_entries(Group, [clause(Differs)])
    ;   true
    ),
    note_answer(Solver, Answer, Result),
    set_solver(core, Solver, none).

%   Atoms need no definitions, so they are valid in every scope.

has_value(Graph, Variable, Value) -->
    (   { integer(Value) }
    ->  { range_atoms(Graph, Variable, Value, Value, [AtLeast, AtMost]) },
        [AtLeast, AtMost]
    ;   { truth(Value, Sign),
          signed_like(Sign, Variable, Ref)
        },
        [Ref]
    ).

%!  solver_close(+Solver, +Cursor) is det.

solver_close(Solver, Cursor) :-
    find_cursor(Solver, Cursor, cursor(_, _, Group), Others),
    set_solver(cursors, Solver, Others),
    retire_group(Solver, Group).

find_cursor(Solver, Cursor, State, Others) :-
    solver(cursors, Solver, Cursors),
    (   selectchk(Cursor-Found, Cursors, Others)
    ->  State = Found
    ;   existence_error(cursor, Cursor)
    ).

:- module(symidl_solver_model,
          [ solver_values/3,            % +Solver, +VariableIds, -Values
            model_values/4,             % +Solver, +Model, +Ids, -Values
            integer_value/3,            % +Model, +Ref, -Value
            variable_gate/4             % +Solver, +Id, -Sort, -Ref
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module('../literal', [literal_variable/2]).
:- use_module('../formula/encoder').
:- use_module('../formula/evaluate').
:- use_module('../formula/graph').
:- use_module('../formula/limits').
:- use_module('../formula/nodes').
:- use_module(state).
:- set_prolog_flag(optimise, true).

/** <module> Reading a model

A model is model(Encoder, Booleans, Integers): an engine's two arrays, and the
encoder that says which variable is where. A variable that the engine did not
have is unconstrained: it is false, or as near to 0 as its declaration allows.
*/

%!  solver_values(+Solver, +Ids, -Values) is det.
%
%   Values are those of any nodes in the last model that was found.

solver_values(Solver, Ids, Values) :-
    solver(model, Solver, Model),
    (   Model == none
    ->  throw(error(existence_error(model, solver), context(_, 'no check has answered sat')))
    ;   model_values(Solver, Model, Ids, Values)
    ).

%!  model_values(+Solver, +Model, +Ids, -Values) is det.

model_values(Solver, Model, Ids, Values) :-
    solver(nodes, Solver, Nodes),
    (   maplist(variable_value(Nodes, Model), Ids, Found)
    ->  true
    ;   evaluate(Nodes, variable_value(Nodes, Model), Ids, Found)
    ),
    Values = Found.

variable_value(Nodes, Model, Id, Value) :-
    node(Nodes, Id, node(Term, Meaning)),
    (   Term = int(_, _, _)
    ->  Meaning = [Ref-1]+0,
        integer_value(Model, Ref, Value)
    ;   Term = bool(_),
        boolean_value(Model, Meaning, Value)
    ).

boolean_value(model(Encoder, Booleans, _), Ref, Value) :-
    gate_slot(Encoder, Ref, Literal),
    (   integer(Literal),
        literal_variable(Literal, Variable),
        assigned(Variable, Booleans, Value)
    ->  true
    ;   Value = false
    ).

%!  integer_value(+Model, +Ref, -Value) is det.
%
%   Value is that of the gate of an integer variable.

integer_value(model(Encoder, _, Integers), Ref, Value) :-
    (   position(Encoder, Integers, Ref, Position)
    ->  (   position(Encoder, Integers, 0, Zero)
        ->  Value is Position - Zero
        ;   Value = Position
        )
    ;   encoder(graph, Encoder, Graph),
        definition(Graph, Ref, int(_, Lo, Hi)),
        nearest_zero(Lo, Hi, Value)
    ).

%   Positions are measured from the encoder's origin.

position(Encoder, Integers, Ref, Position) :-
    gate_slot(Encoder, Ref, Variable),
    integer(Variable),
    (   Variable =:= 0
    ->  Position = 0
    ;   assigned(Variable, Integers, Position)
    ).

assigned(Variable, Array, Value) :-
    compound(Array),
    arg(Variable, Array, Value),
    nonvar(Value).

nearest_zero(Lo, Hi, Value) :-
    (   integer(Lo), Lo > 0
    ->  Value = Lo
    ;   integer(Hi), Hi < 0
    ->  Value = Hi
    ;   Value = 0
    ).

%!  variable_gate(+Solver, +Id, -Sort, -Ref) is det.
%
%   Ref is the gate of a variable, whose Sort is `int` or `bool`. Refuses any
%   other node.

variable_gate(Solver, Id, Sort, Ref) :-
    solver(nodes, Solver, Nodes),
    node(Nodes, Id, node(Term, Meaning)),
    (   Term = int(_, _, _)
    ->  Sort = int,
        Meaning = [Ref-1]+0
    ;   Term = bool(_)
    ->  Sort = bool,
        Ref = Meaning
    ;   refuse(Id, unsupported, "a variable is needed here", [])
    ).

:- module(symidl_models,
          [ verify/3,                   % +Verdict, +Solver, +Assumed
            model_value/3,              % +Solver, +Term, -Value
            model_penalties/2           % +Solver, -Pairs
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/2, nth1/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../solver/solver', [solver_values/3]).
:- use_module('../formula/formula').
:- use_module(session_state).
:- use_module(soft, [penalty_terms/2]).

/** <module> The last model of a solver over Prolog terms

Every model is checked by formula/evaluate.pl before it is reported.
*/

%!  verify(+Verdict, +Solver, +Assumed) is det.
%
%   @error symidl_wrong_model(Formula) if Verdict claims a model that breaks an assertion,
%   or one of the nodes Assumed.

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
    ->  entangled_variables(Dictionary, _),     % a lost variable is the likelier cause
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

:- multifile prolog:error_message//1.

prolog:error_message(symidl_wrong_model(Formula)) -->
    [ 'A fault in symidl: its model does not satisfy ~W'-
      [Formula, [quoted(true), numbervars(true), max_depth(12)]]
    ].

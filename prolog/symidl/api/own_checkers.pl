:- module(symidl_own_checkers,
          [ add_checker/3               % +Solver, +Terms, :Goal
          ]).
:- use_module(library(error), [must_be/2]).
:- use_module('../solver/solver', [solver_checker/2, solver_values/3]).
:- use_module(outside, [heed_outside/2]).
:- use_module(session_state).

/** <module> Checkers on Prolog terms

The twin of Python's `add_checker`, on top of solver/checkers.pl.
*/

:- meta_predicate add_checker(+, +, 2).

%!  add_checker(+Solver, +Terms, :Goal) is det.
%
%   Until the current scope is popped, each model is shown to call(Goal, Values,
%   Lemmas), where Values are those of the list Terms. Lemmas is [] to accept it.
%   Otherwise it lists formulas to add, of which the model must break at least one.
%
%   @error symidl_checker(Fault), from a search, if Goal fails or its lemmas are unfit.

add_checker(Session, Terms, Goal) :-
    must_be(callable, Goal),
    session_ids(Session, any, Terms, Solver, Ids),
    (   solver_checker(Solver, consult(Session, Ids, Goal))
    ->  true
    ;   throw(error(symidl_checker(strategy), _))
    ).

:- public consult/3.

consult(Session, Ids, Goal) :-
    session_solver(Session, Solver),
    solver_values(Solver, Ids, Values),
    ( call(Goal, Values, Lemmas) -> true ; throw(error(symidl_checker(failed(Values)), _)) ),
    must_be(list, Lemmas),
    (   Lemmas == []
    ->  true
    ;   catch(add_lemmas(Session, Lemmas),
              error(symidl_refused(Term, Kind, Message), _),
              throw(error(symidl_checker(symidl_refused(Term, Kind, Message)), _)))
    ).

add_lemmas(Session, Lemmas) :-
    session_ids(Session, bool, Lemmas, Solver, Ids),
    solver_values(Solver, Ids, Values),
    (   memberchk(false, Values)
    ->  assert_ids(Session, Ids),
        heed_outside(Session, [])
    ;   copy_term_nat(Lemmas, Shown),
        throw(error(symidl_checker(unbroken(Shown)), _))
    ).

:- multifile prolog:error_message//1.

prolog:error_message(symidl_checker(Fault)) -->
    fault(Fault).

fault(strategy) -->
    [ 'The paper\'s strategies take no checkers: use cdcl' ].
fault(failed(Values)) -->
    [ 'A checker failed on ~q: to accept a model give [], and to reject it give lemmas'-[Values] ].
fault(unbroken(Lemmas)) -->
    [ 'A checker gave the lemmas ~W, which the model satisfies, so it would be found again'-
      [Lemmas, [quoted(true), max_depth(12)]]
    ].
fault(symidl_refused(Term, Kind, Message)) -->
    [ 'In a checker\'s lemma: ' ],
    prolog:error_message(symidl_refused(Term, Kind, Message)).

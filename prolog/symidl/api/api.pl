:- module(symidl_api, []).
:- reexport(one_shot).
:- reexport(own_checkers).
:- reexport(session).

/** <module> Solvers over Prolog terms

solver/ takes node tables. This layer takes terms whose unknowns are Prolog
variables, for the toplevel and for packing.

  | handle.pl        | what a program holds of a solver, and how a copy is noticed |
  | session_state.pl | a solver with a dictionary of the terms that it has seen |
  | session.pl       | stating a problem |
  | soft.pl          | its soft constraints |
  | own_checkers.pl  | its checkers of models |
  | outside.pl       | the constraints that its variables have elsewhere |
  | queries.pl       | asking about it |
  | models.pl        | reading its last model |
  | one_shot.pl      | both in one call |
*/

:- module(symidl_outside,
          [ watch_outside/3,            % +Solver, :Reader, +Stated
            heed_outside/2,             % +Solver, +Term
            must_have_read_all/1        % +Solver
          ]).
:- use_module(library(ordsets), [ord_subtract/3]).
:- use_module('../formula/formula', [entangled_variables/2]).
:- use_module(session_state).

/** <module> Constraints that a solver's variables have outside the solver

Like a binding, such a constraint lasts until Prolog backtracks over it. So it is
asserted as the equation of a binding is, and no pop drops it.
*/

:- meta_predicate watch_outside(+, 3, +).

%!  watch_outside(+Solver, :Reader, +Stated) is det.
%
%   Before each search, call(Reader, Term, Formulas, Unread) states the constraints on the
%   variables of Term. Unread is `none`, or unread(Variables, Error) if it left some out.
%   Stated are those of its formulas that Solver has already.

watch_outside(Session, Reader, Stated) :-
    set_session(outside, Session, outside(Reader, Stated)).

%!  heed_outside(+Solver, +Term) is det.
%
%   Asserts what is new outside, on the variables of Solver and those of Term.
%
%   @error symidl_mistake(lost_variable(Name)) if Solver has lost one.

heed_outside(Session, Term) :-
    session(dictionary, Session, Dictionary),
    entangled_variables(Dictionary, Variables),
    (   session(outside, Session, outside(Reader, Earlier))
    ->  call(Reader, Variables-Term, Formulas, Unread),
        sort(Formulas, Current),
        sort(Earlier, Known),
        ord_subtract(Current, Known, New),
        session_ids(Session, bool, New, _, Ids),
        assert_equations(Session, Ids),
        set_session(outside, Session, outside(Reader, Current)),
        set_session(unread, Session, Unread)
    ;   true
    ).

%!  must_have_read_all(+Solver) is det.
%
%   Raises the reader's error if it left a constraint out, which a model might break.

must_have_read_all(Session) :-
    (   session(unread, Session, unread(_, Error))
    ->  throw(Error)
    ;   true
    ).

:- module(symidl_handle,
          [ new_handle/2,               % +State, -Handle
            handle_state/2              % +Handle, -State
          ]).
:- use_module(library(error), [type_error/2]).

/** <module> What a program holds of a solver

A solver's state is changed in place, so a copy of it would lose formulas, or spoil
the parts that it shares with the original. A program gets only a handle,
symidl_solver(Number, Holder), where the variable Holder has the attribute
held(Anchor, State). Anchor is one term for each thread.

    term_variables/2, and so foreach/2 and bagof/3, see only Holder.
    A lambda that declares the handle free keeps Holder, and so the solver itself.
    Any other lambda, and assert/1, make a Holder with no attribute.
    copy_term/2, findall/3 and threads make one with a copy of Anchor.
*/

%!  new_handle(+State, -Handle) is det.

new_handle(State, symidl_solver(Number, Holder)) :-
    flag(symidl_solvers, Number, Number + 1),
    (   nb_current(symidl_anchor, _)
    ->  true
    ;   nb_setval(symidl_anchor, anchor(_))
    ),
    nb_getval(symidl_anchor, Anchor),
    put_attr(Holder, symidl_handle, held(Anchor, State)).

%!  handle_state(+Handle, -State) is det.
%
%   @error symidl_mistake(copied_solver) unless Handle is the one that new_handle/2 made.

handle_state(Handle, State) :-
    (   var(Handle)
    ->  throw(error(instantiation_error,
                    context(_, "the solver is unbound. new_solver/1 makes one, and a lambda \c
                                must declare it, as in {S}/[F]>>add_formula(S, F)")))
    ;   Handle = symidl_solver(_, Holder)
    ->  (   get_attr(Holder, symidl_handle, held(Anchor, Held)),
            is_original(Anchor)
        ->  State = Held
        ;   throw(error(symidl_mistake(copied_solver), _))
        )
    ;   type_error(solver, Handle)
    ).

is_original(Anchor) :-
    nb_current(symidl_anchor, Own),
    same_term(Own, Anchor).

%   bagof/3 unifies a handle with its copies, and the original must come out of that.

attr_unify_hook(held(Anchor, State), Other) :-
    (   var(Other),
        is_original(Anchor)
    ->  put_attr(Other, symidl_handle, held(Anchor, State))
    ;   true
    ).

attribute_goals(_) --> [].

:- multifile user:portray/1.

user:portray(symidl_solver(Number, _)) :-
    integer(Number),
    write('<solver>').

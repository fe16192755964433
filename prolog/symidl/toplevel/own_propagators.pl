:- module(symidl_own_propagators,
          [ lower_bound/3,              % +Values, +Integer, -Least
            upper_bound/3,              % +Values, +Integer, -Most
            lower_literal/3,            % +Integer, +Least, -Literal
            upper_literal/3             % +Integer, +Most, -Literal
          ]).
:- use_module('../support/support', []).

/** <module> What a user's bounds propagator calls

These names are common, so a program's own predicate takes their place without a
message, whether the program defines it or imports it. For the same reason they are
plain predicates here: those of support/bound.pl are expanded where they are called.
*/

%!  lower_bound(+Values, +Integer, -Least) is det.
%!  upper_bound(+Values, +Integer, -Most) is det.
%
%   The current bound of one of a propagator's integers, or `none`.

lower_bound(Values, Integer, Least) :-
    symidl_support:lower_bound(Values, Integer, Least).

upper_bound(Values, Integer, Most) :-
    symidl_support:upper_bound(Values, Integer, Most).

%!  lower_literal(+Integer, +Least, -Literal) is det.
%!  upper_literal(+Integer, +Most, -Literal) is det.
%
%   Literal says Integer >= Least, or Integer =< Most. The bound may be an
%   arithmetic expression.

lower_literal(Integer, Least, Literal) :-
    symidl_support:lower_literal(Integer, Least, Literal).

upper_literal(Integer, Most, Literal) :-
    symidl_support:upper_literal(Integer, Most, Literal).

:- multifile user:message_hook/3.

user:message_hook(Message, _, _) :-
    nonvar(Message),
    give_way(Message).

give_way(ignored_weak_import(_, symidl_own_propagators:_)).
give_way(error(Formal, Context)) :-
    subsumes_term(permission_error(import_into(_), procedure, _:_)-context(_, already_from(_)),
                  Formal-Context),
    Formal = permission_error(import_into(Module), procedure, From:Predicate),
    (   From == symidl_own_propagators
    ->  true
    ;   Context = context(_, already_from(symidl_own_propagators)),
        current_prolog_flag(iso, Iso),  % which forbids abolishing even an import
        setup_call_cleanup(set_prolog_flag(iso, false),
                           abolish(Module:Predicate),
                           set_prolog_flag(iso, Iso)),
        Module:import(From:Predicate)
    ).

:- module(symidl_others,
          [ other_constraints/3,        % +Term, -Formulas, -Unread
            has_users_goals/1,          % +Term
            unread_error/2              % +Goals, -Error
          ]).
:- use_module(library(apply), [convlist/3, exclude/3, foldl/4, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, append/3, member/2, same_length/2]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- use_module(fd_model, [fd_formulas/3]).
:- use_module(names, [labelled/3, query_names/1]).
:- use_module(posted, [posted_goals/2]).

/** <module> The constraints that are on a problem's variables already

What post/1, library(clpfd) and dif/2 have on a variable is part of any problem that
has the variable. Most of it can be stated as formulas. The rest is _unread_: delayed
goals, and what fd_model.pl cannot translate. Only binding the variables tests those.
*/

%!  other_constraints(+Term, -Formulas, -Unread) is det.
%
%   Formulas state the constraints that the variables of Term lead to. Unread is `none`
%   if that is all of them. Otherwise it is unread(Variables, Error), with the variables
%   of the others, and an error that names them. Nothing is bound or woken.

other_constraints(Term, Formulas, Unread) :-
    term_variables(Term, Variables),
    connected(Variables, Posted, Goals),
    fd_formulas(Goals, Translated, Rest),
    partition(is_dif, Rest, Difs, Left),
    term_variables(Variables-Posted-Translated, Unknowns),
    sort(Unknowns, Known),
    convlist(difference(Known), Difs, Differences),
    append([Posted, Translated, Differences], Formulas),
    (   Left == []
    ->  Unread = none
    ;   term_variables(Left, Open),
        unread_error(Left, Error),
        Unread = unread(Open, Error)
    ).

%!  has_users_goals(+Term) is semidet.
%
%   Binding the variables of Term may run other code than that of clpfd, dif/2 and symidl.
%   The residual goal of a user's propagator for clpfd names no module.

has_users_goals(Term) :-
    term_variables(Term, Variables),
    connected(Variables, _, Goals),
    member(Goal, Goals),
    \+ ( Goal = clpfd:_ ; Goal = symidl_fd_cumulative:_ ; is_dif(Goal) ),
    !.

%!  unread_error(+Goals, -Error) is det.

unread_error(Goals, error(symidl_mistake(other_constraints(Shown)), _)) :-
    query_names(Bindings),
    ( Goals = [A, B, C|_] -> Some = [A, B, C] ; Some = Goals ),
    labelled(Some, Bindings, Shown).

%   Posted formulas may lead to the goals of other libraries, and those to more formulas.

connected(Variables, Posted, Goals) :-
    residual_goals(Variables, Found),
    term_variables(Variables-Found, Reached),
    posted_goals(Reached, Formulas),
    term_variables(Reached-Formulas, All),
    (   same_length(Reached, All)
    ->  Posted = Formulas,
        Goals = Found
    ;   connected(All, Posted, Goals)
    ).

%   residual_goals(+Variables, -Goals) gives those of other libraries, on the variables
%   themselves.

residual_goals(Variables, Goals) :-
    (   member(Variable, Variables),
        get_attrs(Variable, Attributes),
        has_foreign(Attributes)
    ->  term_attvars(Variables, Attributed),
        findall(Variables-Attributed-Found, plain_goals(Variables, Attributed, Found),
                [Variables-Attributed-Goals])
    ;   Goals = []
    ).

has_foreign(att(Module, _, More)) :-
    ( is_own(Module) -> has_foreign(More) ; true ).

is_own(symidl_links).
is_own(symidl_handle).
is_own(symidl_posted).

%   This leaves no attribute, so that findall/3 makes plain copies.

plain_goals(Variables, Attributed, Goals) :-
    findall(Module, is_own(Module), Modules),
    maplist(without(Modules), Attributed),
    term_attvars(Variables, Reached),
    term_variables(Variables-Reached, Originals),
    copy_term(Originals, Copies, Shown),
    exclude(is_redundant, Shown, Residual),
    foldl(strange_attributes, Reached, Strange, []),
    append(Residual, Strange, Goals),
    maplist(del_attrs, Attributed),
    maplist(identify, Originals, Copies).

%   lex_chain/1 shows both itself and the goals that it delays.

is_redundant(freeze(_, clpfd:lex_le(_, _))).

%   A library may show no goal for a constraint, so its attribute counts as one.

strange_attributes(Variable) -->
    { get_attrs(Variable, Attributes) },
    strange(Attributes, Variable).

strange([], _) -->
    [].
strange(att(Module, _, More), Variable) -->
    (   { memberchk(Module, [dif, freeze, when, symidl_fd_cumulative])
        ; sub_atom(Module, 0, _, _, clpfd)
        }
    ->  []
    ;   [get_attr(Variable, Module, _)]
    ),
    strange(More, Variable).

without(Modules, Variable) :-
    maplist(del_attr(Variable), Modules).

%   clpfd binds the copies of its private variables as it gives its goals.

identify(Original, Copy) :-
    ( var(Copy) -> Copy = Original ; true ).

is_dif(Goal) :-
    strip_module(Goal, _, dif(_, _)).

%   Fails for a dif/2 that any solution can meet, since one of its pairs has a side that is
%   neither an unknown nor a value.

difference(Known, Goal, or(Cases)) :-
    strip_module(Goal, _, dif(A, B)),
    unifiable(A, B, Pairs),
    maplist(differing(Known), Pairs, Cases).

differing(Known, A = B, A \= B) :-
    maplist(is_operand(Known), [A, B]).

is_operand(Known, Term) :-
    (   var(Term)
    ->  ord_memberchk(Term, Known)
    ;   integer(Term)
    ->  true
    ;   memberchk(Term, [true, false])
    ).

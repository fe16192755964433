:- module(symidl_links,
          [ new_key/1,                  % -Key
            linked_entry/3,             % +Variable, +Key, -Entry
            copied_entry/3,             % +Variable, +Key, -Entry
            link/4,                     % +Variable, +Key, +Entry, -Link
            has_only/2,                 % +Variable, +Link
            is_intact/2,                % +Variable, +Link
            take_notes/2                % +Key, -Notes
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2, reverse/2]).
:- set_prolog_flag(optimise, true).

/** <module> What ties a Prolog variable to its entry in a dictionary

A variable's attribute lists link(Key, Entry, Noted), one for each dictionary that
knows it. Key is key(Number, Identity, Notes). Binding the variable adds Entry-Value
to Notes, and binds Noted. The attribute does not lead to the solver, so copying a
variable does not copy that.

Identity is unbound, so that a copy of a variable has a copy of the key: another
term with the same Number.
*/

%!  new_key(-Key) is det.

new_key(key(Number, _, [])) :-
    flag(symidl_keys, Number, Number + 1).

%!  linked_entry(+Variable, +Key, -Entry) is semidet.

linked_entry(Variable, Key, Entry) :-
    get_attr(Variable, symidl_links, Links),
    member(link(Other, Entry, _), Links),
    same_term(Other, Key),
    !.

%!  copied_entry(+Variable, +Key, -Entry) is nondet.
%
%   Variable, which has no entry under Key, is a copy of a variable that had Entry.

copied_entry(Variable, key(Number, _, _), Entry) :-
    get_attr(Variable, symidl_links, Links),
    member(link(key(Number, _, _), Entry, _), Links).

%!  link(+Variable, +Key, +Entry, -Link) is det.

link(Variable, Key, Entry, Link) :-
    Link = link(Key, Entry, _),
    attach(Variable, Link).

attach(Variable, Link) :-
    ( get_attr(Variable, symidl_links, Links) -> true ; Links = [] ),
    put_attr(Variable, symidl_links, [Link|Links]).

%!  has_only(+Variable, +Link) is semidet.

has_only(Variable, Link) :-
    get_attrs(Variable, att(symidl_links, [Own], [])),
    same_term(Own, Link).

%!  is_intact(+Variable, +Link) is semidet.
%
%   Fails if Variable has lost Link, as it does when foreach/2 resets it. A binding
%   whose hook is still to come is noted here: a goal that it woke may be the caller.

is_intact(Variable, Link) :-
    Link = link(Key, Entry, Noted),
    (   nonvar(Noted)
    ->  true
    ;   nonvar(Variable)
    ->  note_binding(Variable, Link)
    ;   linked_entry(Variable, Key, Own),
        same_term(Own, Entry)
    ).

%!  take_notes(+Key, -Notes) is det.
%
%   Notes are Entry-Value for each binding since the last call, the oldest first.

take_notes(Key, Notes) :-
    arg(3, Key, Newest),
    (   Newest == []
    ->  Notes = []
    ;   setarg(3, Key, []),
        reverse(Newest, Notes)
    ).

%   The hook refuses no value, since the solver may never be used again. A variable
%   that the dictionary does not know simply takes over the entry.

attr_unify_hook(Links, Value) :-
    maplist(note_binding(Value), Links).

note_binding(Value, Link) :-
    Link = link(Key, Entry, Noted),
    (   nonvar(Noted)
    ->  true
    ;   var(Value),
        \+ linked_entry(Value, Key, _)
    ->  attach(Value, Link)
    ;   Noted = true,
        arg(3, Key, Notes),
        setarg(3, Key, [Entry-Value|Notes])
    ).

attribute_goals(_) --> [].

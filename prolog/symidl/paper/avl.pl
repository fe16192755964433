:- module(symidl_avl,
          [ avl_fetch/3,                % +Key, +Avl, -Value
            avl_store/4                 % +Key, +Avl0, +Value, -Avl
          ]).
:- use_module(library(assoc), [put_assoc/4]).
:- set_prolog_flag(optimise, true).

/** <module> The paper's two AVL operations, for integer keys

The trees are those of library(assoc), which also does the rebalancing. Nearly
every store replaces the value of a key that is already there, which needs no
rebalancing, and comparing integers is cheaper than compare/3.
*/

%!  avl_fetch(+Key, +Avl, -Value) is semidet.

avl_fetch(Key, t(Here, Value0, _, Left, Right), Value) :-
    (   Key == Here
    ->  Value = Value0
    ;   Key < Here
    ->  avl_fetch(Key, Left, Value)
    ;   avl_fetch(Key, Right, Value)
    ).

%!  avl_store(+Key, +Avl0, +Value, -Avl) is det.

avl_store(Key, Avl0, Value, Avl) :-
    (   replace(Key, Avl0, Value, Replaced)
    ->  Avl = Replaced
    ;   put_assoc(Key, Avl0, Value, Avl)
    ).

replace(Key, t(Here, Value0, Balance, Left, Right), Value, Avl) :-
    (   Key == Here
    ->  Avl = t(Here, Value, Balance, Left, Right)
    ;   Key < Here
    ->  Avl = t(Here, Value0, Balance, NewLeft, Right),
        replace(Key, Left, Value, NewLeft)
    ;   Avl = t(Here, Value0, Balance, Left, NewRight),
        replace(Key, Right, Value, NewRight)
    ).

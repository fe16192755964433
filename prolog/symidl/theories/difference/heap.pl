:- module(symidl_heap,
          [ meld/3                      % +Heap1, +Heap2, -Heap
          ]).
:- set_prolog_flag(optimise, true).

/** <module> The priority queue of the shortest-path searches

A skew heap is [] or heap(Priority, Node, Data, Left, Right), with the highest
Priority on top. To insert, meld with a leaf; to pop, meld the two children.
*/

%!  meld(+Heap1, +Heap2, -Heap) is det.

meld(A, B, Heap) :-
    (   A == []
    ->  Heap = B
    ;   B == []
    ->  Heap = A
    ;   A = heap(PriorityA, NodeA, DataA, LeftA, RightA),
        B = heap(PriorityB, NodeB, DataB, LeftB, RightB),
        (   PriorityA > PriorityB
        ->  Heap = heap(PriorityA, NodeA, DataA, Melded, LeftA),
            meld(RightA, B, Melded)
        ;   Heap = heap(PriorityB, NodeB, DataB, Melded, LeftB),
            meld(RightB, A, Melded)
        )
    ).

:- module(symidl_sparse,
          [ sparse_graph/1,             % -Graph
            sparse_resize/2,            % +Graph, +Nodes
            sparse_add//2,              % +Edge, +Graph
            sparse_satisfies/2,         % +Graph, +Edge
            sparse_solution/2           % +Graph, -Solution
          ]).
:- use_module('../array').
:- use_module('../record').
:- set_prolog_flag(optimise, true).

/** <module> Difference logic on adjacency lists: potentials

The algorithm of Cotton and Maler (2006), in linear memory. Each node has a
potential, and the potentials satisfy every edge. A new edge from X to Y that
they violate is repaired by raising Y and whatever that pushes up in turn,
largest move first, as in Dijkstra's algorithm. If X itself would have to
move, the edge closes a negative cycle. Fewer edges are still satisfied, so
potentials need no undoing and survive a backjump.

Lowering X repairs the edge just as well, and may move far fewer nodes: on a
chain, one node instead of all. So the two directions take turns with a
growing budget.
*/

:- record(sparse,
          [ potentials,         % node -> integer (kept)
            successors,         % node -> a chain of arc(To, C, Literal, Next)
            predecessors,       % node -> a chain of arc(From, C, Literal, Next)
            moved,              % node -> unbound; scratch space of one repair
            outcome             % of the latest repair (kept)
          ]).

%!  sparse_graph(-Graph) is det.

sparse_graph(Graph) :-
    array(0, unbound, None),
    new_sparse([potentials-None, successors-None, predecessors-None, moved-None, outcome-none],
               Graph).

%!  sparse_resize(+Graph, +Nodes) is det.

sparse_resize(Graph, Nodes) :-
    Graph = sparse(Potentials0, Successors0, Predecessors0, Moved0, _),
    grown(Potentials0, Nodes, same(0), Potentials),
    grown(Successors0, Nodes, same([]), Successors),
    grown(Predecessors0, Nodes, same([]), Predecessors),
    grown(Moved0, Nodes, unbound, Moved),
    set_sparse(potentials, Graph, Potentials),
    set_sparse(successors, Graph, Successors),
    set_sparse(predecessors, Graph, Predecessors),
    set_sparse(moved, Graph, Moved).

%!  sparse_satisfies(+Graph, +Edge) is semidet.
%
%   Edge could be added with no repair.

sparse_satisfies(Graph, edge(X, Y, C, _)) :-
    sparse(potentials, Graph, Potentials),
    arg(X, Potentials, AtX),
    arg(Y, Potentials, AtY),
    AtX - AtY =< C.

%!  sparse_add(+Edge, +Graph)// is det.
%
%   Adds Edge, or describes false-because(Cycle).

sparse_add(Edge, Graph, Implied0, Implied) :-
    Edge = edge(X, Y, C, Literal),
    Graph = sparse(Potentials, Successors, Predecessors, _, _),
    arg(X, Potentials, AtX),
    arg(Y, Potentials, AtY),
    Excess is AtX - AtY - C,
    (   Excess =< 0
    ->  Outcome = repaired
    ;   repair(1, 32, Excess, Edge, Graph, Outcome)
    ),
    (   Outcome == repaired
    ->  arg(X, Successors, Out),
        setarg(X, Successors, arc(Y, C, Literal, Out)),
        arg(Y, Predecessors, In),
        setarg(Y, Predecessors, arc(X, C, Literal, In)),
        Implied0 = Implied
    ;   Implied0 = [false-because(Outcome)|Implied]
    ).

%   Sign is 1 to raise Y and -1 to lower X. Budget counts the arcs that this
%   attempt may read. Failure clears the scratch space.

repair(Sign, Budget, Excess, Edge, Graph, Outcome) :-
    (   attempt(Sign, Budget, Excess, Edge, Graph, Result),
        duplicate_term(Result, Copy),
        keep_sparse(outcome, Graph, Copy),
        fail
    ;   sparse(outcome, Graph, Result),
        (   Result == too_long
        ->  Opposite is -Sign,
            Larger is 3*Budget,
            repair(Opposite, Larger, Excess, Edge, Graph, Outcome)
        ;   Outcome = Result
        )
    ).

attempt(Sign, Budget, Excess, edge(X, Y, _, Literal), Graph, Result) :-
    Graph = sparse(Potentials, Successors, Predecessors, Moved, _),
    (   Sign =:= 1
    ->  Search = search(Potentials, Moved, Successors, Sign, X),
        Start = Y
    ;   Search = search(Potentials, Moved, Predecessors, Sign, Y),
        Start = X
    ),
    settle(heap(Excess, Start, [Literal], [], []), Search, Budget, [], Result).

%   The heap is a skew heap of heap(Move, Node, Path, Left, Right), largest
%   Move on top. Path lists the literals that force it. A node may be in the
%   heap several times; only its first and largest move counts.

settle([], Search, _, Moves, repaired) :-
    arg(1, Search, Potentials),
    commit(Moves, Potentials).
settle(heap(Move, Node, Path, Left, Right), Search, Budget0, Moves, Result) :-
    meld(Left, Right, Heap0),
    Search = search(Potentials, Moved, Adjacent, Sign, Fixed),
    arg(Node, Moved, Mark),
    (   nonvar(Mark)
    ->  settle(Heap0, Search, Budget0, Moves, Result)
    ;   Mark = moved,
        arg(Node, Potentials, Old),
        New is Old + Sign*Move,
        arg(Node, Adjacent, Arcs),
        push(Arcs, New, Sign, Potentials, Moved, Fixed, Path, Heap0, Heap, Budget0, Budget),
        (   integer(Budget)
        ->  settle(Heap, Search, Budget, [Node-New|Moves], Result)
        ;   Result = Budget
        )
    ).

%   Queues the neighbours that the potential New pushes. Instead of a budget
%   it may return `too_long`, or the literals of a negative cycle.

push([], _, _, _, _, _, _, Heap, Heap, Budget, Budget).
push(arc(Node, C, Literal, Arcs), New, Sign, Potentials, Moved, Fixed, Path, Heap0, Heap,
     Budget0, Budget) :-
    arg(Node, Potentials, Old),
    Move is Sign*(New - Old) - C,
    Budget1 is Budget0 - 1,
    (   Budget1 < 0
    ->  Budget = too_long
    ;   Move =< 0
    ->  push(Arcs, New, Sign, Potentials, Moved, Fixed, Path, Heap0, Heap, Budget1, Budget)
    ;   Node == Fixed
    ->  Budget = [Literal|Path]
    ;   arg(Node, Moved, Mark),
        (   nonvar(Mark)
        ->  Heap1 = Heap0
        ;   meld(heap(Move, Node, [Literal|Path], [], []), Heap0, Heap1)
        ),
        push(Arcs, New, Sign, Potentials, Moved, Fixed, Path, Heap1, Heap, Budget1, Budget)
    ).

meld(A, B, Heap) :-
    (   A == []
    ->  Heap = B
    ;   B == []
    ->  Heap = A
    ;   A = heap(MoveA, NodeA, PathA, LeftA, RightA),
        B = heap(MoveB, NodeB, PathB, LeftB, RightB),
        (   MoveA > MoveB
        ->  Heap = heap(MoveA, NodeA, PathA, Melded, LeftA),
            meld(RightA, B, Melded)
        ;   Heap = heap(MoveB, NodeB, PathB, Melded, LeftB),
            meld(RightB, A, Melded)
        )
    ).

commit([], _).
commit([Node-Potential|Moves], Potentials) :-
    nb_setarg(Node, Potentials, Potential),
    commit(Moves, Potentials).

%!  sparse_solution(+Graph, -Solution) is det.
%
%   Solution is an array of values that satisfy every edge.

sparse_solution(Graph, Solution) :-
    sparse(potentials, Graph, Solution).

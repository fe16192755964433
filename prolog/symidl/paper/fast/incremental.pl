:- module(symidl_paper_incremental,
          [ empty_network/1,            % -Network
            network_integer/2,          % +Network, -Node
            network_atom/3,             % +Network, +Inequality, ?Prop
            network_clauses/3,          % +Network, +Props, +Clauses
            network_distance/4,         % +Network, +X, +Y, -Distance
            network_watches/4           % +Network, +X, +Y, -Watches
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc),
              [get_assoc/3, get_assoc/5, list_to_assoc/2, map_assoc/3, put_assoc/4]).
:- use_module('../../support/support').
:- use_module('../blackboard', [empty_blackboard/2]).
:- use_module('../dpll_t', [skeleton_clause/3]).
:- use_module(matrix, [process_constraint/3, store_distance/4, store_watches/4]).
:- use_module(sat, [post_boolean/2]).
:- set_prolog_flag(optimise, true).

/** <module> The paper's propagation, on a problem that grows

The paper posts one problem, and then searches. A network has the same matrices
and watched literals, but takes integers, atoms and clauses at any time, and
never searches. post/1 is built on it.

A Boolean is a logic variable, Prop, which the caller may bind to `true` or
`false`, or unify with another. Whatever refutes the network fails, and
backtracking undoes every change. Goals wait by freeze/2, since when/2 would look
at each of them again whenever two Props are unified.
*/

:- record(network,
          [ store,              % the matrices: see matrix.pl
            integers,           % how many there are, besides z
            queue,              % the edges that wait for an update to end, or `idle`
            board,
            written,            % the bytes that updates have taken since they were collected
            identity            % unbound, so that copy_term/2 never shares a network
          ]).

%   The store's keys depend on its Size, so that is one which no network reaches.

size(0x1000000).

%!  empty_network(-Network) is det.
%
%   Network has only z, the node 0.

empty_network(Network) :-
    empty_blackboard([], Board),
    one_cell(0-[], Matrix),
    one_cell([]-[], Watch),
    size(Size),
    Store = store(Matrix, Watch, [0], Size, Board),
    new_network([store-Store, integers-0, queue-idle, board-Board, written-0], Network).

one_cell(Cell, Matrix) :-
    list_to_assoc([0-Cell], Row),
    list_to_assoc([0-Row], Matrix).

key(Node, Key) :-
    size(Size),
    Key is -Node mod Size.

%!  network_integer(+Network, -Node) is det.
%
%   Node is a new integer variable.

network_integer(Network, Node) :-
    network(integers, Network, Count),
    Node is Count + 1,
    set_network(integers, Network, Node),
    network(store, Network, store(Matrix0, Watch0, Nodes, Size, Board)),
    key(Node, Key),
    add_row_and_column(Key, infinite, 0-[], Matrix0, Matrix),
    add_row_and_column(Key, []-[], []-[], Watch0, Watch),
    set_network(store, Network, store(Matrix, Watch, [Node|Nodes], Size, Board)).

%   All the trees get their keys in the same order, so they keep the same shape.

add_row_and_column(Key, Blank, Diagonal, Matrix0, Matrix) :-
    map_assoc(with_cell(Key, Blank), Matrix0, Wider),
    map_assoc(constant(Blank), Matrix0, BlankRow),
    with_cell(Key, Diagonal, BlankRow, Row),
    put_assoc(Key, Wider, Row, Matrix).

with_cell(Key, Cell, Row0, Row) :-
    put_assoc(Key, Row0, Cell, Row).

constant(Value, _, Value).

%!  network_atom(+Network, +Inequality, ?Prop) is semidet.
%
%   Prop is true exactly when Inequality holds, which is X-Y =< C over nodes.

network_atom(Network, X-Y =< C, Prop) :-
    NegC is -(C + 1),
    (   nonvar(Prop)
    ->  add_edge(Prop, edge(X, Y, C, 0), edge(Y, X, NegC, 0), Network)
    ;   network_distance(Network, X, Y, Distance),
        Distance =< C
    ->  Prop = true
    ;   network_distance(Network, Y, X, Distance),
        Distance =< NegC
    ->  Prop = false
    ;   network(store, Network, store(Matrix, Watch0, Nodes, Size, Board)),
        replace_cell(X, Y, Watch0, EntL-DisL, [C-Prop|EntL]-DisL, Watch1),
        replace_cell(Y, X, Watch1, EntL2-DisL2, EntL2-[NegC-Prop|DisL2], Watch),
        set_network(store, Network, store(Matrix, Watch, Nodes, Size, Board)),
        freeze(Prop, add_edge(Prop, edge(X, Y, C, 0), edge(Y, X, NegC, 0), Network))
    ).

replace_cell(X, Y, Matrix0, Old, New, Matrix) :-
    key(X, I),
    key(Y, J),
    get_assoc(I, Matrix0, Row0),
    get_assoc(J, Row0, Old, Row, New),
    put_assoc(I, Matrix0, Row, Matrix).

%   An update binds Props, whose edges must wait until it ends. A network learns
%   nothing, so its edges name no literal.

add_edge(Prop, IfTrue, IfFalse, Network) :-
    ( Prop == true -> Edge = IfTrue ; Edge = IfFalse ),
    network(queue, Network, Queue),
    (   Queue == idle
    ->  process_edges([Edge], Network)
    ;   set_network(queue, Network, [Edge|Queue])
    ).

process_edges([], Network) :-
    set_network(queue, Network, idle).
process_edges([Edge|Edges], Network) :-
    set_network(queue, Network, Edges),
    network(store, Network, Store0),
    statistics(globalused, Before),
    process_constraint(Edge, Store0, Store),
    set_network(store, Network, Store),
    collect_old_stores(Network, Before),
    network(queue, Network, Waiting),
    process_edges(Waiting, Network).

%   A store that was replaced outlives one garbage collection, which only finds that the
%   trail does not need it. Left alone, the stacks would fill with every cell that was
%   ever written. So once these take most of the space in use, we collect twice.

collect_old_stores(Network, Before) :-
    statistics(globalused, Used),
    network(written, Network, Written0),
    Written is Written0 + max(0, Used - Before),
    (   Written > max(16 << 20, 3*Used // 4)
    ->  garbage_collect,
        garbage_collect,
        keep_network(written, Network, 0)
    ;   keep_network(written, Network, Written)
    ).

%!  network_clauses(+Network, +Props, +Clauses) is semidet.
%
%   Posts Clauses, lists of literals in which variable V is element V of Props.

network_clauses(Network, Props, Clauses) :-
    network(board, Network, Board),
    compound_name_arguments(Vars, vars, Props),
    maplist(skeleton_clause(Vars), Clauses, Skeleton),
    post_boolean(Skeleton, Board).

%!  network_distance(+Network, +X, +Y, -Distance) is semidet.
%
%   X-Y =< Distance is the tightest bound that is known. Fails if there is none.

network_distance(Network, X, Y, Distance) :-
    network(store, Network, Store),
    store_distance(Store, X, Y, Distance).

%!  network_watches(+Network, +X, +Y, -Watches) is det.
%
%   Watches is EntL-DisL, two lists of C-Prop: once X-Y =< C is known, Prop is true
%   if it is in EntL and false if it is in DisL. Some Props may be bound already.

network_watches(Network, X, Y, Watches) :-
    network(store, Network, Store),
    store_watches(Store, X, Y, Watches).

:- module(symidl_paper_matrix,
          [ build_store/3,              % +Encoding, +Board, -Store
            process_constraint/4,       % +Inequality, +Literal, +Store0, -Store
            store_nodes/2,              % +Store, -Nodes
            store_distance/4,           % +Store, ?X, ?Y, -Distance
            store_watches/4             % +Store, +X, +Y, -Watches
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(assoc), [assoc_to_keys/2, empty_assoc/1, gen_assoc/3]).
:- use_module(library(lists), [reverse/2]).
:- use_module(avl).
:- use_module(blackboard, [poll/1, theory_failure/2]).
:- set_prolog_flag(optimise, true).

/** <module> The Floyd-Warshall matrix and the watch matrix (Figures 4 and 6)

X-Y =< C is an edge from X to Y of weight C. Both matrices are AVL trees of
rows, and each row is an AVL tree of cells.

    store(Matrix, Nodes, Watch, Board)
        Nodes gives the order of rows and columns: z, then falling numbers.
    Distance-Path
        A cell of Matrix: the shortest path from its row to its column, and so
        the tightest bound on their difference. No cell means no path.
    [] or via(Before, Literal, After)
        A path. Joining two paths copies neither.
    EntL-DisL
        A cell of Watch: two lists of C-Prop. Once the distance is at most C,
        Prop is true if it is in EntL and false if it is in DisL.
*/

%!  build_store(+Encoding, +Board, -Store) is det.
%
%   Store has no edges yet, and watches every atom of Encoding.

build_store(Encoding, Board, store(Matrix, Nodes, Watch, Board)) :-
    empty_assoc(Empty),
    add_var(0, Empty-Empty, Zero),
    reverse(Encoding, LastFirst),
    foldl(add_atom(Board), LastFirst, Zero, Matrix-Watch),
    assoc_to_keys(Matrix, [0|Rising]),
    reverse(Rising, Falling),
    Nodes = [0|Falling].

add_atom(Board, (X-Y =< C)-(Prop-_), Matrices0, Matrix-Watch) :-
    poll(Board),
    add_var(X, Matrices0, Matrices1),
    add_var(Y, Matrices1, Matrix-Watch0),
    NegC is -(C + 1),
    replace_watches(X, Y, Watch0, EntL-DisL, [C-Prop|EntL]-DisL, Watch1),
    replace_watches(Y, X, Watch1, EntL2-DisL2, EntL2-[NegC-Prop|DisL2], Watch).

add_var(X, Matrix0-Watch0, Matrix-Watch) :-
    (   avl_fetch(X, Matrix0, _)
    ->  Matrix-Watch = Matrix0-Watch0
    ;   empty_assoc(Empty),
        avl_store(X, Empty, 0-[], Row),
        avl_store(X, Matrix0, Row, Matrix),
        avl_store(X, Watch0, Empty, Watch)
    ).

replace_watches(X, Y, Watch0, Old, New, Watch) :-
    avl_fetch(X, Watch0, Row0),
    row_watches(Y, Row0, Old),
    avl_store(Y, Row0, New, Row),
    avl_store(X, Watch0, Row, Watch).

row_watches(Y, Row, Watches) :-
    (   avl_fetch(Y, Row, Cell)
    ->  Watches = Cell
    ;   Watches = []-[]
    ).

%!  process_constraint(+Inequality, +Literal, +Store0, -Store) is semidet.
%
%   Adds the edge of Inequality, which holds because of Literal, and binds the
%   variables of the atoms that are then decided. Fails if a clause fails, or
%   through theory_failure/2 if the edge closes a negative cycle.

process_constraint(X-Y =< C, Literal, Store0, Store) :-
    Store0 = store(Matrix0, Nodes, Watch, Board),
    avl_fetch(X, Matrix0, RowX),
    (   avl_fetch(Y, RowX, Known-_),
        Known =< C
    ->  Store = Store0
    ;   avl_fetch(Y, Matrix0, RowY),
        sources(Nodes, Matrix0, X, Y, C, Sources),
        targets(Nodes, RowX, RowY, C, Targets),
        floyd_warshall([X-(C-[])], [Y-(0-[])], Literal, Store0, Matrix0, Matrix1),
        floyd_warshall(Sources, Targets, Literal, Store0, Matrix1, Matrix),
        Store = store(Matrix, Nodes, Watch, Board)
    ).

%   The new edge can shorten the path from I to J only if it shortens both that
%   from I to Y and that from X to J. Sources are those I, each with its path
%   to X and its distance to Y. Targets are those J, each with its cell from Y.

sources([], _, _, _, _, []).
sources([I|Nodes], Matrix, X, Y, C, Sources) :-
    avl_fetch(I, Matrix, Row),
    (   avl_fetch(X, Row, ToX-Path),
        ToY is ToX + C,
        shorter(ToY, Y, Row)
    ->  Sources = [I-(ToY-Path)|Rest]
    ;   Sources = Rest
    ),
    sources(Nodes, Matrix, X, Y, C, Rest).

targets([], _, _, _, []).
targets([J|Nodes], RowX, RowY, C, Targets) :-
    (   avl_fetch(J, RowY, FromY-Path),
        FromX is C + FromY,
        shorter(FromX, J, RowX)
    ->  Targets = [J-(FromY-Path)|Rest]
    ;   Targets = Rest
    ),
    targets(Nodes, RowX, RowY, C, Rest).

shorter(Distance, Column, Row) :-
    (   avl_fetch(Column, Row, Known-_)
    ->  Distance < Known
    ;   true
    ).

%   floyd_warshall(+Sources, +Targets, +Literal, +Store, +Matrix0, -Matrix)
%
%   Tries the path from each source through the edge of Literal to each target.

floyd_warshall([], _, _, _, Matrix, Matrix).
floyd_warshall([I-(ToY-Before)|Sources], Targets, Literal, Store, Matrix0, Matrix) :-
    Store = store(_, _, Watch, Board),
    poll(Board),
    avl_fetch(I, Matrix0, Row0),
    avl_fetch(I, Watch, Watches),
    update_row(Targets, source(I, ToY, Before, Literal, Watches, Board), Row0, Row),
    avl_store(I, Matrix0, Row, Matrix1),
    floyd_warshall(Sources, Targets, Literal, Store, Matrix1, Matrix).

update_row([], _, Row, Row).
update_row([J-(FromY-After)|Targets], Source, Row0, Row) :-
    Source = source(I, ToY, Before, Literal, Watches, Board),
    Distance is ToY + FromY,
    (   avl_fetch(J, Row0, Known-_),
        Known =< Distance
    ->  Row1 = Row0
    ;   I == J
    ->  path_literals(via(Before, Literal, After), Core, []),
        theory_failure(Board, Core)
    ;   matrix_update(J, Distance-via(Before, Literal, After), Row0, Row1, Watches)
    ),
    update_row(Targets, Source, Row1, Row).

path_literals([]) -->
    [].
path_literals(via(Before, Literal, After)) -->
    path_literals(Before),
    [Literal],
    path_literals(After).

matrix_update(J, Cell, Row0, Row, Watches) :-
    (   avl_fetch(J, Watches, EntL-DisL)
    ->  Cell = Distance-_,
        entailed(EntL, Distance),
        disentailed(DisL, Distance)
    ;   true
    ),
    avl_store(J, Row0, Cell, Row).

%   Unlike Figure 6, these leave a bound variable alone. If it has the other
%   value, its edge closes a negative cycle, and failing here would lose the core.

entailed([], _).
entailed([C-Prop|Rest], Distance) :-
    (   var(Prop),
        Distance =< C
    ->  Prop = true
    ;   true
    ),
    entailed(Rest, Distance).

disentailed([], _).
disentailed([C-Prop|Rest], Distance) :-
    (   var(Prop),
        Distance =< C
    ->  Prop = false
    ;   true
    ),
    disentailed(Rest, Distance).

%!  store_nodes(+Store, -Nodes) is det.
%
%   Nodes are z and the integer variables that occur in an atom.

store_nodes(store(_, Nodes, _, _), Nodes).

%!  store_distance(+Store, ?X, ?Y, -Distance) is nondet.
%
%   X-Y =< Distance is the tightest bound that the edges so far imply. There is
%   no solution for an unbounded difference.

store_distance(store(Matrix, _, _, _), X, Y, Distance) :-
    gen_assoc(X, Matrix, Row),
    gen_assoc(Y, Row, Distance-_).

%!  store_watches(+Store, +X, +Y, -Watches) is det.
%
%   Watches is the cell EntL-DisL of the watch matrix for the nodes X and Y.

store_watches(store(_, _, Watch, _), X, Y, Watches) :-
    avl_fetch(X, Watch, Row),
    row_watches(Y, Row, Watches).

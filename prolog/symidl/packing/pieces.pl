:- module(symidl_pieces,
          [ pieces/3,                   % +Sizes, +Rotate, -Pieces
            fitting/4,                  % +Pieces0, +W, +H, -Pieces
            largest_first/2,            % +Pieces, -Sorted
            transposed/2,               % +Pieces, -Transposed
            piece_area/2,               % +Piece, -Area
            total_area/2,               % +Pieces, -Area
            least_sides/3,              % +Piece, -Width, -Height
            twins/2,                    % +Piece1, +Piece2
            piece_place/2               % +Piece, -Place
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/3]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_values/2]).
:- set_prolog_flag(optimise, true).

/** <module> The pieces of a packing problem

A piece is piece(Shapes, at(X, Y, W, H)). Shapes is the ordered set of the one
or two Width-Height pairs that it may take. To place a piece is to bind its
at/4: X, Y is its lower left corner and W-H one of its shapes. A search that
answers `sat` has placed its pieces, and any other answer leaves them free.
*/

%!  pieces(+Sizes, +Rotate, -Pieces) is det.

pieces(Sizes, Rotate, Pieces) :-
    maplist(piece(Rotate), Sizes, Pieces).

piece(false, Size, piece([Size], at(_, _, _, _))).
piece(true, W-H, piece(Shapes, at(_, _, _, _))) :-
    sort([W-H, H-W], Shapes).

%!  fitting(+Pieces0, +W, +H, -Pieces) is semidet.
%
%   Pieces keep only the shapes that fit the box. Fails if one keeps none.

fitting(Pieces0, W, H, Pieces) :-
    maplist(fitting_piece(W, H), Pieces0, Pieces).

fitting_piece(W, H, piece(Shapes0, Place), piece(Shapes, Place)) :-
    include(within(W, H), Shapes0, Shapes),
    Shapes \== [].

within(W, H, Width-Height) :-
    Width =< W,
    Height =< H.

%!  largest_first(+Pieces, -Sorted) is det.
%
%   Sorted is by decreasing area, with equal pieces next to each other. The
%   rules of positions.pl are sound for this order.

largest_first(Pieces, Sorted) :-
    map_list_to_pairs(size_key, Pieces, Keyed),
    sort(1, @>=, Keyed, Descending),
    pairs_values(Descending, Sorted).

size_key(Piece, Area-Shapes) :-
    piece_area(Piece, Area),
    arg(1, Piece, Shapes).

%!  transposed(+Pieces, -Transposed) is det.
%
%   The axes are swapped. Placing either list places the other.

transposed(Pieces, Transposed) :-
    maplist(transposed_piece, Pieces, Transposed).

transposed_piece(piece(Shapes0, at(X, Y, W, H)), piece(Shapes, at(Y, X, H, W))) :-
    maplist(turned, Shapes0, Turned),
    sort(Turned, Shapes).

turned(W-H, H-W).

%!  piece_area(+Piece, -Area) is det.

piece_area(piece([W-H|_], _), Area) :-
    Area is W*H.

%!  total_area(+Pieces, -Area) is det.

total_area(Pieces, Area) :-
    foldl(add_area, Pieces, 0, Area).

add_area(Piece, Sum0, Sum) :-
    piece_area(Piece, Area),
    Sum is Sum0 + Area.

%!  least_sides(+Piece, -Width, -Height) is det.
%
%   Every shape of Piece is at least this wide and this high.

least_sides(piece([Width-First|Others], _), Width, Height) :-
    (   Others = [_-Second]
    ->  Height = Second
    ;   Height = First
    ).

%!  twins(+Piece1, +Piece2) is semidet.
%
%   The pieces have the same shapes, so they can change places.

twins(piece(Shapes, _), piece(Shapes, _)).

%!  piece_place(+Piece, -Place) is det.

piece_place(piece(_, Place), Place).

:- module(symidl_packing_greedy,
          [ greedy/4,                   % +Job, +Pieces, +W, +H
            fill/6                      % +Job, +Placed, +Pieces, +W, +H, -Stuck
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_values/2]).
:- use_module(job).
:- use_module(pieces).
:- set_prolog_flag(optimise, true).

/** <module> Greedy packing into the maximal free rectangles

The free space is the list of all maximal empty rectangles, free(Left, Bottom,
Right, Top), so holes stay usable (Jylanki, A thousand ways to pack the bin,
2010). Each piece goes to the corner of one and never moves. A success is a
packing; a failure proves nothing, and nothing is concluded from it.
*/

%!  greedy(+Job, +Pieces, +W, +H) is semidet.
%
%   One of a few greedy passes places all of Pieces, which come largest first.

greedy(Job, Pieces, W, H) :-
    findall(Order, distinct_order(Pieces, Order), Orders),
    member(Order, Orders),
    keep_time(Job),
    ordered(Order, Pieces, Sorted),
    member(Rule, [lowest, leftmost, snuggest]),
    place_all(Sorted, Job, Rule, [free(0, 0, W, H)], []),
    !.

distinct_order(_, area).
distinct_order(Pieces, Order) :-
    member(Order, [height, width]),
    ordered(Order, Pieces, Sorted),
    Sorted \== Pieces.

ordered(Order, Pieces, Sorted) :-
    map_list_to_pairs(measure(Order), Pieces, Keyed),
    sort(1, @>=, Keyed, Descending),
    pairs_values(Descending, Sorted).

measure(area, Piece, Area) :-
    piece_area(Piece, Area).
measure(height, piece([_-Height|_], _), Height).
measure(width, piece([Width-_|_], _), Width).

%!  fill(+Job, +Placed, +Pieces, +W, +H, -Stuck) is det.
%
%   Places Pieces in turn around the Placed ones. Stuck is the rest of Pieces
%   from the first that finds no room.

fill(Job, Placed, Pieces, W, H, Stuck) :-
    (   Pieces == []
    ->  Stuck = []
    ;   foldl(occupy, Placed, [free(0, 0, W, H)], Free),
        place_all(Pieces, Job, snuggest, Free, Stuck)
    ).

place_all(Pieces, Job, Rule, Free0, Stuck) :-
    keep_time(Job),
    (   Pieces = [Piece|Rest],
        Piece = piece(Shapes, Place),
        foldl(best_place(Free0, Rule), Shapes, none, _-Place)
    ->  occupy(Piece, Free0, Free),
        place_all(Rest, Job, Rule, Free, Stuck)
    ;   Stuck = Pieces
    ).

best_place([], _, _, Best, Best).
best_place([free(X, Y, Right, Top)|Free], Rule, W-H, Best0, Best) :-
    (   X + W =< Right,
        Y + H =< Top,
        cost(Rule, X, Y, Right, Top, W, H, Cost),
        (   Best0 = Least-_
        ->  Cost @< Least
        ;   true
        )
    ->  best_place(Free, Rule, W-H, Cost-at(X, Y, W, H), Best)
    ;   best_place(Free, Rule, W-H, Best0, Best)
    ).

cost(lowest, X, Y, _, _, _, H, End-X) :-
    End is Y + H.
cost(leftmost, X, Y, _, _, W, _, End-Y) :-
    End is X + W.
cost(snuggest, X, Y, Right, Top, W, H, Short-Long) :-
    Short is min(Right - X - W, Top - Y - H),
    Long is max(Right - X - W, Top - Y - H).

%   A free rectangle that the piece meets gives way to its parts on the
%   piece's four sides. Only a rectangle that touches the piece can hold one
%   of those parts, so the others are not compared with them.

occupy(piece(_, at(X, Y, W, H)), Free0, Free) :-
    Right is X + W,
    Top is Y + H,
    split(Free0, X, Y, Right, Top, Free, Near, Touching, Parts),
    maximal(Parts, Touching, Near).

split([], _, _, _, _, Far, Far, [], []).
split([Free|Frees], X, Y, Right, Top, Far0, Far, Touching0, Parts0) :-
    Free = free(L, B, R, T),
    (   ( R < X ; L > Right ; T < Y ; B > Top )
    ->  Far0 = [Free|Far1],
        split(Frees, X, Y, Right, Top, Far1, Far, Touching0, Parts0)
    ;   ( R =:= X ; L =:= Right ; T =:= Y ; B =:= Top )
    ->  Touching0 = [Free|Touching],
        split(Frees, X, Y, Right, Top, Far0, Far, Touching, Parts0)
    ;   ( L < X     -> Parts0 = [free(L, B, X, T)|Parts1]     ; Parts0 = Parts1 ),
        ( Right < R -> Parts1 = [free(Right, B, R, T)|Parts2] ; Parts1 = Parts2 ),
        ( B < Y     -> Parts2 = [free(L, B, R, Y)|Parts3]     ; Parts2 = Parts3 ),
        ( Top < T   -> Parts3 = [free(L, Top, R, T)|Parts]    ; Parts3 = Parts ),
        split(Frees, X, Y, Right, Top, Far0, Far, Touching0, Parts)
    ).

maximal([], Kept, Kept).
maximal([Part|Parts], Kept0, Kept) :-
    (   ( inside_one(Parts, Part) ; inside_one(Kept0, Part) )
    ->  maximal(Parts, Kept0, Kept)
    ;   maximal(Parts, [Part|Kept0], Kept)
    ).

inside_one([free(Left, Bottom, Right, Top)|Frees], Part) :-
    Part = free(L, B, R, T),
    (   Left =< L, Bottom =< B, R =< Right, T =< Top
    ->  true
    ;   inside_one(Frees, Part)
    ).

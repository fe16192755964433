:- module(symidl_packing_fit,
          [ fit/4,                      % +Job, +Pieces, +W, +H
            within_reach/1              % +Pieces
          ]).
:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, last/2, reverse/2, same_length/2, sum_list/2]).
:- use_module(bounds).
:- use_module(greedy).
:- use_module(job).
:- use_module(model).
:- use_module(pieces).
:- use_module(projection).
:- use_module(skyline).
:- use_module(sums).
:- set_prolog_flag(optimise, true).

/** <module> Do these pieces fit this box? The steps, cheapest first

  1. Greedy passes, which may find a packing (greedy.pl).
  2. The box shrinks to the largest sums of sides that it holds (sums.pl).
  3. Area bounds, which may refute it (bounds.pl).
  4. The search on one axis (projection.pl).
  5. If that gives up, the full model on an engine (model.pl).

Steps 4 and 5 share their time with a local search (skyline.pl).

The searches get only the larger pieces, the core. If the core does not fit,
nor does the whole. If it does, the rest are filled in greedily, and if one of
those is stuck, the search starts again with a core that reaches to it. Each
core is a problem of its own, to which the rules of positions.pl apply.
*/

%!  fit(+Job, +Pieces, +W, +H) is semidet.
%
%   Places Pieces in the box, or fails if that cannot be done.
%
%   @throws symidl_timeout
%   @throws error(symidl_unknown(Reason), _)

fit(Job, Given, W0, H0) :-
    total_area(Given, Area),
    Area =< W0*H0,
    fitting(Given, W0, H0, Fitting),
    largest_first(Fitting, Pieces),
    (   uses(Job, greedy),
        greedy(Job, Pieces, W0, H0)
    ->  true
    ;   transposed(Pieces, Transposed),
        useful_width(Job, Pieces, W0, W),
        useful_width(Job, Transposed, H0, H),
        Slack is W*H - Area,
        Slack >= 0,
        \+ ( uses(Job, bounds), overfull(Job, Pieces, W, H) ),
        (   uses(Job, projection),
            better_transposed(Pieces, W, H)
        ->  largest_first(Transposed, Sorted),
            race(Job, Sorted, H, W, Slack)
        ;   race(Job, Pieces, W, H, Slack)
        )
    ).

race(Job, Pieces, W, H, Slack) :-
    (   uses(Job, skyline)
    ->  skyline_search(Job, Pieces, W, H, Skyline),
        set_sideline(Job, skyline_turn(Skyline))
    ;   true
    ),
    maplist(piece_place, Pieces, Places),
    catch(search(Job, Pieces, W, H, Slack), symidl_packed(Places), true).

useful_width(Job, Pieces, W0, W) :-
    width_sums(Job, Pieces, W0, Sums),
    last(Sums, _-W).

%   The fewer pieces a column holds, the more the projection says.

better_transposed(Pieces, W, H) :-
    maplist(weighted_sides, Pieces, Widths, Heights),
    sum_list(Widths, Width),
    sum_list(Heights, Height),
    Width*H > Height*W.

weighted_sides(Piece, WeightedWidth, WeightedHeight) :-
    least_sides(Piece, Width, Height),
    piece_area(Piece, Area),
    WeightedWidth is Width*Area,
    WeightedHeight is Height*Area.

search(Job, Pieces, W, H, Slack) :-
    share_time(Job),
    ( uses(Job, projection) -> Method = projection ; Method = model ),
    (   uses(Job, small_last)
    ->  reverse(Pieces, SmallestFirst),
        Allowance is Slack // 4,
        small_ones(SmallestFirst, Allowance, [], Small, Large),
        reverse(Large, Core)
    ;   Core = Pieces,
        Small = []
    ),
    grow(Method, Job, Core, Small, W, H).

%   Small are the unit squares, which any free cell takes, and more up to an
%   Allowance of area.

small_ones(Pieces, Allowance0, Small0, Small, Large) :-
    (   Pieces = [Piece|Larger],
        piece_area(Piece, Area),
        (   Area =:= 1
        ->  Allowance = Allowance0
        ;   Allowance is Allowance0 - Area,
            Allowance >= 0
        )
    ->  small_ones(Larger, Allowance, [Piece|Small0], Small, Large)
    ;   Small = Small0,
        Large = Pieces
    ).

grow(Method0, Job, Core, Small, W, H) :-
    copy_term(Core-Small, Placed-Filled),
    solve_core(Method0, Job, Placed, W, H, Method),
    (   Filled == []
    ->  Stuck = []
    ;   fill(Job, Placed, Filled, W, H, Stuck)
    ),
    (   Stuck = [_|Later]
    ->  same_length(Later, Smaller),
        once(append(Joining, Smaller, Small)),
        append(Core, Joining, Larger),
        grow(Method, Job, Larger, Smaller, W, H)
    ;   Core-Small = Placed-Filled
    ).

solve_core(projection, Job, Core, W, H, Method) :-
    within_reach(Core),
    projection(Job, Core, W, H, Result),
    (   Result == gave_up
    ->  solve_core(model, Job, Core, W, H, Method)
    ;   Result == sat,
        Method = projection
    ).
solve_core(model, Job, Core, W, H, model) :-
    within_reach(Core),
    full_model(Job, Core, W, H).

%!  within_reach(+Pieces) is det.
%
%   An exact search has constraints for each pair of pieces.
%
%   @throws error(symidl_unknown(too_large), _) if there are too many.

within_reach(Pieces) :-
    length(Pieces, Count),
    (   Count =< 500
    ->  true
    ;   throw(error(symidl_unknown(too_large), _))
    ).

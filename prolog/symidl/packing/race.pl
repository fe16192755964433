:- module(symidl_packing_race,
          [ race/4,                     % +Job, +Pieces, +W, +H
            within_reach/1              % +Pieces
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, reverse/2, same_length/2]).
:- use_module(greedy).
:- use_module(job).
:- use_module(model).
:- use_module(pieces).
:- use_module(projection).
:- use_module(skyline).
:- set_prolog_flag(optimise, true).

/** <module> The searches, and how they share the time

The search on one axis (projection.pl) leads. Two sidelines take turns with it,
and the first answer wins:

  - A local search (skyline.pl), for many pieces with some room to spare.
  - The full model on the cdcl engine (model.pl). It is slower by far on tight
    boxes, but it learns, and sees both axes. Backtracking in the leader would
    leave an engine stale, so each turn starts afresh with a larger budget.

Turns are counted in inferences, so a run does not depend on the machine's load.

The two exact searches get only the larger pieces, the core. If the core does
not fit, nor does the whole. If it does, the rest are filled in greedily, and
if one of those is stuck, the search starts again with a core that reaches to
it. Each core is a problem of its own, to which the rules of positions.pl apply.
*/

%!  race(+Job, +Pieces, +W, +H) is semidet.
%
%   Places Pieces, which come largest first, or fails if they do not fit.

race(Job, Pieces, W, H) :-
    core(Job, Pieces, W, H, Core, Small),
    ( uses(Job, projection) -> Leader = projection ; Leader = model ),
    findall(Sideline, sideline(Job, Core, Small, W, H, Sideline), Sidelines),
    set_sidelines(Job, Sidelines),
    maplist(piece_place, Pieces, Places),
    catch(( share_time(Job), grow(Leader, Job, Core, Small, W, H) ),
          symidl_race_over(Outcome),
          Outcome = packed(Places)).

sideline(Job, Core, Small, W, H, symidl_packing_race:skyline_turn(Search)) :-
    uses(Job, skyline),
    append(Core, Small, Pieces),
    skyline_search(Pieces, W, H, Search).
sideline(Job, Core, Small, W, H, symidl_packing_race:model_turn(Turns)) :-
    uses(Job, projection),
    uses(Job, full_model),
    statistics(inferences, Started),
    Turns = turns(Started, 5_000_000, Core, Small, W, H).

:- public model_turn/2, within_budget/2.

%   A turn is due each time that the inferences have doubled, and may use a
%   quarter as many.

model_turn(Turns, Job) :-
    Turns = turns(Started, Due, Core, Small, W, H),
    statistics(inferences, Now),
    (   Now - Started < Due
    ->  true
    ;   Next is 2*(Now - Started),
        nb_setarg(2, Turns, Next),
        Last is Now + Next // 8,
        catch(model_until(Last, Job, Core, Small, W, H), symidl_turn_over, true)
    ).

%   The model orders equal pieces along its first axis. With the axes swapped,
%   that helps where the leader's order does not.

model_until(Last, Job, Core, Small, W, H) :-
    transposed(Core, CoreAcross),
    transposed(Small, SmallAcross),
    set_sidelines(Job, [symidl_packing_race:within_budget(Last)]),
    (   grow(model, Job, CoreAcross, SmallAcross, H, W)
    ->  append(Core, Small, Pieces),
        maplist(piece_place, Pieces, Places),
        throw(symidl_race_over(packed(Places)))
    ;   throw(symidl_race_over(refuted))
    ).

within_budget(Last, _) :-
    statistics(inferences, Now),
    ( Now < Last -> true ; throw(symidl_turn_over) ).

		 /*******************************
		 *           THE CORE           *
		 *******************************/

core(Job, Pieces, W, H, Core, Small) :-
    (   uses(Job, small_last)
    ->  total_area(Pieces, Area),
        Allowance is (W*H - Area) // 4,
        reverse(Pieces, SmallestFirst),
        small_ones(SmallestFirst, Allowance, [], Small, Large),
        reverse(Large, Core)
    ;   Core = Pieces,
        Small = []
    ).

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

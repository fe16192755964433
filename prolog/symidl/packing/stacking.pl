:- module(symidl_packing_stacking,
          [ stacking/4                  % +Job, +Places, +H, -Result
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [nth1/3]).
:- use_module('../cdcl/engine').
:- use_module('../literal').
:- use_module(job).
:- set_prolog_flag(optimise, true).

/** <module> The second axis, by the cdcl engine

Once every piece has its X, what is left is pure difference logic: of two
pieces that share a column, one is below the other. Each such pair is an
assumption, so a refutation names the pairs to blame.

The Y of piece I is the integer variable I. The Boolean variables are two for
the bounds of each piece, then three for each pair: the assumption, and the
atoms for "below" and "above".
*/

%!  stacking(+Job, +Places, +H, -Result) is det.
%
%   Places are at/4 terms that lack only their Y. Result is `stacked`, with
%   those bound, or clash(Pairs): a box of height H is too low if all these
%   pairs of indices, I-J, share a column.
%
%   @throws symidl_timeout

stacking(Job, Places, H, Result) :-
    findall(Pair, sharing(Places, Pair), Pairs),
    length(Places, Count),
    Bounds is 2*Count,
    phrase(( bounds(Places, 1, H), pairs(Pairs, Bounds, Booleans, Guards) ), Items),
    maplist(arg(1), Guards, Assumptions),
    solver_options(Job, Options),
    job_deadline(Job, Deadline),
    cdcl_new(Options, Engine),
    cdcl_add(Engine, [variables(Booleans, Count)|Items], Deadline),
    tally(Job, [stackings-1]),
    decided(Job, cdcl_check(Engine, Assumptions, Deadline), cdcl_statistics(Engine), Answer),
    result(Answer, Places, Guards, Result).

sharing(Places, pair(I, HeightI, J, HeightJ)) :-
    nth1(J, Places, at(XJ, _, WidthJ, HeightJ)),
    nth1(I, Places, at(XI, _, WidthI, HeightI)),
    I < J,
    XI < XJ + WidthJ,
    XJ < XI + WidthI.

bounds([], _, _) -->
    [].
bounds([at(_, _, _, Height)|Places], I, H) -->
    { Floor is 2*I - 1,
      Ceiling is 2*I,
      Highest is H - Height,
      Next is I + 1
    },
    difference(Floor, 0, I, 0, OnFloor),
    difference(Ceiling, I, 0, Highest, UnderCeiling),
    [clause([OnFloor]), clause([UnderCeiling])],
    bounds(Places, Next, H).

pairs([], Last, Last, []) -->
    [].
pairs([pair(I, HeightI, J, HeightJ)|Pairs], Last0, Last, [Shared-(I-J)|Guards]) -->
    { Guard is Last0 + 1,
      First is Last0 + 2,
      Second is Last0 + 3,
      literal(Guard, true, Shared),
      negation(Shared, Apart)
    },
    difference(First, I, J, -HeightI, Below),
    difference(Second, J, I, -HeightJ, Above),
    [clause([Apart, Below, Above]), phase(Below)],
    pairs(Pairs, Second, Last, Guards).

difference(Variable, X, Y, Bound, Literal) -->
    { C is Bound,
      literal(Variable, true, Literal)
    },
    [atom(Variable, X, Y, C)].

result(sat(model(_, Integers)), Places, _, stacked) :-
    foldl(read_y(Integers), Places, 1, _).
result(unsat(Core), _, Guards, clash(Pairs)) :-
    maplist(guarded(Guards), Core, Pairs).

read_y(Integers, at(_, Y, _, _), I, Next) :-
    arg(I, Integers, Y),
    Next is I + 1.

guarded(Guards, Literal, Pair) :-
    memberchk(Literal-Pair, Guards).

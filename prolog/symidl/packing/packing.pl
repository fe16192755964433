:- module(symidl_packing,
          [ pack/5,                     % +Pieces, +W, +H, +Options, -Outcome
            least_box/3,                % +Pieces, :Options, -Outcome
            technique/3                 % ?Name, ?Default, ?Help
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error), [domain_error/2, must_be/2, type_error/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module('../support/support', [limit/2, must_be_options/2, option_value/3]).
:- use_module('../formula/formula', [refuse/4]).
:- use_module(fit).
:- use_module(job).
:- use_module(least).
:- use_module(pieces).
:- use_module(published).
:- use_module(small_last, [within_reach/1]).

/** <module> Rectangle packing

Pieces are squares(N), the squares of sides 1 to N, or a list of Width-Height.
An outcome is packing(Result, W, H, Places, Statistics):

  - Result is `sat`, `unsat` or unknown(Reason).
  - Places has at(X, Y, Width, Height) for each piece, in the order given, with
    X, Y its lower left corner. It is empty if there is no packing.
  - Statistics are Name-Number pairs.

Options:

  - strategy(Strategy): `cdcl`, the default, with the techniques of job.pl; or
    `core`, `learn` or `sym`, the paper's engine on the paper's model.
  - timeout(Seconds)
  - workers(N) and seed(K): see race.pl.
  - news(Goal): call(Goal, [W, H], [Result, Rows]) succeeds if that box has been
    decided elsewhere. Rows has [X, Y, Width, Height] for each piece.
  - rotate(Bool): a piece may be turned by a right angle.
  - plain(true): `cdcl` on bounds and non-overlap, with no technique unless named.
  - Technique(Bool), for each of technique/3, and the options of the engines.

Outside the search in projection.pl, `unsat` is a value and never a failure. So
a slip that makes a step fail raises an error, and cannot pass for a refutation.
*/

:- meta_predicate least_box(+, :, -).

%!  pack(+Pieces, +W, +H, +Options, -Outcome) is det.
%
%   Packs Pieces into a box of width W and height H.

pack(Given, W, H, Options, packing(Result, W, H, Places, Statistics)) :-
    must_be(positive_integer, W),
    must_be(positive_integer, H),
    must_be_options(pack, Options),
    problem(Given, Options, Problem),
    answer(placed(Problem, W, H, Found), Result),
    ( Result == sat -> Places = Found ; Places = [] ),
    problem_statistics(Problem, Statistics).

%!  least_box(+Pieces, :Options, -Outcome) is det.
%
%   Finds the box of least area. Result is `sat` once that is proved. With
%   unknown(Reason), the outcome has the best packing found. More options:
%
%     - shape(square): the least square box.
%     - width(W): the least height of a strip. Result is `unsat`, with a height
%       of 0, if a piece is too wide for it.
%     - on_best(Closure): called as call(Closure, W, H, Places) for each better
%       packing.
%     - on_progress(Closure): called as call(Closure, W, H, Status) for each
%       box tried, with `trying` and then with `sat` or `unsat`.

least_box(Given, Module:Options, packing(Result, W, H, Places, Statistics)) :-
    problem(Given, Options, Problem),
    Problem = problem(Job, _, Pieces),
    ( Pieces == [] -> domain_error(non_empty_list, Given) ; true ),
    shape(Options, Shape),
    option(on_progress(OnProgress), Options, symidl_packing:quiet),
    option(on_best(OnBest), Options, symidl_packing:quiet),
    (   usable(Shape, Pieces, Usable)
    ->  Best = best(none),
        Try = reported(Module:OnProgress, Problem),
        answer(least(Shape, Job, Usable, Try, found(Module:OnBest), Best), Result),
        arg(1, Best, box(W, H, Places))
    ;   Shape = strip(W),
        Result = unsat,
        H = 0,
        Places = []
    ),
    problem_statistics(Problem, Statistics).

shape(Options, Shape) :-
    option_value(shape, Options, Given),
    option_value(width, Options, Width),
    (   Width == none
    ->  Shape = Given
    ;   Given == square
    ->  throw(error(domain_error(packing_option, width(Width)),
                    context(_, "the least square is searched for, so it takes no width")))
    ;   Shape = strip(Width)
    ).

usable(Shape, Pieces, Usable) :-
    (   Shape = strip(W)
    ->  total_area(Pieces, NoSideIsLonger),
        fitting(Pieces, W, NoSideIsLonger, Usable)
    ;   Usable = Pieces
    ).

:- public quiet/3, found/2.

quiet(_, _, _).

found(Closure, box(W, H, Places)) :-
    ignore(call(Closure, W, H, Places)).

%   findall/3 frees the pieces, and the search's memory, for the next box.

reported(Closure, Problem, W, H, Places, Result) :-
    ignore(call(Closure, W, H, trying)),
    findall(Found-Answer, must_succeed(placed(Problem, W, H, Found, Answer)), [Places-Result]),
    ignore(call(Closure, W, H, Result)).

problem(Given, Options, problem(Job, Given, Pieces)) :-
    new_job(Options, Job),
    sizes(Given, Sizes),
    option(rotate(Rotate), Options, false),
    pieces(Sizes, Rotate, Pieces).

sizes(Given, Sizes) :-
    must_be(nonvar, Given),
    (   Given = squares(N)
    ->  must_be(positive_integer, N),
        few_enough(N, Given),
        findall(Side-Side, between(1, N, Side), Sizes)
    ;   is_list(Given)
    ->  length(Given, Count),
        few_enough(Count, Given),
        maplist(must_be_size, Given),
        Sizes = Given
    ;   type_error('squares(N) or a list of Width-Height', Given)
    ).

few_enough(Count, Given) :-
    limit(pieces, Most),
    (   Count =< Most
    ->  true
    ;   refuse(Given, too_large, "there are more pieces than the limit of ~D", [Most])
    ).

must_be_size(Size) :-
    (   Size = W-H
    ->  must_be(positive_integer, W),
        must_be(positive_integer, H)
    ;   type_error('Width-Height', Size)
    ).

problem_statistics(problem(Job, _, _), Statistics) :-
    job_statistics(Job, Statistics).

placed(problem(Job, Given, Pieces), W, H, Places, Result) :-
    maplist(piece_place, Pieces, Places),
    (   Given = squares(N),
        \+ job_strategy(Job, cdcl)
    ->  within_reach(Pieces),
        published_model(Job, N, W, H, Places, Result)
    ;   catch(( listen_for_box(Job, W, H), fit(Job, Pieces, W, H, Result) ),
              symidl_decided(Result, Rows),
              ( Result == sat -> maplist(row_place, Rows, Places) ; true ))
    ).

row_place([X, Y, Width, Height], at(X, Y, Width, Height)).

:- meta_predicate answer(1, -).

answer(Goal, Result) :-
    catch(must_succeed(call(Goal, Result)), Error, undecided(Error, Result)).

undecided(Error, unknown(Reason)) :-
    (   reason(Error, Found)
    ->  Reason = Found
    ;   throw(Error)
    ).

reason(symidl_timeout, timeout).
reason(error(symidl_unknown(Reason), _), Reason).
reason(error(resource_error(_), _), memory).

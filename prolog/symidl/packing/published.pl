:- module(symidl_packing_published,
          [ published_model/5           % +Job, +N, +W, +H, ?Places
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3]).
:- use_module('../paper/engine').
:- use_module(job).
:- use_module(squares).

/** <module> The paper's experiment: its model on its engine, and nothing else

No bound or simplification comes first, so the counts are those of Table 1.
*/

%!  published_model(+Job, +N, +W, +H, ?Places) is semidet.
%
%   Binds the Places of the squares 1..N, or fails if they do not fit.
%
%   @throws error(symidl_unknown(Reason), _)

published_model(Job, N, W, H, Places) :-
    squares_problem(N, W, H, Items),
    job_strategy(Job, Strategy),
    job_deadline(Job, Deadline),
    solver_options(Job, Given),
    (   Strategy == sym
    ->  squares_hook(N, W, H, Hook),
        append(Given, [hook(Hook)], Options)
    ;   Options = Given
    ),
    paper_solve(Items, [strategy(Strategy), deadline(Deadline)|Options], Result, Statistics),
    decided(Job, =(Result), =(Statistics), Answer),
    Answer = sat(model(_, Integers)),
    foldl(square_place(N, Integers), Places, 1, _).

square_place(N, Integers, at(X, Y, Side, Side), Side, Next) :-
    arg(Side, Integers, X),
    Vertical is N + Side,
    arg(Vertical, Integers, Y),
    Next is Side + 1.

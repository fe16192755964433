:- module(symidl_minimisation,
          [ minimisation/3              % +Run, +Start, -Outcome
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../support/support').
:- use_module(check).
:- use_module(core_guided).
:- use_module(cores).
:- use_module(news).
:- use_module(objective).
:- use_module(open_objective).
:- use_module(run).
:- use_module(scopes).
:- use_module(small_model).
:- use_module(solver_state).

/** <module> Closing the gap between the best model and the bound

The exact search asks for a model at or below a target, as an assumption, so the
engine keeps what it learns and no constraint is left behind:

  - `bisection` aims at the middle of the gap.
  - `descent` asks for just a little better, which tends to need one refutation
    only. While the answers keep coming it asks for twice as much, so that a
    huge range takes a logarithmic number of steps.

Other searches, the _heuristics_, take turns with it. A turn is measured in
propagated literals, or as much other work, and grows by a quarter each round.
*/

%   The hook symidl_solver:heuristic(+Run, -Turn) makes a search that suits Run.
%   call(Turn, Budget) gives it a turn, in which it may offer models and bounds.
%   Before there is any model, Budget is 0.

:- multifile symidl_solver:heuristic/2.

%   Without a bound on its values, a target past this many bits is given up.

most_bits(100_000).

%!  minimisation(+Run, +Start, -Outcome) is det.
%
%   Start is a model of the run's assumptions, or `none`. Outcome is
%   optimal(Least), `unbounded`, `infeasible` or unknown(Reason).

minimisation(Run, Start, Outcome) :-
    run(solver, Run, Solver),
    run(objective, Run, Objective),
    objective_range(Solver, Objective, Least-_),
    set_run(bound, Run, Least),
    heuristics(Run, Turns),
    ( Start == none -> true ; offer_model(Run, Start) ),
    first_model(Run, Turns, Answer),
    (   Answer = sat(Model)
    ->  note_answer(Solver, Answer, _),
        run(best, Run, Best),
        (   lacks_bounds(Solver, Objective, Best)
        ->  minimise_open(Run, Model, Outcome)
        ;   from_a_model(Run, Turns, Outcome)
        )
    ;   note_answer(Solver, Answer, Verdict),
        ( Verdict == unsat -> Outcome = infeasible ; Outcome = Verdict )
    ).

heuristics(Run, Turns) :-
    run(solver, Run, Solver),
    (   solver(strategy, Solver, cdcl)
    ->  foldl(heuristic(Run), [symidl_solver:heuristic, core_guided], Turns, [])
    ;   Turns = []
    ).

heuristic(Run, Make) -->
    ( { call(Make, Run, Turn) } -> [Turn] ; [] ).

first_model(Run, Turns, Answer) :-
    try_hints(Run),
    ( run(model, Run, none) -> take_turns(Turns, Run, 0) ; true ),
    run(model, Run, Known),
    (   Known == none
    ->  attempt(Run, [], 0, Answer),
        ( Answer = sat(Model) -> offer_model(Run, Model) ; true )
    ;   Answer = sat(Known)
    ).

%   A heuristic knows nothing of hints, and the engine may decide other things before
%   it comes to a phase. So first there is a short search with every hint true.

try_hints(Run) :-
    (   run(model, Run, none),
        run(solver, Run, Solver),
        solver(strategy, Solver, cdcl),
        run_problem(Run, _, _, Conjuncts, _),
        findall(Ref, ( member(hint(Hint), Conjuncts), hinted(Hint, Ref) ), Refs),
        Refs \== []
    ->  length(Refs, Count),
        Budget is 20_000 + 200*Count,
        attempt(Run, [near-Refs], Budget, Answer),
        ( Answer = sat(Model) -> offer_model(Run, Model) ; true )
    ;   true
    ).

hinted(phase(Ref), Ref).
hinted(order(Refs), Ref) :-
    member(Ref, Refs).

take_turns([], _, _).
take_turns([Turn|Turns], Run, Budget) :-
    (   is_closed(Run)
    ->  true
    ;   call(Turn, Budget)
    ->  take_turns(Turns, Run, Budget)
    ;   unexpected_failure(Turn)
    ).

%   Where no bound is known, one check below the small-model bound tells
%   whether there is a least value.

from_a_model(Run, Turns, Outcome) :-
    root_bound(Run),
    (   run(bound, Run, none)
    ->  run(best, Run, Best),
        (   catch(small_model_bound(Run, Floor), symidl_timeout, fail)
        ->  (   Floor == none
            ->  plunge(Run, 1, Answer)
            ;   Beyond is min(Floor, Best - 1) - 1,
                probe(Run, Beyond, Answer)
            )
        ;   Answer = unknown(timeout)
        )
    ;   Answer = unsat([])
    ),
    (   Answer = unsat(_)
    ->  run_together(Run, rounds(Run, Turns, 4000), Outcome)
    ;   Answer = sat(_)
    ->  Outcome = unbounded
    ;   Outcome = Answer
    ).

%   A bound from so far below says nothing to the user.

probe(Run, Target, Answer) :-
    reach(Run, Target, 0, Answer),
    (   Answer = unsat(_)
    ->  Bound is Target + 1,
        set_run(bound, Run, Bound),
        root_bound(Run)
    ;   true
    ).

%   With products of unbounded terms there is no small-model bound. Steps that
%   grow by squaring either meet a refutation, or show nothing.

plunge(Run, Step, Answer) :-
    most_bits(Bits),
    (   Step >> Bits > 0
    ->  Answer = unknown(incomplete)
    ;   run(best, Run, Best),
        Target is Best - Step,
        probe(Run, Target, Found),
        (   Found = sat(Model)
        ->  ( Step >> 64 > 0 -> true ; offer_model(Run, Model) ),
            Longer is (Step + 1)**2,
            plunge(Run, Longer, Answer)
        ;   Answer = Found
        )
    ).

root_bound(Run) :-
    run(solver, Run, Solver),
    run(objective, Run, Objective),
    propagated_bound(Solver, Objective, Bound),
    offer_bound(Run, Bound).

rounds(Run, Turns, Budget, Outcome) :-
    (   Turns == [],
        run(sharing, Run, none)
    ->  narrow(Run, 0, Answer)
    ;   take_news(Run),
        take_turns(Turns, Run, Budget),
        narrow(Run, Budget, Answer)
    ),
    (   Answer == closed
    ->  run(best, Run, Best),
        Outcome = optimal(Best)
    ;   Answer == unknown(budget)
    ->  Longer is Budget + Budget // 4,
        rounds(Run, Turns, Longer, Outcome)
    ;   Outcome = Answer
    ).

narrow(Run, Budget, Outcome) :-
    take_news(Run),
    (   is_closed(Run)
    ->  Outcome = closed
    ;   own_search(Run, Search),
        run(best, Run, Best),
        run(bound, Run, Bound),
        run(wins, Run, Wins),
        target(Search, Bound, Best, Wins, Target),
        reach(Run, Target, Budget, Answer),
        (   Answer = sat(Model)
        ->  offer_model(Run, Model),
            Recent is Wins + 1
        ;   Answer = unsat(_)
        ->  Higher is Target + 1,
            offer_bound(Run, Higher),
            Recent is max(0, Wins - 2)
        ;   Recent = 0
        ),
        set_run(wins, Run, Recent),
        (   Answer = unknown(_)
        ->  Outcome = Answer
        ;   root_bound(Run),
            narrow(Run, Budget, Outcome)
        )
    ).

%   Every third worker searches the other way.

own_search(Run, Search) :-
    run(search, Run, Given),
    run(worker, Run, Worker),
    (   integer(Worker),
        Worker mod 3 =:= 2
    ->  ( Given == descent -> Search = bisection ; Search = descent )
    ;   Search = Given
    ).

%   The small-model bound may lie hundreds of halvings below the optimum.

target(bisection, Bound, Best, _, Target) :-
    Target is max((Bound + Best - 1) div 2, Best - ((1 + abs(Best)) << 16)).
target(descent, Bound, Best, Wins, Target) :-
    target(bisection, Bound, Best, Wins, Middle),
    Target is max(Middle, Best - (1 << max(0, Wins - 2))).

%   The paper's engine needs bounds that the objective lacks. They are derived
%   in a scope of their own.

minimise_open(Run, Model, Outcome) :-
    run(solver, Run, Solver),
    run(objective, Run, Objective),
    open_group(Solver, scope),
    derive_bounds(Solver, Objective, Model, minimise_part(Run), Status),
    set_solver(model, Solver, Model),
    (   Status == bounded
    ->  objective_range(Solver, Objective, Least-_),
        offer_bound(Run, Least),
        from_a_model(Run, [], Outcome)
    ;   Outcome = Status
    ),
    close_scope(Solver).

minimise_part(Whole, Objective, Extra, Outcome) :-
    run(solver, Whole, Solver),
    run(deadline, Whole, Deadline),
    run(assumed, Whole, Assumed),
    append(Assumed, Extra, All),
    start_run([ solver-Solver, deadline-Deadline, assumed-All, search-bisection,
                objective-Objective, observer-none
              ], Part),
    minimisation(Part, none, Outcome).

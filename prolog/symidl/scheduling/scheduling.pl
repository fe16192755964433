:- module(symidl_scheduling, []).
:- use_module(library(apply), [exclude/3, foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../encode/encode').
:- use_module('../formula/formula').
:- use_module('../solver/solver').
:- use_module('../support/support').
:- use_module(annealing).
:- use_module(dispatch).
:- use_module(intervals).
:- use_module(meter).
:- use_module(neighbourhoods).
:- use_module(project).
:- use_module(sequences, [suits_sequences/2]).
:- use_module(tabu).

/** <module> Searches that know about schedules

When a model has machines or cumulative constraints, these take turns with the
exact search of any minimisation (solver/minimisation.pl):

  | intervals.pl, activities.pl, project.pl | the model, read as a project |
  | serial.pl, dispatch.pl | a first schedule |
  | sequences.pl, tabu.pl  | local search on the critical path, for shops |
  | annealing.pl           | local search on the order of activities, for other projects |
  | neighbourhoods.pl      | large neighbourhood search, for any model |
  | meter.pl               | the work and the time that a local search has left |

They prove nothing. A schedule counts only once the engine has made a model of it,
so whatever else the user has asserted holds. If the engine keeps rejecting their
schedules, the local searches give way to the neighbourhoods.

Of several workers, those with even numbers mostly search locally, and the others
mostly exactly, unless the problem is too large for that.
*/

:- record(state,
          [ run,
            generator,
            worker,             % for which the generator was set
            size,               % how many intervals there are
            movable,            % how many activities, or else intervals, have a variable start
            project,            % or `none`
            search,             % `none`, tabu(Search) or annealing(Search)
            value,              % the least cost that it knows
            neighbourhoods,
            rejections,         % of its schedules, since the last that was accepted
            idle,               % turns since it last improved on the best model
            check_time,         % seconds that the engine took for the last schedule
            probed              % whether the first lower bounds have been tried
          ]).

most_rejections(3).

:- multifile symidl_solver:heuristic/2.

symidl_solver:heuristic(Run, symidl_scheduling:turn(State)) :-
    run(deadline, Run, Deadline),
    \+ expired(Deadline),
    run_problem(Run, Graph, Bounds, Conjuncts, Form),
    model_intervals(Graph, Conjuncts, Resources, Intervals),
    length(Intervals, Size),
    Size > 2,
    run_generator(Run, Generator),
    (   \+ expired(Deadline),
        model_project(Graph, Bounds, Conjuncts, Form, Resources-Intervals, Project)
    ->  project(order, Project, Movable)
    ;   Project = none,
        exclude(has_constant_start, Intervals, Movable)
    ),
    length(Movable, Count),
    new_neighbourhoods(Graph, Intervals, Generator, Neighbourhoods),
    new_state([ run-Run, generator-Generator, worker-none, size-Size, project-Project, search-none,
                value-none, neighbourhoods-Neighbourhoods, rejections-0, idle-0, check_time-0,
                probed-false, movable-Count
              ], State).

has_constant_start(interval(0-_, _, _, _)).

:- public turn/2.

turn(State, Budget) :-
    state(run, State, Run),
    state(project, State, Project),
    (   Project \== none,
        state(search, State, none),
        run(deadline, Run, Deadline),
        dispatched(Project, Deadline, Schedule)
    ->  start_search(State, Schedule),
        submit(State, Schedule)
    ;   true
    ),
    (   Budget =:= 0
    ->  find_feasible(State, 20)
    ;   run(best, Run, Before),
        part_ways(State),
        probe_bounds(State, Budget),
        share(State, Budget, Work),
        (   has_local_search(State)
        ->  catch_up(State),
            local_search(State, Work)
        ;   state(neighbourhoods, State, Neighbourhoods),
            search_neighbourhoods(Neighbourhoods, Run, Work)
        ),
        state(idle, State, Idle0),
        ( run(best, Run, Before) -> Idle is Idle0 + 1 ; Idle = 0 ),
        set_state(idle, State, Idle)
    ).

%   Workers start with copies of one generator, so each skips its own count of numbers.

part_ways(State) :-
    state(run, State, Run),
    run(worker, Run, Worker),
    (   state(worker, State, Worker)
    ->  true
    ;   set_state(worker, State, Worker),
        state(generator, State, Generator),
        Skipped is 101*(Worker mod 4096),
        forall(between(1, Skipped, _), random_below(Generator, 2, _))
    ).

has_local_search(State) :-
    \+ state(search, State, none),
    state(rejections, State, Rejections),
    most_rejections(Most),
    Rejections < Most.

start_search(State, Schedule) :-
    state(project, State, Project),
    state(generator, State, Generator),
    (   suits_sequences(Project, Schedule)
    ->  new_tabu(Project, Schedule, Generator, Own),
        Search = tabu(Own)
    ;   new_annealing(Project, Schedule, Generator, Own),
        Search = annealing(Own)
    ),
    set_state(search, State, Search),
    arg(1, Schedule, Value),
    set_state(value, State, Value).

%   A first schedule that misses deadlines gets a short search, before the engine
%   is left to find one or to show that there is none.

find_feasible(State, Stints) :-
    (   Stints > 0,
        has_local_search(State),
        state(value, State, Late-_),
        Late > 0
    ->  local_search(State, 1000),
        Fewer is Stints - 1,
        find_feasible(State, Fewer)
    ;   true
    ).

%   The more there is to move, the less the exact search can do with its turn. While
%   nothing improves, the proof gets more of the time.

share(State, Budget, Work) :-
    state(movable, State, Count),
    state(idle, State, Idle),
    state(worker, State, Worker),
    (   Worker == none
    ->  Ratio is max(max(0.25, (Count/150)**2), max(1, (Count/60)**2)*0.8**Idle)
    ;   Worker mod 2 =:= 0
    ->  Ratio is max(max(1, (Count/50)**2), 8*0.9**Idle)
    ;   Ratio is max(0.1, (Count/150)**2)
    ),
    Work is truncate(Budget*min(20, Ratio)).

%   The engine checks the best schedule at least once a second or so, and in time
%   for the deadline.

local_search(State, Work) :-
    state(run, State, Run),
    run(deadline, Run, Deadline),
    state(check_time, State, Seconds),
    ( Deadline == none -> Early = none ; Early = Deadline - 2*Seconds - 0.02 ),
    take_news(Run),
    (   ( Work =< 0 ; is_closed(Run) ; expired(Early) )
    ->  true
    ;   Stint is min(Work, 40_000),
        state(movable, State, Movable),
        new_meter(Stint, Movable, Early, Meter),
        state(search, State, Search),
        (   Search = tabu(Own)
        ->  tabu_search(Own, Meter, Schedule)
        ;   Search = annealing(Own),
            anneal(Own, Meter, Schedule)
        ),
        arg(1, Schedule, Value),
        state(value, State, Known),
        (   Value @< Known
        ->  set_state(value, State, Value),
            submit(State, Schedule)
        ;   true
        ),
        work_left(Meter, Unspent),
        Left is Work - Stint + min(0, Unspent),
        local_search(State, Left)
    ).

submit(State, schedule(Late-Cost, Ends, Modes)) :-
    state(run, State, Run),
    run(best, Run, Best),
    (   Late =:= 0,
        ( Best == none ; Cost < Best )
    ->  state(project, State, project(Activities, Order, _, _, _, _, _)),
        foldl(pinned(Activities, Ends, Modes), Order, Parts, []),
        state(size, State, Size),
        Budget is 20_000 + 200*Size,
        get_time(Began),
        reach_near(Run, Cost, Parts, Budget, Answer),
        state(rejections, State, Earlier),
        (   Answer = sat(Model)
        ->  offer_model(Run, Model),
            Rejections = 0
        ;   Rejections is Earlier + 1
        ),
        set_state(rejections, State, Rejections),
        get_time(Ended),
        Seconds is Ended - Began,
        set_state(check_time, State, Seconds)
    ;   true
    ).

pinned(Activities, Ends, Modes, Number) -->
    { arg(Number, Modes, mode(Present, Duration, Seats, Load)) },
    (   { Seats == [], Load =:= 0 }
    ->  []
    ;   { arg(Number, Activities, Activity),
          activity(start, Activity, Term-Offset),
          arg(Number, Ends, End),
          Value is End - Duration - Offset
        },
        [range(Term, Value, Value), Present]
    ).

%   If the exact search has found something better, the local search goes on from
%   there.

catch_up(State) :-
    state(run, State, Run),
    run(best, Run, Best),
    state(value, State, Value),
    (   0-Best @< Value,
        state(project, State, Project),
        run(model, Run, Model),
        model_schedule(Project, Model, Best, Schedule)
    ->  start_search(State, Schedule)
    ;   true
    ).

model_schedule(project(Activities, _, _, _, _, _, _), Model, Cost, schedule(0-Cost, Ends, Modes)) :-
    Activities =.. [_|List],
    foldl(model_end(Model), List, Pairs, []),
    pairs_keys_values(Pairs, EndList, ModeList),
    Ends =.. [ends|EndList],
    Modes =.. [modes|ModeList].

model_end(Model, activity(Term-Offset, Choices, _, _, _, _, _)) -->
    { once(( member(Mode, Choices),
             arg(1, Mode, Present),
             holds_in(Model, Present)
           )),
      origin_value(Model, Term, Value),
      arg(2, Mode, Duration),
      End is Value + Offset + Duration
    },
    [End-Mode].

%   Propagation alone often refutes a makespan below some machine's work. So the
%   bound starts there, and gallops up while refutations come cheaply. Later turns
%   aim a little above it, with a part of their budget.

probe_bounds(State, Budget) :-
    state(run, State, Run),
    (   state(probed, State, false)
    ->  set_state(probed, State, true),
        state(project, State, Project),
        run(bound, Run, Known),
        (   Project \== none,
            machine_bound(Project, Guess),
            Guess > Known
        ->  Target is Guess - 1,
            probe(Run, Target, 1)
        ;   true
        ),
        gallop(Run, 1)
    ;   state(idle, State, Idle),
        Idle mod 2 =:= 1
    ->  run(bound, Run, Bound),
        run(best, Run, Best),
        Target is Bound + (Best - Bound) // 4,
        Part is Budget // 4,
        probe(Run, Target, Part)
    ;   true
    ).

gallop(Run, Step) :-
    run(bound, Run, Bound),
    Target is Bound + Step - 1,
    probe(Run, Target, 1),
    (   ( run(bound, Run, Bound) ; is_closed(Run) )
    ->  true
    ;   Longer is 4*Step,
        gallop(Run, Longer)
    ).

probe(Run, Wanted, Budget) :-
    (   is_closed(Run)
    ->  true
    ;   run(best, Run, Best),
        Target is min(Wanted, Best - 1),
        reach(Run, Target, Budget, Answer),
        (   Answer = unsat(_)
        ->  Bound is Target + 1,
            offer_bound(Run, Bound)
        ;   Answer = sat(Model)
        ->  offer_model(Run, Model)
        ;   true
        )
    ).

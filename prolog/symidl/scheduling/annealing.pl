:- module(symidl_annealing,
          [ new_annealing/4,            % +Project, +Schedule, +Generator, -Search
            anneal/3                    % +Search, +Meter, -Best
          ]).
:- use_module('../support/support').
:- use_module(meter).
:- use_module(project).
:- use_module(serial).
:- set_prolog_flag(optimise, true).

/** <module> Simulated annealing on the order of activities

This suits any project: pools, breaks, deadlines, and costs other than a makespan.
A step moves an activity to another place between its predecessors and its
successors, and makes the schedule of that order. For a makespan it moves a few, and
justifies the schedule. A step that costs more is taken by chance, less often as the
temperature falls. When that is low, it starts again from the best, for longer.
*/

:- record(search,
          [ project,
            generator,
            count,              % of the activities in an order
            reversible,
            order,
            cost,               % Late-Cost of its schedule
            best,               % the best schedule
            step,               % of this cooling
            steps,              % that it lasts
            price               % of a step (see meter.pl)
          ]).

heat(15).                               % the first temperature, in percent of an activity's cost
most_moves(3).

%!  new_annealing(+Project, +Schedule, +Generator, -Search) is det.

new_annealing(Project, Schedule, Generator, Search) :-
    schedule_order(Project, Schedule, Order),
    length(Order, Count),
    project_size(Project, Size),
    (   is_reversible(Project)
    ->  Reversible = true,
        Price = Size
    ;   Reversible = false,
        Price is 1 + Size // 4
    ),
    arg(1, Schedule, Cost),
    Steps is 20*Count,
    new_search([ project-Project, generator-Generator, count-Count, reversible-Reversible,
                 order-Order, cost-Cost, best-Schedule, step-0, steps-Steps, price-Price
               ], Search).

%!  anneal(+Search, +Meter, -Best) is det.
%
%   Goes on for as long as Meter allows. Best is the best schedule yet.

anneal(Search, Meter, Best) :-
    (   may_go_on(Meter),
        \+ search(count, Search, 0)
    ->  cool(Search, Temperature),
        ignore(step(Search, Temperature, Meter)),
        search(price, Search, Price),
        spend(Meter, Price),
        anneal(Search, Meter, Best)
    ;   search(best, Search, Best)
    ).

cool(Search, Temperature) :-
    Search = search(Project, _, Count, _, _, _, Best, Step, Steps, _),
    Best = schedule(Least, _, _),
    (   Step < Steps
    ->  Next is Step + 1,
        set_search(step, Search, Next)
    ;   schedule_order(Project, Best, Order),
        set_search(order, Search, Order),
        set_search(cost, Search, Least),
        set_search(step, Search, 0),
        Longer is Steps + Steps // 2,
        set_search(steps, Search, Longer)
    ),
    Least = _-Cost,
    heat(Heat),
    Temperature is Heat*max(1, abs(Cost))*(Steps - Step)**2 // (Count*Steps**2 // 100).

%   Temperature is in ten-thousandths of the cost's unit. The limit is drawn
%   first, so that a schedule can be given up half-made.

step(Search, Temperature, Meter) :-
    Search = search(Project, Generator, _, Reversible, Order0, Late-Cost, Best, _, _, _),
    random_below(Generator, 1000, Chance),
    Allowed is Cost + Temperature*truncate(-1000*log((Chance + 1)/1000.0)) // 10_000_000,
    (   Reversible == true
    ->  most_moves(Most),
        random_below(Generator, Most, More),
        moves(More, Search, Order0, Order1),
        serial_schedule(Project, Order1, none, Meter, Rough),
        justified(Project, Rough, Meter, Schedule),
        arg(1, Schedule, Found),
        Found @=< Late-Allowed,
        schedule_order(Project, Schedule, Order)
    ;   moves(0, Search, Order0, Order),
        Order \== Order0,
        serial_schedule(Project, Order, Late-Allowed, Meter, Schedule),
        arg(1, Schedule, Found),
        Found @=< Late-Allowed
    ),
    set_search(order, Search, Order),
    set_search(cost, Search, Found),
    arg(1, Best, Least),
    ( Found @< Least -> set_search(best, Search, Schedule) ; true ).

moves(More, Search, Order0, Order) :-
    Search = search(Project, Generator, Count, _, _, _, _, _, _, _),
    random_below(Generator, Count, Position),
    split_at(Position, Order0, [], Before, [Number|After]),
    project(activities, Project, Activities),
    functor(Activities, _, Size),
    functor(Blocking, blocking, Size),
    random_below(Generator, Count, Reach),
    random_below(Generator, Reach + 1, Distance),
    random_below(Generator, 2, Direction),
    (   Direction =:= 0
    ->  add_blocking(Number, Activities, 6, Blocking),
        carried(After, Distance, Activities, 6, Blocking, [Number], Moved),
        unwind(Before, Moved, Order1)
    ;   add_blocking(Number, Activities, 5, Blocking),
        carried(Before, Distance, Activities, 5, Blocking, [Number], Moved),
        unwind(Moved, After, Order1)
    ),
    (   More =:= 0
    ->  Order = Order1
    ;   Fewer is More - 1,
        moves(Fewer, Search, Order1, Order)
    ).

split_at(Position, [First|Rest], Before0, Before, After) :-
    (   Position =:= 0
    ->  Before-After = Before0-[First|Rest]
    ;   Next is Position - 1,
        split_at(Next, Rest, [First|Before0], Before, After)
    ).

%   The moving activities pass Distance + 1 others. One that must not be passed
%   joins them, with those in its Field that then must not be either. The array
%   Blocking is bound at their numbers.

carried([], _, _, _, _, Moving, Order) :-
    unwind(Moving, [], Order).
carried([Number|Others], Distance, Activities, Field, Blocking, Moving, Order) :-
    (   Distance < 0
    ->  unwind(Moving, [Number|Others], Order)
    ;   arg(Number, Blocking, Mark),
        nonvar(Mark)
    ->  add_blocking(Number, Activities, Field, Blocking),
        carried(Others, Distance, Activities, Field, Blocking, [Number|Moving], Order)
    ;   Order = [Number|Rest],
        Nearer is Distance - 1,
        carried(Others, Nearer, Activities, Field, Blocking, Moving, Rest)
    ).

add_blocking(Number, Activities, Field, Blocking) :-
    arg(Number, Activities, Activity),
    arg(Field, Activity, Links),
    mark_all(Links, Blocking).

mark_all([], _).
mark_all([Number-_|Links], Marks) :-
    arg(Number, Marks, true),
    mark_all(Links, Marks).

unwind([], List, List).
unwind([First|Reversed], List0, List) :-
    unwind(Reversed, [First|List0], List).

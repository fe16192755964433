:- module(symidl_dispatch,
          [ dispatched/3,               % +Project, +Deadline, -Schedule
            machine_bound/2             % +Project, -Bound
          ]).
:- use_module(library(apply), [convlist/3, foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, max_list/2, member/2, min_list/2, reverse/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(meter).
:- use_module(project).
:- use_module(serial).
:- set_prolog_flag(optimise, true).

/** <module> A first schedule, by dispatching rules

With no resources to wait for, each activity has an earliest end, and a latest end
that keeps the deadlines and due dates after it. The rules order the activities by
these, and the best of their schedules is kept.
*/

%!  dispatched(+Project, +Deadline, -Schedule) is semidet.
%
%   Fails if Deadline comes before the first schedule.

dispatched(Project, Deadline, Schedule) :-
    new_meter(0, 0, Deadline, Meter),
    windows(Project, Windows),
    project(order, Project, Order),
    length(Order, Count),
    ( Count > 500 -> Rules = [latest_start] ; Rules = [latest_start, latest_end, earliest_end] ),
    convlist(by_rule(Project, Windows, Meter), Rules, Schedules),
    sort(1, @=<, Schedules, [First|_]),
    ( is_reversible(Project) -> compacted(Project, First, Meter, Schedule) ; Schedule = First ).

by_rule(Project, Windows, Meter, Rule, Schedule) :-
    ordered_by(Project, priority(Rule, Windows), Order),
    serial_schedule(Project, Order, none, Meter, Schedule).

priority(Rule, Windows, Number, Key) :-
    arg(Number, Windows, window(Duration, Earliest, Latest)),
    (   Rule == latest_start
    ->  Key is Latest - Duration
    ;   Rule == latest_end
    ->  Key = Latest
    ;   Key = Earliest
    ).

compacted(Project, Schedule0, Meter, Schedule) :-
    (   \+ is_overdue(Meter),
        justified(Project, Schedule0, Meter, Schedule1),
        arg(1, Schedule0, Before),
        arg(1, Schedule1, After),
        After @< Before
    ->  compacted(Project, Schedule1, Meter, Schedule)
    ;   Schedule = Schedule0
    ).

%   Windows has window(Duration, Earliest, Latest) for each activity. One that
%   costs something at any time is due at once.

windows(Project, Windows) :-
    Project = project(Activities, Order, Fixed, _, _, _, _),
    functor(Activities, _, Count),
    functor(Windows, windows, Count),
    append(Fixed, Order, Forward),
    foldl(earliest(Activities, Windows), Forward, 0, Horizon),
    reverse(Forward, Backward),
    maplist(latest(Activities, Windows, Horizon), Backward).

earliest(Activities, Windows, Number, Horizon0, Horizon) :-
    arg(Number, Activities, activity(_, Modes, Release, _, Predecessors, _, _)),
    maplist(arg(2), Modes, Durations),
    min_list(Durations, Duration),
    foldl(after(Windows), Predecessors, Release, Start),
    End is Start + Duration,
    arg(Number, Windows, window(Duration, End, _)),
    Horizon is max(Horizon0 + Duration, End).

after(Windows, Number-Lag, Start0, Start) :-
    arg(Number, Windows, window(_, End, _)),
    Start is max(Start0, End + Lag).

latest(Activities, Windows, Horizon, Number) :-
    arg(Number, Activities, activity(_, _, _, Deadline, _, Successors, Costs)),
    arg(Number, Windows, window(_, Earliest, Latest)),
    ( Deadline == none -> Limit = Horizon ; Limit is min(Deadline, Horizon) ),
    foldl(due(Earliest), Costs, Limit, Due),
    foldl(before(Windows), Successors, Due, Latest).

due(Earliest, Cost, Due0, Due) :-
    ( arg(2, Cost, Own) -> Due is min(Due0, Own) ; Due is min(Due0, Earliest) ).

before(Windows, Number-Lag, End0, End) :-
    arg(Number, Windows, window(Duration, _, Latest)),
    End is min(End0, Latest - Duration - Lag).

%!  machine_bound(+Project, -Bound) is semidet.
%
%   A guess at a lower bound on the makespan, for the engine to prove: a machine's
%   work, with the least time that must pass before it and after it.

machine_bound(Project, Bound) :-
    Project = project(Activities, _, _, _, _, Constant, Sink),
    Sink \== none,
    windows(Project, Windows),
    arg(Sink, Windows, window(_, Critical, _)),
    findall(Machine-load(Head, Duration, Tail),
            (   arg(Number, Activities, Activity),
                activity(modes, Activity, [mode(_, Duration, Seats, _)]),
                arg(Number, Windows, window(_, Earliest, Latest)),
                Head is Earliest - Duration,
                Tail is Critical - Latest,
                member(Machine-_, Seats)
            ),
            Loads),
    keysort(Loads, Sorted),
    group_pairs_by_key(Sorted, ByMachine),
    maplist(machine_span, ByMachine, Spans),
    max_list([Critical|Spans], Longest),
    Bound is Longest + Constant.

machine_span(_-[First|Loads], Span) :-
    foldl(joined, Loads, First, load(Head, Work, Tail)),
    Span is Head + Work + Tail.

joined(load(HeadA, WorkA, TailA), load(HeadB, WorkB, TailB), load(Head, Work, Tail)) :-
    Head is min(HeadA, HeadB),
    Work is WorkA + WorkB,
    Tail is min(TailA, TailB).

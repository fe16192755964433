:- module(symidl_serial,
          [ serial_schedule/5,          % +Project, +Order, +Limit, +Meter, -Schedule
            justified/4,                % +Project, +Schedule0, +Meter, -Schedule
            is_reversible/1,            % +Project
            ordered_by/3,               % +Project, :Priority, -Order
            schedule_order/3            % +Project, +Schedule, -Order
          ]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../support/support').
:- use_module(meter).
:- use_module(project).
:- set_prolog_flag(optimise, true).

/** <module> From an order of activities to a schedule

The serial generation scheme takes the activities in turn. Each starts as early as
its predecessors and those already placed allow, in a gap if one is long enough,
and in the mode that ends first.

A schedule(Late-Cost, Ends, Modes) has two arrays by activity. Late adds up the
time by which deadlines are missed, so the standard order of terms ranks schedules.

Both kinds of calendar list the latest time first, where most activities go. That
of a machine has busy(Start, End, Index) for each task. That of the pools has
Time-Free for each change of their packed capacities (activities.pl).
*/

%!  serial_schedule(+Project, +Order, +Limit, +Meter, -Schedule) is semidet.
%
%   Fails as soon as Late-Cost passes Limit, unless that is `none`. Meter pays for long
%   walks, and its deadline makes this fail too.

serial_schedule(Project, Order, Limit, Meter, schedule(Late-Cost, Ends, Modes)) :-
    Project = project(Activities, _, Fixed, _, _, Constant, _),
    workspace(Project, Meter, Space, Profile),
    Space = space(_, Ends, Modes, _, _, _, _),
    append(Fixed, Order, All),
    place_all(All, Activities, Space, Profile, Limit, 0, Late, Constant, Cost).

workspace(Project, Meter, Space, [none-Free]) :-
    Space = space(Activities, Ends, Modes, Calendars, Resources, Guards, Meter),
    Project = project(Activities, _, _, Resources, pools(Free, Guards), _, _),
    functor(Activities, _, Count),
    functor(Ends, ends, Count),
    functor(Modes, modes, Count),
    functor(Resources, _, Machines),
    array(Machines, same([]), Calendars).

place_all([], _, _, _, _, Late, Late, Cost, Cost).
place_all([Number|Order], Activities, Space, Profile0, Limit, Late0, Late, Cost0, Cost) :-
    arg(Number, Activities, Activity),
    Activity = activity(_, Modes, Release, Deadline, Predecessors, _, Costs),
    place(Number, Modes, Predecessors, Release, Space, Profile0, Profile, End),
    (   integer(Deadline),
        End > Deadline
    ->  Late1 is Late0 + End - Deadline
    ;   Late1 = Late0
    ),
    (   Costs == []
    ->  Cost1 = Cost0
    ;   costs(Costs, End, Cost0, Cost1),
        ( Limit == none -> true ; Late1-Cost1 @=< Limit )
    ),
    place_all(Order, Activities, Space, Profile, Limit, Late1, Late, Cost1, Cost).

costs([], _, Cost, Cost).
costs([First|Costs], End, Cost0, Cost) :-
    (   First = late(Weight, Due)
    ->  Cost1 is Cost0 + Weight*max(0, End - Due)
    ;   First = linear(Weight)
    ->  Cost1 is Cost0 + Weight*End
    ;   First = step(Weight, Due),
        ( End > Due -> Cost1 is Cost0 + Weight ; Cost1 = Cost0 )
    ),
    costs(Costs, End, Cost1, Cost).

place(Number, [First|Others], Predecessors, Release, Space, Profile0, Profile, End) :-
    Space = space(_, Ends, Modes, Calendars, _, _, _),
    ready(Predecessors, Ends, Release, Ready),
    mode_end(First, Ready, Space, Profile0, FirstEnd),
    (   Others == []
    ->  Mode = First,
        End = FirstEnd
    ;   soonest(Others, Ready, Space, Profile0, First, FirstEnd, Mode, End)
    ),
    arg(Number, Ends, EndSlot),
    EndSlot = End,
    arg(Number, Modes, ModeSlot),
    ModeSlot = Mode,
    Mode = mode(_, Duration, Seats, Load),
    Start is End - Duration,
    take_seats(Seats, Start, End, Calendars),
    (   Load == 0
    ->  Profile = Profile0
    ;   take_load(Profile0, Start, End, Load, Profile)
    ).

ready([], _, Ready, Ready).
ready([Number-Lag|Predecessors], Ends, Ready0, Ready) :-
    arg(Number, Ends, End),
    Ready1 is max(Ready0, End + Lag),
    ready(Predecessors, Ends, Ready1, Ready).

soonest([], _, _, _, Mode, End, Mode, End).
soonest([Next|Modes], Ready, Space, Profile, Mode0, End0, Mode, End) :-
    arg(2, Next, Duration),
    (   Ready + Duration =< End0,
        mode_end(Next, Ready, Space, Profile, Own),
        ( Own < End0 -> true ; Own =:= End0, arg(2, Mode0, Longer), Duration < Longer )
    ->  soonest(Modes, Ready, Space, Profile, Next, Own, Mode, End)
    ;   soonest(Modes, Ready, Space, Profile, Mode0, End0, Mode, End)
    ).

%   The calendars take turns to put the start off, until all agree.

mode_end(Mode, Ready, Space, Profile, End) :-
    Mode = mode(_, Duration, Seats, Load),
    (   Load == 0
    ->  First = Ready
    ;   Space = space(_, _, _, _, _, Guards, Meter),
        room(Profile, Ready, Duration, Load, Guards, none, none, First, 0, Length),
        walked(Meter, Length)
    ),
    free_seats(Seats, First, Duration, Space, Start),
    (   ( Start == First ; Load == 0, Seats = [_] )
    ->  End is Start + Duration
    ;   mode_end(Mode, Start, Space, Profile, End)
    ).

free_seats([], Start, _, _, Start).
free_seats([Machine-Index|Seats], Ready, Duration, Space, Start) :-
    Space = space(_, _, _, Calendars, Resources, _, Meter),
    arg(Machine, Calendars, Calendar),
    arg(Machine, Resources, Resource),
    Resource = machine(Times),
    gap(Calendar, Ready, Duration, Index, Times, none, none, First, 0, Length),
    walked(Meter, Length),
    free_seats(Seats, First, Duration, Space, Start).

%   Goes back in time, past Length entries. A task in the next gap must end by Limit.

gap([], Ready, Duration, _, _, Limit, Found, Start, Length, Length) :-
    ( ( Limit == none ; Ready + Duration =< Limit ) -> Start = Ready ; Start = Found ).
gap([busy(Begin, End, Other)|Earlier], Ready, Duration, Index, Times, Limit, Found0, Start,
    Length0, Length) :-
    setup_time(Times, Other, Index, Before),
    Candidate is max(Ready, End + Before),
    ( ( Limit == none ; Candidate + Duration =< Limit ) -> Found = Candidate ; Found = Found0 ),
    (   Ready + Duration > Begin
    ->  Start = Found,
        Length = Length0
    ;   setup_time(Times, Index, Other, After),
        Next is Begin - After,
        Length1 is Length0 + 1,
        gap(Earlier, Ready, Duration, Index, Times, Next, Found, Start, Length1, Length)
    ).

%   Goes back in time too. Limit is where the stretch with room ends, if it does.

room([Time-Free|Earlier], Ready, Duration, Load, Guards, Limit, Found0, Start, Length0, Length) :-
    Length1 is Length0 + 1,
    (   (Free - Load) /\ Guards =:= Guards
    ->  (   ( Time == none ; Time =< Ready )
        ->  ( ( Limit == none ; Ready + Duration =< Limit ) -> Start = Ready ; Start = Found0 ),
            Length = Length1
        ;   ( Limit == none ; Time + Duration =< Limit )
        ->  room(Earlier, Ready, Duration, Load, Guards, Limit, Time, Start, Length1, Length)
        ;   room(Earlier, Ready, Duration, Load, Guards, Limit, Found0, Start, Length1, Length)
        )
    ;   Ready + Duration > Time
    ->  Start = Found0,
        Length = Length1
    ;   room(Earlier, Ready, Duration, Load, Guards, Time, Found0, Start, Length1, Length)
    ).

take_seats([], _, _, _).
take_seats([Machine-Index|Seats], Start, End, Calendars) :-
    arg(Machine, Calendars, Calendar0),
    inserted(Calendar0, busy(Start, End, Index), End, Calendar),
    setarg(Machine, Calendars, Calendar),
    take_seats(Seats, Start, End, Calendars).

inserted(Calendar0, Busy, End, Calendar) :-
    (   Calendar0 = [Later|Earlier],
        Later = busy(Begin, Finish, _),
        Begin >= End,
        \+ arg(1, Busy, Finish)
    ->  Calendar = [Later|Rest],
        inserted(Earlier, Busy, End, Rest)
    ;   Calendar = [Busy|Calendar0]
    ).

take_load([Change|Earlier], Start, End, Load, Profile) :-
    Change = Time-Free,
    (   integer(Time),
        Time >= End
    ->  Profile = [Change|Rest],
        (   Time =:= End
        ->  lowered(Earlier, Start, Load, Rest)
        ;   take_load(Earlier, Start, End, Load, Rest)
        )
    ;   Profile = [End-Free|Rest],
        lowered([Change|Earlier], Start, Load, Rest)
    ).

lowered([Change|Earlier], Start, Load, Profile) :-
    Change = Time-Free,
    Left is Free - Load,
    (   integer(Time),
        Time >= Start
    ->  Profile = [Time-Left|Rest],
        ( Time =:= Start -> Rest = Earlier ; lowered(Earlier, Start, Load, Rest) )
    ;   Profile = [Start-Left, Change|Earlier]
    ).

%!  is_reversible(+Project) is semidet.
%
%   It has a makespan, no break and no set-up, and each activity ends before
%   those that follow it start. So it can be scheduled backwards.

is_reversible(project(Activities, _, [], Resources, _, _, Sink)) :-
    Sink \== none,
    \+ ( arg(_, Resources, machine(Times)), Times \== none ),
    \+ ( arg(_, Activities, Activity),
         activity(predecessors, Activity, Predecessors),
         member(_-Lag, Predecessors),
         Lag < 0
       ).

%!  justified(+Project, +Schedule0, +Meter, -Schedule) is semidet.
%
%   Pushes all activities as late as they can go, the last first, and then as
%   early. That often closes gaps. Project must be reversible. Fails at Meter's deadline.

justified(Project, schedule(_, Ends, Modes), Meter, Schedule) :-
    project(order, Project, Forward),
    reverse(Forward, Backward),
    latest_first(Backward, Ends, Reversed),
    workspace(Project, Meter, Space, Profile),
    place_backwards(Reversed, Modes, Space, Profile),
    arg(2, Space, Tails),
    latest_first(Forward, Tails, Order),
    serial_schedule(Project, Order, none, Meter, Schedule).

latest_first(Numbers, Ends, Sorted) :-
    keyed(Numbers, Ends, Keyed),
    sort(1, @>=, Keyed, Descending),
    pairs_values(Descending, Sorted).

keyed([], _, []).
keyed([Number|Numbers], Ends, [End-Number|Keyed]) :-
    arg(Number, Ends, End),
    keyed(Numbers, Ends, Keyed).

place_backwards([], _, _, _).
place_backwards([Number|Order], Modes, Space, Profile0) :-
    arg(1, Space, Activities),
    arg(Number, Activities, Activity),
    activity(successors, Activity, Successors),
    arg(Number, Modes, Mode),
    place(Number, [Mode], Successors, 0, Space, Profile0, Profile, _),
    place_backwards(Order, Modes, Space, Profile).

%!  schedule_order(+Project, +Schedule, -Order) is det.
%
%   Order has the activities by their starts, but each after its predecessors.

schedule_order(Project, schedule(_, Ends, Modes), Order) :-
    ordered_by(Project, start_time(Ends, Modes), Order).

start_time(Ends, Modes, Number, Start-End) :-
    arg(Number, Ends, End),
    arg(Number, Modes, mode(_, Duration, _, _)),
    Start is End - Duration.

%!  ordered_by(+Project, :Priority, -Order) is det.
%
%   Order has the activities by rising call(Priority, Number, Key), but each after
%   its predecessors.

:- meta_predicate ordered_by(+, 2, -).

ordered_by(project(Activities, Numbers, _, _, _, _, _), Priority, Order) :-
    functor(Activities, _, Count),
    functor(Keys, keys, Count),
    delayed_keys(Numbers, Priority, Activities, Keys, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Order).

delayed_keys([], _, _, _, []).
delayed_keys([Number|Numbers], Priority, Activities, Keys, [Key-Number|Keyed]) :-
    call(Priority, Number, Own),
    arg(Number, Activities, Activity),
    activity(predecessors, Activity, Predecessors),
    greatest_key(Predecessors, Keys, Own, Key),
    arg(Number, Keys, Key),
    delayed_keys(Numbers, Priority, Activities, Keys, Keyed).

greatest_key([], _, Key, Key).
greatest_key([Number-_|Predecessors], Keys, Key0, Key) :-
    arg(Number, Keys, Other),
    ( Other @> Key0 -> Key1 = Other ; Key1 = Key0 ),
    greatest_key(Predecessors, Keys, Key1, Key).

:- module(symidl_cumulative, []).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [append/3, member/2, select/3, sum_list/2]).
:- use_module('../../support/support').
:- use_module('../linear/cases').
:- set_prolog_flag(optimise, true).

/** <module> The cumulative theory: explained time-table propagation

The spec cumulative(Tasks, Capacity) says that the tasks which run at any one
time demand no more than Capacity together, and that Capacity is not negative.
A task(Start, Duration, Demand, Present) has three integers, and a literal or
`true`. If it is present, it runs from Start up to, but not including,
Start + Duration. A demand below 0 counts as 0.

A task whose latest start is before its earliest end must run between the two:
that is its compulsory part. The parts add up to a profile. A profile over the
capacity is a conflict, and a task is pushed off any stretch of it that leaves too
little. An explanation names few tasks, and the weakest bounds that make them run
at the time in question.

Each run works on a snapshot, which later explanations share:

  - now(Earliest, Latest, Length, Need, Task) has the bounds of a task's start,
    and the least of its duration and demand.
  - part(From, To, Need, Now) and stretch(From, To, Load) exclude To.
  - scene(Parts, Most, Capacity) has the parts, and the most that Capacity can be.
*/

:- public new/4, propagate/4, explain/4, generalise/5, entails/3.

new(cumulative(Given, Capacity), cumulative(Tasks, Capacity)) -->
    { sort(3, @>=, Given, Tasks),
      lower_literal(Capacity, 0, Natural)
    },
    [priority(2), clause([Natural]), wake(upper(Capacity))],
    foldl(wake_on_task, Tasks).

wake_on_task(task(Start, Duration, Demand, Present)) -->
    [wake(lower(Start)), wake(upper(Start)), wake(lower(Duration)), wake(lower(Demand))],
    ( { Present == true } -> [] ; [wake(Present)] ).

propagate(cumulative(Tasks, Capacity), Values) -->
    { snapshot(Tasks, Values, Movable, Flexible, Parts, Changes0, 0, Greatest),
      keysort(Changes0, Changes),
      upper_bound(Values, Capacity, Most),
      lower_bound(Values, Capacity, Least),
      (   Flexible == [],
          Least == Most
      ->  Harmless is max(0, Most - Greatest)
      ;   Harmless = 0
      ),
      profile(Changes, 0, Harmless, Profile, stretch(0, 0, 0), stretch(From, To, Peak)),
      Scene = scene(Parts, Most, Capacity)
    },
    (   { Peak > Least }
    ->  { Middle is (From + To - 1) div 2,
          lower_literal(Capacity, Peak, Enough)
        },
        [Enough-peak(Middle, Scene)]
    ;   []
    ),
    (   { Most == none ; Peak > Most }
    ->  []
    ;   push_tasks(Movable, Most, Peak, Profile, Scene),
        foldl(shrink_task(Values, Profile, Scene), Flexible)
    ).

%   Movable tasks are present and take something. Flexible ones may be absent,
%   or have a duration or a demand that is not constant.

snapshot([], _, [], [], [], [], Greatest, Greatest).
snapshot([Task|Tasks], Values, Movable0, Flexible0, Parts0, Changes0, Greatest0, Greatest) :-
    Task = task(Start, Duration, Demand, Present),
    lower_bound(Values, Start, Earliest),
    upper_bound(Values, Start, Latest),
    (   Present == true,
        constant(Duration, Length),
        constant(Demand, Need)
    ->  Holds = true,
        Flexible0 = Flexible
    ;   ( Present == true -> Holds = true ; value(Values, Present, Holds) ),
        maplist(natural_bound(Values), [Duration, Demand], [Length, Need]),
        ( Holds == false -> Flexible0 = Flexible ; Flexible0 = [Now|Flexible] )
    ),
    Now = now(Earliest, Latest, Length, Need, Task),
    (   Holds == true,
        Length > 0,
        Need > 0
    ->  Greatest1 is max(Greatest0, Need),
        (   Earliest == Latest,
            integer(Earliest)
        ->  Movable0 = Movable
        ;   Movable0 = [Now|Movable]
        ),
        (   integer(Earliest),
            integer(Latest),
            End is Earliest + Length,
            Latest < End
        ->  Release is -Need,
            Parts0 = [part(Latest, End, Need, Now)|Parts],
            Changes0 = [Latest-Need, End-Release|Changes]
        ;   Parts0 = Parts,
            Changes0 = Changes
        )
    ;   Greatest1 = Greatest0,
        Movable0 = Movable,
        Parts0 = Parts,
        Changes0 = Changes
    ),
    snapshot(Tasks, Values, Movable, Flexible, Parts, Changes, Greatest1, Greatest).

natural_bound(Values, Integer, Natural) :-
    lower_bound(Values, Integer, Least),
    ( Least == none -> Natural = 0 ; Natural is max(0, Least) ).

%   Profile has the stretches with a load above Harmless. Equal neighbours
%   stay apart, so a part covers a stretch wholly or not at all.

profile([], _, _, [], Peak, Peak).
profile([From-Change|Changes], Load0, Harmless, Profile, Peak0, Peak) :-
    Load is Load0 + Change,
    (   Load > Harmless,
        Changes = [To-_|_],
        To > From
    ->  Stretch = stretch(From, To, Load),
        Profile = [Stretch|Rest],
        arg(3, Peak0, Highest),
        (   Load > Highest
        ->  profile(Changes, Load, Harmless, Rest, Stretch, Peak)
        ;   profile(Changes, Load, Harmless, Rest, Peak0, Peak)
        )
    ;   profile(Changes, Load, Harmless, Profile, Peak0, Peak)
    ).

push_tasks([], _, _, _, _, Implied, Implied).
push_tasks([Now|Nows], Most, Peak, Profile, Scene, Implied0, Implied) :-
    Now = now(Earliest, Latest, Length, Need, _),
    Room is Most - Need,
    (   Room < 0
    ->  Implied0 = [false-heavy(Now, none, Scene)|Implied]
    ;   Peak =< Room
    ->  push_tasks(Nows, Most, Peak, Profile, Scene, Implied0, Implied)
    ;   push_later(Earliest, Latest, Length, Room, Profile, Now, Scene, Implied0, Implied1),
        push_earlier(Earliest, Latest, Length, Room, Profile, Now, Scene, Implied1, Implied2),
        push_tasks(Nows, Most, Peak, Profile, Scene, Implied2, Implied)
    ).

%   One step clears a whole stretch, so the work does not grow with the unit
%   of time. Both look only outside the task's own compulsory part.

push_later(Earliest, Latest, Length, Room, Profile, Now, Scene) -->
    (   { integer(Earliest),
          ( Latest == none -> End is Earliest + Length ; End is min(Earliest + Length, Latest) ),
          last_blocking(Profile, Earliest, End, Room, none, stretch(From, To, _))
        }
    ->  { Now = now(_, _, _, _, task(Start, _, _, _)),
          lower_literal(Start, To, Literal)
        },
        [Literal-later(Now, From, Scene)]
    ;   []
    ).

push_earlier(Earliest, Latest, Length, Room, Profile, Now, Scene) -->
    (   { integer(Latest),
          ( Earliest == none -> Begin = Latest ; Begin is max(Earliest + Length, Latest) ),
          End is Latest + Length,
          first_blocking(Profile, Begin, End, Room, From, To)
        }
    ->  { Now = now(_, _, _, _, task(Start, _, _, _)),
          upper_literal(Start, From - Length, Literal)
        },
        [Literal-earlier(Now, To, Scene)]
    ;   []
    ).

%   A stretch blocks if it meets Begin..End and its load is above Room.

last_blocking(Profile, Begin, End, Room, Found0, Found) :-
    (   Profile = [Stretch|Rest],
        Stretch = stretch(From, To, Load),
        From < End
    ->  (   Load > Room,
            To > Begin
        ->  last_blocking(Rest, Begin, End, Room, Stretch, Found)
        ;   last_blocking(Rest, Begin, End, Room, Found0, Found)
        )
    ;   Found = Found0
    ).

first_blocking([stretch(From, To, Load)|Rest], Begin, End, Room, Since, Until) :-
    ( End == none -> true ; From < End ),
    (   Load > Room,
        To > Begin
    ->  Since = From,
        Until = To
    ;   first_blocking(Rest, Begin, End, Room, Since, Until)
    ).

%   A task that cannot have room is absent, or lasts no time. One that is
%   present demands no more than is left where it must run, and ends before the
%   first stretch that has no room for it.

shrink_task(Values, Profile, Scene, Now) -->
    { Now = now(Earliest, Latest, Length, Need, task(_, Duration, Demand, Present)),
      Scene = scene(_, Most, _),
      Room is Most - Need,
      ( Present == true -> Holds = true ; value(Values, Present, Holds) )
    },
    (   { var(Holds) }
    ->  (   { Length > 0, Need > 0, no_room(Now, Room, Profile, Scene, Why) }
        ->  { negation(Present, Absent) },
            [Absent-Why]
        ;   []
        )
    ;   { Room < 0 }
    ->  { upper_literal(Duration, 0, Empty) },
        [Empty-heavy(Now, duration, Scene)]
    ;   (   { Length > 0 }
        ->  { highest_under(Now, Profile, Time, Others),
              upper_literal(Demand, Most - Others, Light)
            },
            unless_true(Values, Light-lighter(Now, Time, Scene))
        ;   []
        ),
        (   { Need > 0,
              integer(Earliest),
              integer(Latest),
              Begin is max(Earliest + Length, Latest),
              first_blocking(Profile, Begin, none, Room, From, _)
            }
        ->  { Full is max(From, Begin),
              upper_literal(Duration, Full - Earliest, Short)
            },
            unless_true(Values, Short-shorter(Now, Full, Scene))
        ;   []
        )
    ).

no_room(Now, Room, Profile, Scene, Why) :-
    Now = now(Earliest, Latest, Length, _, _),
    (   Room < 0
    ->  Why = heavy(Now, presence, Scene)
    ;   integer(Earliest),
        integer(Latest),
        End is Earliest + Length,
        Latest < End,
        first_blocking(Profile, Latest, End, Room, From, _),
        Time is max(From, Latest),
        Why = absent(Now, Time, Scene)
    ).

%   At Time, the task must run and the other tasks demand Others. Time is
%   `none` if they need take nothing from it.

highest_under(now(Earliest, Latest, Length, Need, _), Profile, Time, Others) :-
    (   integer(Earliest),
        integer(Latest),
        End is Earliest + Length,
        Latest < End,
        foldl(higher(Latest, End), Profile, none-Need, Time0-Load),
        Time0 \== none
    ->  Time = Time0,
        Others is Load - Need
    ;   Time-Others = none-0
    ).

higher(Begin, End, stretch(From, To, Load), Time0-Load0, Highest) :-
    (   Load > Load0, From < End, To > Begin
    ->  Time is max(From, Begin),
        Highest = Time-Load
    ;   Highest = Time0-Load0
    ).

unless_true(Values, Literal-Why) -->
    { literal_truth(Values, Literal, Value) },
    ( { Value == true } -> [] ; [Literal-Why] ).

		 /*******************************
		 *          EXPLANATION         *
		 *******************************/

explain(Why, Literal, _, Literals) :-
    reason(Why, Literal, Literals, []).

reason(peak(Time, scene(Parts, _, _+Offset)), ge(_, K)) -->
    { Room is K + Offset - 1 },
    exceeding(Parts, none, Time, Time, Room).
reason(later(Now, From, Scene), ge(_, K)) -->
    { Now = now(Earliest, _, Length, _, task(_+Offset, _, _, _)),
      Last is max(From, K + Offset - 1),
      First is min(Last, Earliest + Length - 1)
    },
    ends_after(Now, First),
    crowded_out(Now, First, Last, Scene).
reason(earlier(Now, To, Scene), ge(_, K)) -->
    { Now = now(_, Latest, Length, _, task(_+Offset, _, _, _)),
      First is min(To - 1, Offset - K + Length),
      Last is max(First, Latest)
    },
    started_by(Now, Last),
    lasts(Now),
    crowded_out(Now, First, Last, Scene).
reason(absent(Now, Time, Scene), _) -->
    started_by(Now, Time),
    ends_after(Now, Time),
    needs(Now),
    others_exceed(Now, Time, Time, Scene).
reason(shorter(Now, Time, Scene), _) -->
    { Now = now(Earliest, _, _, _, task(Start, _, _, _)) },
    at_least(Start, Earliest),
    started_by(Now, Time),
    crowded_out(Now, Time, Time, Scene).
reason(lighter(Now, Time, scene(Parts, Most, Capacity)), ge(_, K)) -->
    present(Now),
    at_most(Capacity, Most),
    (   { Time == none }
    ->  lasts(Now)
    ;   { Now = now(_, _, _, _, task(_, _, _+Offset, _)),
          Room is Most - (Offset - K + 1)
        },
        started_by(Now, Time),
        ends_after(Now, Time),
        exceeding(Parts, Now, Time, Time, Room)
    ).
reason(heavy(Now, Implied, scene(_, Most, Capacity)), _) -->
    at_most(Capacity, Most),
    needs(Now),
    ( { Implied == presence } -> [] ; present(Now) ),
    ( { Implied == duration } -> [] ; lasts(Now) ).

crowded_out(Now, First, Last, Scene) -->
    present(Now),
    needs(Now),
    others_exceed(Now, First, Last, Scene).

others_exceed(Now, First, Last, scene(Parts, Most, Capacity)) -->
    { arg(4, Now, Need),
      Room is Most - Need
    },
    at_most(Capacity, Most),
    exceeding(Parts, Now, First, Last, Room).

%   Tasks other than Own that run all through First..Last and demand more than Room.

exceeding(Parts, Own, First, Last, Room0) -->
    (   { Room0 < 0 }
    ->  []
    ;   { Parts = [part(From, To, Need, Now)|Rest] },
        (   { From =< First, Last < To, \+ same_term(Now, Own) }
        ->  started_by(Now, First),
            ends_after(Now, Last),
            present(Now),
            needs(Now),
            { Room is Room0 - Need },
            exceeding(Rest, Own, First, Last, Room)
        ;   exceeding(Rest, Own, First, Last, Room0)
        )
    ).

started_by(now(_, _, _, _, task(Start, _, _, _)), Time) -->
    at_most(Start, Time).

ends_after(now(_, _, Length, _, task(Start, Duration, _, _)), Time) -->
    { Earliest is Time - Length + 1 },
    at_least(Start, Earliest),
    at_least(Duration, Length).

lasts(now(_, _, Length, _, task(_, Duration, _, _))) -->
    at_least(Duration, Length).

needs(now(_, _, _, Need, task(_, _, Demand, _))) -->
    at_least(Demand, Need).

present(now(_, _, _, _, task(_, _, _, Present))) -->
    ( { Present == true } -> [] ; [Present] ).

at_least(Integer, Least) -->
    (   { constant(Integer, _) }
    ->  []
    ;   { lower_literal(Integer, Least, Literal) },
        [Literal]
    ).

at_most(Integer, Most) -->
    (   { constant(Integer, _) }
    ->  []
    ;   { upper_literal(Integer, Most, Literal) },
        [Literal]
    ).

%   Tasks that overlap two by two all run at one time. So of those that a step
%   found at one time, two are apart, or one does not run, or they all fit.

generalise(Why, cumulative(_, Capacity), _) -->
    { crowd(Why, Crowd),
      msort(Crowd, Tasks),
      findall(1*Demand, member(task(_, _, Demand, _), Tasks), Demands),
      findall([1*Duration], member(task(_, Duration, _, _), Tasks), Empty),
      findall([1*Start, 1*Duration, -1*Next],
              (   select(task(Start, Duration, _, _), Tasks, Others),
                  member(task(Next, _, _, _), Others)
              ),
              Apart, Empty),
      findall(Present, ( member(task(_, _, _, Present), Tasks), Present \== true ), Optional),
      negations(Optional, Absent)
    },
    foldl(at_most_zero, [[-1*Capacity|Demands]|Apart], Cases),
    { append(Absent, Cases, Clause) },
    [clause(Clause)].

at_most_zero(Terms, Literal) -->
    inequality(Terms, 0, Literal, _).

crowd(Why, Tasks) :-
    (   Why = peak(Time, scene(Parts, Most, _))
    ->  Own = none,
        Tasks = Others,
        Need = 0
    ;   Why =.. [Step, Own, Moment, scene(Parts, Most, _)],
        ( Step == earlier -> Time is Moment - 1 ; Time = Moment ),
        Own = now(_, _, _, Need, Task),
        Tasks = [Task|Others]
    ),
    ( integer(Time) -> running(Parts, Own, Time, Need, Most, Others) ; Others = [] ).

running([], _, _, _, _, []).
running([part(From, To, Need, Now)|Parts], Own, Time, Load0, Most, Tasks) :-
    (   integer(Most),
        Load0 > Most
    ->  Tasks = []
    ;   From =< Time, Time < To, \+ same_term(Now, Own)
    ->  arg(5, Now, Task),
        Tasks = [Task|Others],
        Load is Load0 + Need,
        running(Parts, Own, Time, Load, Most, Others)
    ;   running(Parts, Own, Time, Load0, Most, Tasks)
    ).

%   The checker shares nothing with the propagator. In the case to be refuted,
%   some task is too heavy, or has no start that fits on the compulsory parts of
%   the others. It is enough to try its earliest start and the end of each part.

entails(Literals, Literal, cumulative(Tasks, Capacity)) :-
    refutation_case(Literals, Literal, Case),
    case_range(Case, Capacity, _-Most),
    integer(Most),
    findall(Window, ( member(Task, Tasks), window(Case, Task, Window) ), Windows),
    (   Most < 0
    ->  true
    ;   select(window(Earliest, Latest, Length, Need), Windows, Others),
        (   Need > Most
        ->  true
        ;   integer(Earliest),
            integer(Latest),
            forall(start_to_try(Earliest, Latest, Others, Start),
                   (   time_to_try(Start, Length, Others, Time),
                       certain_load(Others, Time, Load),
                       Load + Need > Most
                   ))
        )
    ).

window(Case, task(Start, Duration, Demand, Present), window(Earliest, Latest, Length, Need)) :-
    ( Present == true -> true ; memberchk(Present, Case) ),
    maplist(case_range(Case), [Start, Duration, Demand], [Earliest-Latest, Length-_, Need-_]),
    integer(Length), Length > 0,
    integer(Need), Need > 0.

start_to_try(Earliest, Latest, Others, Start) :-
    (   Start = Earliest
    ;   member(window(Other, _, Length, _), Others),
        integer(Other),
        Start is Other + Length
    ),
    between(Earliest, Latest, Start).

time_to_try(Start, Length, Others, Time) :-
    ( Time = Start ; member(window(_, Time, _, _), Others), integer(Time) ),
    Start =< Time,
    Time < Start + Length.

certain_load(Windows, Time, Load) :-
    findall(Need,
            (   member(window(Earliest, Latest, Length, Need), Windows),
                integer(Earliest), integer(Latest),
                Latest =< Time, Time < Earliest + Length
            ),
            Needs),
    sum_list(Needs, Load).

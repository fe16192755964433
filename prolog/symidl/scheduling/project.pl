:- module(symidl_project,
          [ model_project/6,            % +Graph, +Bounds, +Conjuncts, +Form, +Tasks, -Project
            project/3,                  % +Field, +Project, -Value
            activity/3,                 % +Field, +Activity, -Value
            project_size/2,             % +Project, -Size
            setup_time/4                % +Times, +From, +To, -Time
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, foldl/6, maplist/2, maplist/3, partition/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [append/3, min_list/2, select/3]).
:- use_module('../formula/formula').
:- use_module('../support/support').
:- use_module(activities).
:- set_prolog_flag(optimise, true).

/** <module> A model, read as a project

The local searches work on a _project_: numbered activities, precedences among
them with no cycle, and a cost that never falls when an activity ends later. It is
what can be seen in the model's top-level conjuncts. Whatever else the model says
is left out, since the engine checks every schedule against all of it.

A variable that is no task's start, such as the makespan, is an activity that takes
no time. Each term is a _point_ I-Delta: the end of activity I, plus Delta.
*/

%!  project(+Field, +Project, -Value) is det.
%!  activity(+Field, +Activity, -Value) is det.

:- record(project,
          [ activities,         % an array
            order,              % their numbers, each after its predecessors
            fixed,              % those with a constant start, which are not in the order
            resources,          % an array (see intervals.pl)
            pools,              % see activities.pl
            constant,           % of the cost
            sink                % the one activity whose end is the cost, or `none`
          ]).

:- record(activity,
          [ start,              % its item in the model
            modes,
            release,            % its earliest start
            deadline,           % its latest end, or `none`
            predecessors,       % Number-Lag: it starts at least Lag after that one ends
            successors,         % the same the other way
            costs               % linear(Weight), late(Weight, Due) or step(Weight, Due)
          ]).

%!  setup_time(+Times, +From, +To, -Time) is det.
%
%   Times is `none` or a matrix. The index 0 stands for no task.

:- inline(setup_time/4).
setup_time(Times, From, To, Time) :-
    (   Times == none
    ->  Time = 0
    ;   arg(From, Times, Row),
        arg(To, Row, Found)
    ->  Time = Found
    ;   Time = 0
    ).

%!  project_size(+Project, -Size) is det.
%
%   One pass over Project costs as much as one over Size plain activities, which have
%   a few precedences and seats each.

project_size(Project, Size) :-
    project(activities, Project, Activities),
    Activities =.. [_|List],
    length(List, Count),
    foldl(add_parts, List, 0, Parts),
    Size is max(Count, Parts // 12).

add_parts(activity(_, Modes, _, _, Predecessors, _, Costs), Parts0, Parts) :-
    maplist(arg(3), Modes, Seats),
    foldl(add_length, [Predecessors, Costs|Seats], Parts0, Parts).

add_length(List, Sum0, Sum) :-
    length(List, Length),
    Sum is Sum0 + Length.

%!  model_project(+Graph, +Bounds, +Conjuncts, +Form, +Tasks, -Project) is semidet.
%
%   Form is the objective, and Tasks is Resources-Intervals. Fails if the
%   precedences have a cycle, as greatest lags make, or if the cost can fall.

model_project(Graph, Bounds, Conjuncts, Form, Resources-Intervals, Project) :-
    interval_activities(Graph, Bounds, Resources, Intervals, Pools, Pairs),
    foldl(task_activity, Pairs, Tasks, Starts, 1, Next),
    sort(1, @<, Starts, Unique),
    list_to_assoc(Unique, Points0),
    foldl(conditional_end(Graph), Conjuncts, Ends, Stated),
    foldl(interval_end, Intervals, Stated, []),
    foldl(add_end, Ends, Points0, Points),
    foldl(differences(Graph), Conjuncts, Arcs0, Arcs1),
    costs(Form, Graph, Constant0, Charges, Arcs1, []),
    foldl(numbered_arc, Arcs0, Arcs, seen(Points, Next, Others), Seen),
    foldl(numbered_charge, Charges, Costs, Seen, seen(_, _, [])),
    append(Tasks, Others, List),
    compound_name_arguments(Activities, activities, List),
    maplist(link(Activities), Arcs),
    foldl(charge(Activities), Costs, Constant0, Constant),
    maplist(set_window(Graph, Bounds), List),
    maplist(end_window(Graph, Bounds, Points, Activities), Ends),
    topological_order(Activities, All),
    partition(is_fixed(Activities), All, Fixed, Order),
    ( Costs = [linear(1)-(Sink-_)] -> true ; Sink = none ),
    compound_name_arguments(Table, resources, Resources),
    new_project([ activities-Activities, order-Order, fixed-Fixed, resources-Table, pools-Pools,
                  constant-Constant, sink-Sink
                ], Project).

task_activity(Start-Modes, Activity, Term-(Number-Delta), Number, Next) :-
    blank_activity(Start, Modes, Activity),
    Start = Term-Offset,
    shortest(Activity, Duration),
    Delta is -Offset - Duration,
    Next is Number + 1.

blank_activity(Start, Modes, Activity) :-
    new_activity([ start-Start, modes-Modes, release-0, deadline-none, predecessors-[],
                   successors-[], costs-[]
                 ], Activity).

shortest(Activity, Shortest) :-
    activity(modes, Activity, Modes),
    maplist(arg(2), Modes, Durations),
    min_list(Durations, Shortest).

is_fixed(Activities, Number) :-
    arg(Number, Activities, Activity),
    activity(start, Activity, 0-_).

%   The end of an activity with several modes is a variable of its own, which
%   each mode sets by Present -> End = Start + Duration, or by >=.

conditional_end(Graph, Conjunct) -->
    (   { integer(Conjunct),
          Conjunct > 1,
          \+ positive(Conjunct),
          definition(Graph, Conjunct, and([A, B])),
          select(Present, [A, B], [Broken]),
          definition(Graph, Present, bool(_)),
          negation(Broken, Holds),
          atom_range(Graph, Holds, X, Y, Lo-Hi),
          Y > 0,
          (   integer(Lo), Lo > 0
          ->  End-Start = X-Y
          ;   integer(Hi), Hi < 0,
              End-Start = Y-X
          )
        }
    ->  [end(End, 0, Start)]
    ;   []
    ).

interval_end(interval(Start-_, _, _, Use)) -->
    (   { Use = seat(_, _, End-Offset), End \== Start }
    ->  [end(End, Offset, Start)]
    ;   []
    ).

add_end(end(End, Offset, Start), Points0, Points) :-
    (   \+ get_assoc(End, Points0, _),
        get_assoc(Start, Points0, Number-_)
    ->  Delta is -Offset,
        put_assoc(End, Points0, Number-Delta, Points)
    ;   Points = Points0
    ).

%   arc(From, To, Lag) says From + Lag =< To.

differences(Graph, Conjunct) -->
    (   { integer(Conjunct),
          atom_range(Graph, Conjunct, X, Y, Lo-Hi),
          Y > 0
        }
    ->  ( { Lo == none } -> [] ; [arc(Y, X, Lo)] ),
        ( { Hi == none } -> [] ; { Lag is -Hi }, [arc(X, Y, Lag)] )
    ;   []
    ).

%   Charges are Cost-Term. An objective X - Z measures X from the start of time.

costs([X-A, Y-B]+Constant, Graph, Total, Charges) -->
    { A =:= -B,
      ( A > 0 -> Product = X-A ; Product = Y-B )
    },
    !,
    costs([Product]+Constant, Graph, Total, Charges).
costs([]+Constant, _, Constant, []) -->
    [].
costs([Term-Weight|Terms]+Constant0, Graph, Total, [Charge|Charges]) -->
    { definition(Graph, Term, Definition) },
    cost(Definition, Term, Weight, Graph, Charge, Base),
    { Constant is Constant0 + Base },
    costs(Terms+Constant, Graph, Total, Charges).

cost(int(_, _, _), Term, Weight, _, linear(Weight)-Term, 0) -->
    { Weight > 0 }.
cost(choice(If, Then, Else, _), Term, Weight, Graph, Charge, Base) -->
    (   { Then-Else = ([]+Early)-([]+Late) }
    ->  { definition(Graph, If, le(End, 0, Due)),
          Step is Weight*(Late - Early),
          Step > 0,
          Charge = step(Step, Due)-End,
          Base is Weight*Early
        }
    ;   { choice_extreme(Graph, Term, max) },
        cost(function(max, [Then, Else]), Term, Weight, Graph, Charge, Base)
    ).
cost(function(max, Forms), Term, Weight, _, Charge, Base) -->
    { Weight > 0,
      maplist(item_form, Items, Forms)
    },
    (   { msort(Items, [0-Floor, End-Offset]) }
    ->  { Due is Floor - Offset,
          Charge = late(Weight, Due)-End,
          Base is Weight*Floor
        }
    ;   { Charge-Base = (linear(Weight)-Term)-0 },
        foldl(below(Term), Items)
    ).

below(Maximum, Term-Offset) -->
    ( { Term =:= 0 } -> [] ; [arc(Term, Maximum, Offset)] ).

numbered_arc(arc(From, To, Lag), arc(Source, Target, Lag), Seen0, Seen) :-
    point(From, Source, Seen0, Seen1),
    point(To, Target, Seen1, Seen).

numbered_charge(Cost-Term, Cost-Point, Seen0, Seen) :-
    point(Term, Point, Seen0, Seen).

point(Term, Point, seen(Points0, Number, Others0), Seen) :-
    (   get_assoc(Term, Points0, Point)
    ->  Seen = seen(Points0, Number, Others0)
    ;   Point = Number-0,
        put_assoc(Term, Points0, Point, Points),
        truth(true, Present),
        blank_activity(Term-0, [mode(Present, 0, [], 0)], Activity),
        Others0 = [Activity|Others],
        Next is Number + 1,
        Seen = seen(Points, Next, Others)
    ).

%   An activity with a constant start is placed first, so it can wait for no other.

link(Activities, arc(I-DeltaI, J-DeltaJ, Given)) :-
    (   ( I == J ; is_fixed(Activities, J) )
    ->  true
    ;   arg(I, Activities, Earlier),
        arg(J, Activities, Later),
        shortest(Later, Duration),
        Lag is DeltaI + Given - DeltaJ - Duration,
        activity(successors, Earlier, Successors),
        set_activity(successors, Earlier, [J-Lag|Successors]),
        activity(predecessors, Later, Predecessors),
        set_activity(predecessors, Later, [I-Lag|Predecessors])
    ).

charge(Activities, Given-(Number-Delta), Constant0, Constant) :-
    (   Given = linear(Weight)
    ->  Cost = Given,
        Constant is Constant0 + Weight*Delta
    ;   Given =.. [Kind, Weight, Due0],
        Due is Due0 - Delta,
        Cost =.. [Kind, Weight, Due],
        Constant = Constant0
    ),
    arg(Number, Activities, Activity),
    activity(costs, Activity, Costs),
    set_activity(costs, Activity, [Cost|Costs]).

%   An activity with no lower bound is released at 0.

set_window(Graph, Bounds, Activity) :-
    activity(start, Activity, Term-Offset),
    term_range(Graph, Bounds, Term, Lo-Hi),
    ( Lo == none -> Release = 0 ; Release is Lo + Offset ),
    set_activity(release, Activity, Release),
    (   Hi == none
    ->  true
    ;   activity(modes, Activity, Modes),
        foldl(longer, Modes, 0, Longest),
        Deadline is Hi + Offset + Longest,
        set_activity(deadline, Activity, Deadline)
    ).

longer(mode(_, Duration, _, _), Longest0, Longest) :-
    Longest is max(Longest0, Duration).

end_window(Graph, Bounds, Points, Activities, end(End, _, _)) :-
    (   get_assoc(End, Points, Number-Delta),
        term_range(Graph, Bounds, End, _-Hi),
        integer(Hi),
        arg(Number, Activities, Activity),
        activity(deadline, Activity, Known),
        Deadline is Hi - Delta,
        ( Known == none ; Deadline < Known )
    ->  set_activity(deadline, Activity, Deadline)
    ;   true
    ).

%   Depth first. A mark is visited(Done), with Done unbound on the way down.

topological_order(Activities, Order) :-
    functor(Activities, _, Count),
    functor(Marks, marks, Count),
    findall(Number-0, between(1, Count, Number), All),
    foldl(visit(Activities, Marks), All, Order, []).

visit(Activities, Marks, Number-_) -->
    { arg(Number, Marks, Mark) },
    (   { nonvar(Mark) }
    ->  { Mark == visited(true) }
    ;   { Mark = visited(Done),
          arg(Number, Activities, Activity),
          activity(predecessors, Activity, Predecessors)
        },
        foldl(visit(Activities, Marks), Predecessors),
        { Done = true },
        [Number]
    ).

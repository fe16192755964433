:- module(symidl_hall, []).
:- use_module(library(apply), [foldl/4, include/3, maplist/3]).
:- use_module(library(lists), [member/2, nextto/3]).
:- use_module('../../support/support').
:- use_module('../linear/cases').
:- set_prolog_flag(optimise, true).

/** <module> Distinct integers, by bounds

The spec is a list of integers that all differ. A _Hall interval_ holds the ranges
of as many of them as it has values. They use it up, so any other integer whose
lower bound lies inside it must be above it. Upper bounds are the lower bounds of
the negated integers.

A sweep takes the integers in order of upper bound, and gives each the least free
value in its range. The values given so far form _runs_, First-Last, which are
listed from the highest down. The value below a run is free, so every integer in
the run has a lower bound in it. Hence a run that reaches the current upper bound
is a Hall interval, and one that passes it is a conflict. No step depends on how
large the numbers are.
*/

:- public new/4, propagate/4, explain/3, generalise/5, entails/3.

new(Integers, Integers) -->
    [priority(2)],
    foldl(wake_on_bounds, Integers).

wake_on_bounds(Integer) -->
    [wake(lower(Integer)), wake(upper(Integer))].

propagate(Integers, Values) -->
    { view_bounds(Values, Bounds),
      ranges(Integers, Bounds, Rising, Falling)
    },
    sweep(Rising),
    sweep(Falling).

%   Each range(Most, Least, Integer) has a lower bound. `none` sorts last.

ranges([], _, [], []).
ranges([Integer|Integers], Bounds, Rising0, Falling0) :-
    Integer = View+Offset,
    opposite_view(View, Opposite),
    arg(View, Bounds, Lower),
    arg(Opposite, Bounds, Upper),
    Back is -Offset,
    (   integer(Lower)
    ->  Least is Lower + Offset,
        NegatedMost is -Least,
        Rising0 = [range(Most, Least, Integer)|Rising]
    ;   NegatedMost = none,
        Rising0 = Rising
    ),
    (   integer(Upper)
    ->  Most is Offset - Upper,
        NegatedLeast is -Most,
        Falling0 = [range(NegatedMost, NegatedLeast, Opposite+Back)|Falling]
    ;   Most = none,
        Falling0 = Falling
    ),
    ranges(Integers, Bounds, Rising, Falling).

sweep(Ranges) -->
    { sort(1, @=<, Ranges, Sorted) },
    sweep(Sorted, [], [], Sorted).

sweep([], _, _, _) -->
    [].
sweep([range(Most, Least, Integer)|Ranges], Runs0, Halls0, All) -->
    (   { Most == none }
    ->  skip_hall(Halls0, Least, Integer, All),
        sweep(Ranges, Runs0, Halls0, All)
    ;   { take_value(Runs0, Least, Runs),
          Runs = [First-Last|_]
        },
        (   { Last > Most }
        ->  [false-overfull(Most, All)]
        ;   skip_hall(Halls0, Least, Integer, All),
            {   Last =:= Most
            ->  below(Halls0, First, Lower),
                Halls = [First-Last|Lower]
            ;   Halls = Halls0
            },
            sweep(Ranges, Runs, Halls, All)
        )
    ).

take_value([], Least, [Least-Least]).
take_value([First-Last|Lower0], Least, Runs) :-
    (   Least > Last + 1
    ->  Runs = [Least-Least, First-Last|Lower0]
    ;   Least >= First
    ->  Next is Last + 1,
        Runs = [First-Next|Lower0]
    ;   take_value(Lower0, Least, Lower),
        Lower = [Start-End|Lowest],
        (   End + 1 =:= First
        ->  Runs = [Start-Last|Lowest]
        ;   Runs = [First-Last|Lower]
        )
    ).

below(Halls0, Value, Halls) :-
    (   Halls0 = [First-_|Lower],
        First >= Value
    ->  below(Lower, Value, Halls)
    ;   Halls = Halls0
    ).

skip_hall([], _, _, _) -->
    [].
skip_hall([First-Last|Lower], Least, Integer, All) -->
    (   { Least > Last }
    ->  []
    ;   { Least >= First }
    ->  { lower_literal(Integer, Last + 1, Literal) },
        [Literal-skipped(Integer, Least, Last, All)]
    ;   skip_hall(Lower, Least, Integer, All)
    ).

%   An explanation cites the shortest interval that will do.

explain(overfull(Last, All), _, Literals) :-
    filled(All, Last, Last, 1, _, Literals).
explain(skipped(Integer, Least, Last, All), _, [Inside|Literals]) :-
    filled(All, Least, Last, 0, First, Literals),
    lower_literal(Integer, First, Inside).

%   Literals keep in First..Last as many integers as it has values, and Excess
%   more. First is at most Start.

filled(All, Start, Last, Excess, First, Literals) :-
    ending_by(All, Last, Ranges),
    sort(2, @>=, Ranges, Falling),
    Empty is Last + 1 + Excess,
    fill(Falling, Empty, Start, Last, First, Inside),
    foldl(within(First, Last), Inside, Literals, []).

ending_by(All, Last, Ranges) :-
    (   All = [Range|Later],
        Range = range(Most, _, _),
        integer(Most),
        Most =< Last
    ->  Ranges = [Range|Rest],
        ending_by(Later, Last, Rest)
    ;   Ranges = []
    ).

fill([range(_, Least, Integer)|Ranges], Filled0, Start, Last, First, [Integer|Inside]) :-
    Filled is Filled0 - 1,
    (   Filled =< Least,
        Filled =< Start
    ->  First = Filled,
        Inside = []
    ;   fill(Ranges, Filled, Start, Last, First, Inside)
    ).

within(First, Last, Integer) -->
    { lower_literal(Integer, First, Lower),
      upper_literal(Integer, Last, Upper)
    },
    [Lower, Upper].

%   Of two integers whose ranges meet, one is the less, wherever they lie.

generalise(_, Integers, Values) -->
    { view_bounds(Values, Bounds),
      ranges(Integers, Bounds, Ranges, _),
      msort(Ranges, Sorted),
      findall(A-B,
              (   nextto(range(Most, _, A), range(_, Least, B), Sorted),
                  integer(Most),
                  Least =< Most + 1
              ),
              Pairs)
    },
    foldl(differ, Pairs).

differ(A-B) -->
    inequality([1*A, -1*B], -1, Below, _),
    inequality([1*B, -1*A], -1, Above, _),
    [clause([Below, Above])].

%   The checker counts the ranges between each lower and each upper bound.

entails(Literals, Literal, Integers) :-
    refutation_case(Literals, Literal, Case),
    maplist(case_range(Case), Integers, Ranges),
    member(First-_, Ranges),
    integer(First),
    member(_-Last, Ranges),
    integer(Last),
    include(lies_in(First, Last), Ranges, Inside),
    length(Inside, Count),
    Count > max(0, Last - First + 1),
    !.

lies_in(First, Last, Least-Most) :-
    integer(Least),
    integer(Most),
    First =< Least,
    Most =< Last.

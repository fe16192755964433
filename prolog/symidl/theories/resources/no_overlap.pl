:- module(symidl_no_overlap, []).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2, select/3]).
:- use_module('../../support/support').
:- use_module(edge_finding).
:- use_module(orders).
:- set_prolog_flag(optimise, true).

/** <module> A machine: tasks that may not overlap

The spec no_overlap(Tasks, Gaps, Orders) has a task(Start, End, Duration, Present)
for each task, and `none` or a matrix of the gaps between them. The precedence
literals of orders.pl keep the constraint, and edge finding sees sooner where
they lead. It takes quadratic time, so on a large machine it rests when it finds
nothing.

Orders is `all` if the encoder has made every precedence literal. For a large
machine it is lazy(Conditions), and there are none at first. When tasks overlap in
a model, each gets a literal with the next in that model's order, and the search
goes on. So memory is quadratic only if the search has tried that many orders.
*/

:- public new/4, assert_literal/5, propagate/4, explain/4, check_model/5, undo/2, entails/3.

:- record(state,
          [ tasks,              % an array
            gaps,
            orders,
            forward,            % the tasks as a list
            backward,           % the same with time reversed
            made,               % for a lazy machine, the pairs that have literals
            rest,               % how many calls to skip after a few that find nothing
            credit              % how many of those are left; negative while it rests (kept)
          ]).

most_tasks_for_edge_finding(300).
full_credit(4).

new(no_overlap(Tasks, Gaps, Orders), State) -->
    { compound_name_arguments(Array, tasks, Tasks),
      length(Tasks, Count),
      most_tasks_for_edge_finding(Most),
      ( Count =< Most -> Forward = Tasks ; Forward = [] ),
      maplist(reversed, Forward, Backward),
      empty_assoc(None),
      Rest is Count*Count // 450,
      full_credit(Credit),
      new_state([ tasks-Array, gaps-Gaps, orders-Orders, forward-Forward, backward-Backward,
                  made-None, rest-Rest, credit-Credit
                ], State)
    },
    [priority(3)],
    foldl(not_negative, Tasks),
    foldl(wake_on_task, Forward).

reversed(task(Start, End, Duration, Present), task(Last, First, Duration, Present)) :-
    minus(End, Last),
    minus(Start, First).

not_negative(task(_, _, Duration, Present)) -->
    (   { constant(Duration, Length), Length >= 0 }
    ->  []
    ;   { lower_literal(Duration, 0, Natural) },
        (   { Present == true }
        ->  [clause([Natural])]
        ;   { negation(Present, Absent) },
            [clause([Absent, Natural])]
        )
    ).

wake_on_task(task(Start, End, _, Present)) -->
    [wake(lower(Start)), wake(upper(End))],
    ( { Present == true } -> [] ; [wake(Present)] ).

propagate(State, Values, Implied0, Implied) :-
    State = state(_, _, _, Forward, Backward, _, Rest, Credit0),
    (   Credit0 < 0
    ->  Credit is Credit0 + 1,
        Implied0 = Implied
    ;   edge_finding(Forward, Values, Implied0, Implied1),
        edge_finding(Backward, Values, Implied1, Implied),
        (   Implied0 \== Implied
        ->  full_credit(Credit)
        ;   Credit0 =:= 0
        ->  Credit is -Rest
        ;   Credit is Credit0 - 1
        )
    ),
    keep_state(credit, State, Credit).

%   A search begins with edge finding at work, since that may refute it at once.

undo(State, Level) :-
    (   Level =:= 0
    ->  full_credit(Credit),
        keep_state(credit, State, Credit)
    ;   true
    ).

explain(Why, Literal, _, Literals) :-
    edge_finding_reason(Why, Literal, Literals, []).

check_model(Integers, State, Values) -->
    (   { State = state(Tasks, Gaps, lazy(Conditions), _, _, Made, _, _),
          findall(at(Start, End, Number),
                  placed(Tasks, Integers, Values, Number, Start, End),
                  Unsorted),
          msort(Unsorted, Placed),
          findall(Pair, clash(Placed, Gaps, Pair), Clashes),
          Clashes \== []
        }
    ->  { findall(I-J, append(_, [at(_, _, I), at(_, _, J)|_], Placed), Chain, Clashes),
          foldl(missing_order(Tasks, Gaps, Conditions), Chain,
                Made-Additions, Known-[tell(made(Known))])
        },
        [extend(Additions)]
    ;   []
    ).

placed(Tasks, Integers, Values, Number, Start, End) :-
    arg(Number, Tasks, task(S, E, _, Present)),
    ( Present == true -> true ; value(Values, Present, Holds), Holds == true ),
    maplist(integer_value(Integers), [S, E], [Start, End]).

integer_value(Integers, View+Offset, Value) :-
    view_variable(View, Variable),
    ( Variable =:= 0 -> Value = Offset ; arg(Variable, Integers, Own), Value is Own + Offset ).

%   A task's first clash is enough for one round. With no gaps, that is with its neighbour.

clash(Placed, Gaps, Pair) :-
    append(_, [Own, Next|Later], Placed),
    ( Gaps == none -> Others = [Next] ; Others = [Next|Later] ),
    once(( member(Other, Others), overlap(Own, Other, Gaps, Pair) )).

overlap(at(StartI, EndI, I), at(StartJ, EndJ, J), Gaps, I-J) :-
    gap(Gaps, I, J, Forth),
    EndI + Forth > StartJ,
    gap(Gaps, J, I, Back),
    EndJ + Back > StartI.

gap(Gaps, I, J, Gap) :-
    (   Gaps == none
    ->  Gap = 0
    ;   arg(I, Gaps, Row),
        arg(J, Row, Gap)
    ).

missing_order(Tasks, Gaps, Conditions, I-J, Made0-Additions0, Made-Additions) :-
    msort([I, J], Key),
    (   get_assoc(Key, Made0, _)
    ->  Made-Additions = Made0-Additions0
    ;   put_assoc(Key, Made0, made, Made),
        arg(I, Tasks, A),
        arg(J, Tasks, B),
        gap(Gaps, I, J, Forth),
        gap(Gaps, J, I, Back),
        order_items(A, B, Forth, Back, Conditions, First, Additions0, [phase(First)|Additions])
    ).

assert_literal(made(Made), State, _) -->
    { keep_state(made, State, Made) }.

%   The checker tries every order of the tasks that a case bounds, in either
%   direction of time.

entails(Literals, Literal, State) :-
    refutation_case(Literals, Literal, Case),
    state(forward, State, Forward),
    state(backward, State, Backward),
    member(Tasks, [Forward, Backward]),
    findall(Window, ( member(Task, Tasks), window(Case, Task, Window) ), Windows),
    \+ sequenced(Windows, none).

window(Case, task(Start, End, Duration, Present), window(Earliest, Latest, Deadline, Length)) :-
    ( Present == true -> true ; memberchk(Present, Case) ),
    maplist(case_range(Case), [Start, End, Duration], [Earliest-Latest, _-Deadline, Least-_]),
    integer(Earliest),
    ( Least == none -> Length = 0 ; Length is max(0, Least) ).

sequenced([], _).
sequenced([First|Windows], Free) :-
    forall(member(Window, [First|Windows]), fits(Window, Free, _)),
    select(Next, [First|Windows], Others),
    fits(Next, Free, End),
    sequenced(Others, End).

fits(window(Earliest, Latest, Deadline, Length), Free, End) :-
    ( Free == none -> Start = Earliest ; Start is max(Free, Earliest) ),
    End is Start + Length,
    ( Latest == none -> true ; Start =< Latest ),
    ( Deadline == none -> true ; End =< Deadline ).

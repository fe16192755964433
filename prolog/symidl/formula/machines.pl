:- module(symidl_machines,
          [ no_overlap/4,               % +Graph, +Tasks, +Setup, -Ref
            pairwise_apart/4            % +Graph, +Tasks, +Setup, -Ref
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, foldl/6, maplist/3]).
:- use_module(library(lists), [max_list/2, member/2, nth1/3]).
:- use_module('../support/support').
:- use_module(comparison).
:- use_module(connectives).
:- use_module(functions).
:- use_module(globals).
:- use_module(graph).
:- use_module(limits).
:- use_module(linear).
:- set_prolog_flag(optimise, true).

/** <module> Machines: tasks that may not overlap

The gate no_overlap(Tasks, Setup) has a task(Start, End, Duration, Present) for
each task: three items and a formula. It says that no present task has a negative
duration, and that of each two, one ends a _gap_ before the other starts.

Setup is `none`, for no gaps, or setup(Times, Gaps): two matrices, as terms of
rows. A set-up time is due only between neighbours, and other tasks in between
may take less. So a gap is the least that can pass between two tasks, and where
that is less than their set-up time, a formula beside the gate says the rest.
*/

%!  no_overlap(+Graph, +Tasks, +Setup, -Ref) is det.
%
%   Each task(Start, Duration, Present) has two linear forms and a formula.
%   Setup is `none`, or a list of rows of integers.

no_overlap(Graph, Given, Rows, Ref) :-
    maplist(machine_task(Graph), Given, Unsorted),
    (   ( Rows == none ; \+ ( member(Row, Rows), member(Time, Row), Time > 0 ) )
    ->  msort(Unsorted, Tasks),
        Setup = none,
        Neighbours = []
    ;   Tasks = Unsorted,
        matrix(Rows, Times),
        numbered(Tasks, Numbered),
        gaps(Graph, Rows, Times, Numbered, Gaps),
        Setup = setup(Times, Gaps),
        each_pair(Numbered, as_neighbours(Graph, Numbered, Setup), Neighbours, [])
    ),
    (   graph(propagators, Graph, true),
        Tasks = [_, _|_]
    ->  checked_gate(Graph, no_overlap(Tasks, Setup), Apart)
    ;   pairwise_apart(Graph, Tasks, Setup, Apart)
    ),
    conjunction(Graph, [Apart|Neighbours], Ref).

machine_task(Graph, task(Start, Duration, Present), task(S, E, D, Present)) :-
    add_forms(Start, Duration, End),
    maplist(form_item(Graph), [Start, End, Duration], [S, E, D]).

numbered(Tasks, Numbered) :-
    foldl(numbered, Tasks, Numbered, 1, _).

numbered(Task, Number-Task, Number, Next) :-
    Next is Number + 1.

matrix(Rows, Matrix) :-
    maplist(compound_row, Rows, Terms),
    compound_name_arguments(Matrix, rows, Terms).

compound_row(Row, Term) :-
    compound_name_arguments(Term, row, Row).

cell(Matrix, I, J, Cell) :-
    arg(I, Matrix, Row),
    arg(J, Row, Cell).

%   Only a task that takes time can part two others. The gaps are the shortest
%   paths through such tasks, by Floyd and Warshall's algorithm. That is cubic, so
%   it passes over a task that can shorten no set-up, and of those with the same
%   set-ups, such as a family, it takes only the shortest.

gaps(Graph, Rows, Times, Numbered, Gaps) :-
    maplist(column(Times), Numbered, Columns),
    maplist(max_list, Columns, Longest),
    foldl(way_through(Longest), Numbered, Rows, Columns, Ways, []),
    msort(Ways, Sorted),
    sort(1, @<, Sorted, Unlike),
    foldl(through(Graph, Rows), Unlike, Rows, Closed),
    matrix(Closed, Gaps).

column(Matrix, J-_, Column) :-
    findall(Cell, cell(Matrix, _, J, Cell), Column).

way_through(Longest, K-Task, Row, Column) -->
    { least_busy_time(Task, Length) },
    ( { may_shorten(Row, Longest, K, Length) } -> [Row/Column-(Length-K)] ; [] ).

may_shorten([Onward|Row], [Most|Longest], K, Length) :-
    (   K =\= 1,
        Length + Onward < Most
    ->  true
    ;   Next is K - 1,
        may_shorten(Row, Longest, Next, Length)
    ).

least_busy_time(task(_, _, Term-Offset, _), Length) :-
    ( Term =:= 0 -> Length is max(1, Offset) ; Length = 1 ).

through(Graph, Given, _-(Length-K), Rows0, Rows) :-
    nth1(K, Rows0, Onward),
    maplist(shortened(K, Length, Onward), Rows0, Rows),
    foldl(count_changes, Given, Rows, 0, Shortened),
    length(Rows, Count),
    limit(short_cuts, Most),
    (   Shortened*Count =< Most
    ->  true
    ;   graph(origin, Graph, Node),
        Allowed is Most // Count,
        refuse(Node, too_large, "of ~D tasks, at most ~D pairs may have a set-up that takes longer \c
                                 than going by way of other tasks: shorten those set-ups",
               [Count, Allowed])
    ).

count_changes(Old, New, Count0, Count) :-
    (   Old == New
    ->  Count = Count0
    ;   is_list(Old)
    ->  foldl(count_changes, Old, New, Count0, Count)
    ;   Count is Count0 + 1
    ).

shortened(K, Length, Onward, Row0, Row) :-
    nth1(K, Row0, ToK),
    Base is ToK + Length,
    shorter(Row0, Onward, Base, Row).

shorter([], [], _, []).
shorter([Direct|Row0], [Onward|Rest], Base, [Least|Row]) :-
    Least is min(Direct, Base + Onward),
    shorter(Row0, Rest, Base, Row).

as_neighbours(Graph, Numbered, Setup, I-A, J-B) -->
    (   { Setup = setup(Times, Gaps),
          cell(Times, I, J, Forth), cell(Gaps, I, J, Forth),
          cell(Times, J, I, Back), cell(Gaps, J, I, Back)
        }
    ->  []
    ;   { follows(Graph, Numbered, Setup, I-A, J-B, First),
          follows(Graph, Numbered, Setup, J-B, I-A, Second),
          if_both(Graph, A, B, [First, Second], Ref)
        },
        [Ref]
    ).

follows(Graph, Numbered, Setup, I-A, J-B, Ref) :-
    Setup = setup(Times, _),
    cell(Times, I, J, Time),
    before(Graph, A, Time, B, SetUp),
    foldl(short_cut(Graph, Setup, I-A, J-B, Time), Numbered, Parted, []),
    disjunction(Graph, [SetUp|Parted], Ref).

short_cut(Graph, setup(_, Gaps), I-A, J-B, Time, K-Task) -->
    (   { K =\= I,
          K =\= J,
          cell(Gaps, I, K, In),
          cell(Gaps, K, J, Out),
          least_busy_time(Task, Length),
          In + Length + Out < Time
        }
    ->  { Task = task(_, _, Duration, Present),
          before(Graph, A, 0, Task, Enters),
          before(Graph, Task, 0, B, Leaves),
          item_at_most(Graph, 0-1, Duration, Lasts),
          conjunction(Graph, [Present, Lasts, Enters, Leaves], Ref)
        },
        [Ref]
    ;   []
    ).

before(Graph, task(_, Term-Offset, _, _), Gap, task(Start, _, _, _), Ref) :-
    Ready is Offset + Gap,
    item_at_most(Graph, Term-Ready, Start, Ref).

item_at_most(Graph, A, B, Ref) :-
    maplist(item_form, [A, B], [Left, Right]),
    subtract_forms(Left, Right, Form),
    comparison(Graph, le, Form, Ref).

if_both(Graph, task(_, _, _, PresentA), task(_, _, _, PresentB), Options, Ref) :-
    negations([PresentA, PresentB], [AbsentA, AbsentB]),
    disjunction(Graph, [AbsentA, AbsentB|Options], Ref).

%!  pairwise_apart(+Graph, +Tasks, +Setup, -Ref) is det.
%
%   Ref is the gate no_overlap(Tasks, Setup), written out.

pairwise_apart(Graph, Tasks, Setup, Ref) :-
    length(Tasks, Count),
    graph(origin, Graph, Node),
    pairs_within_limit(Count, 1, Node),
    numbered(Tasks, Numbered),
    maplist(not_negative(Graph), Tasks, Natural),
    each_pair(Numbered, apart(Graph, Setup), Refs, Natural),
    conjunction(Graph, Refs, Ref).

not_negative(Graph, Task, Ref) :-
    Task = task(_, _, Duration, _),
    item_at_most(Graph, 0-0, Duration, Natural),
    if_both(Graph, Task, Task, [Natural], Ref).

apart(Graph, Setup, I-A, J-B) -->
    { (   Setup = setup(_, Gaps)
      ->  cell(Gaps, I, J, Forth),
          cell(Gaps, J, I, Back)
      ;   Forth-Back = 0-0
      ),
      before(Graph, A, Forth, B, First),
      before(Graph, B, Back, A, Second),
      if_both(Graph, A, B, [First, Second], Ref)
    },
    [Ref].

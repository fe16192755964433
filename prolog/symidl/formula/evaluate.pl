:- module(symidl_evaluate,
          [ evaluate/4                  % +Nodes, :VariableValue, +Ids, -Values
          ]).
:- use_module(library(apply), [foldl/7, include/3, maplist/2, maplist/3]).
:- use_module(library(lists),
              [max_list/2, member/2, min_list/2, nth0/3, same_length/2, sum_list/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(graph, [graph/3]).
:- use_module(nodes).
:- use_module(schema).
:- use_module('../support/support').

/** <module> Evaluating nodes

The meaning of each node, written as plainly as can be. It shares nothing with
normalisation or the encodings, so it is the judge of their models. A user's
theory or constraint is beyond it and counts as true, and so does an axiom.

A term is undefined if it divides by zero, indexes out of range, or has an undefined
operand other than the branch that an if-then-else does not choose. A comparison or a
global constraint with an undefined operand is false. A row with an undefined cell
is not in its table.
*/

:- meta_predicate evaluate(+, 2, +, -).

%!  evaluate(+Nodes, :VariableValue, +Ids, -Values) is det.
%
%   Values are integers, `undefined`, `true` or `false`.
%   call(VariableValue, Id, Value) gives those of the variables, and
%   table(Rows, Rule) for a function.

evaluate(Nodes, VariableValue, Ids, Values) :-
    new_table(Known),
    maplist(node_value(context(Nodes, VariableValue, Known, search)), Ids, Values).

node_value(Context, Id, Value) :-
    Context = context(Nodes, VariableValue, Known, _),
    entry(Known, Id, Value),
    (   nonvar(Value)
    ->  true
    ;   node_term(Nodes, Id, Term),
        (   ( Term = int(_, _, _) ; Term = bool(_) ; Term = function(_, _, _) )
        ->  call(VariableValue, Id, Value)
        ;   ( Term = theory(_, _, _) ; Term = constraint(_, _) ; Term = forall(_, _) )
        ->  Value = true
        ;   Term = apply(Function, Ids)
        ->  maplist(node_value(Context), [Function|Ids], [Table|Arguments]),
            node_term(Nodes, Function, function(_, _, Range)),
            applied(Table, Range, Arguments, Value)
        ;   Term = const(N)
        ->  Value = N
        ;   on_tables(Term, Context, Found)
        ->  Value = Found
        ;   Term =.. [Name|Arguments],
            operands(Arguments, Name, Context, Values),
            Applied =.. [Name|Values],
            result(Applied, Values, Value)
        )
    ).

%   An `exists` tries the model's witnesses, and then every row. That can take long,
%   so a disjunction first asks whether it is true without any such search.

on_tables(rows(_, Constant, Symbolic), Context, rows(Constant, Others)) :-
    maplist(operand(Context), Symbolic, Lists),
    findall(Row, ( member(Cells, Lists), defined(Cells), Row =.. [-|Cells] ), Others).
on_tables(member(Ids, Rows), Context, Value) :-
    maplist(operand(Context), [Ids, Rows], [Cells, Table]),
    Table = rows(Constant, Others),
    Row =.. [-|Cells],
    ( ( memberchk(Row, Constant) ; memberchk(Row, Others) ) -> Value = true ; Value = false ).
on_tables(exists(Ids, Rows, Body), Context, Value) :-
    on_tables(member(Ids, Rows), Context, IsRow),
    without_search(Context, Body, Holds),
    Context = context(Nodes, VariableValue, _, Effort),
    node_value(Context, Rows, Table),
    Table = rows(Constant, Others),
    (   IsRow-Holds == true-true
    ->  Value = true
    ;   Effort \== search
    ->  throw(symidl_needs_search)
    ;   ( member(Row, Constant) ; member(Row, Others) ),
        Row =.. [_|Cells],
        pairs_keys_values(Witnesses, Ids, Cells),
        evaluate(Nodes, witness_value(Witnesses, VariableValue), [Body], Truth),
        Truth == [true]
    ->  Value = true
    ;   Value = false
    ).
on_tables(or(Ids), Context, true) :-
    is_quantified(Context),
    maplist(without_search(Context), Ids, Values),
    memberchk(true, Values).
on_tables(implies(If, Then), Context, true) :-
    is_quantified(Context),
    ( without_search(Context, If, false) ; without_search(Context, Then, true) ).

is_quantified(context(Nodes, _, _, _)) :-
    nodes(graph, Nodes, Graph),
    graph(quantified, Graph, true).

without_search(context(Nodes, VariableValue, Known, _), Id, Value) :-
    catch(node_value(context(Nodes, VariableValue, Known, none), Id, Found),
          symidl_needs_search,
          Found = open),
    Value = Found.

witness_value(Witnesses, VariableValue, Id, Value) :-
    ( memberchk(Id-Own, Witnesses) -> Value = Own ; call(VariableValue, Id, Value) ).

applied(table(Rows, Rule), Range, Arguments, Value) :-
    (   memberchk(undefined, Arguments)
    ->  ( Range == bool -> Value = false ; Value = undefined )
    ;   memberchk(Arguments-Found, Rows)
    ->  Value = Found
    ;   rule_value(Rule, Arguments, Value)
    ).

%   operands(+Arguments, +Name, +Context, -Values) puts values in the places of ids.

operands([Ids, K, Encoding], Name, Context, [Values, K, Encoding]) :-
    memberchk(Name, [at_most, at_least, exactly]),
    !,
    operand(Context, Ids, Values).
operands([Starts, Durations, Present, Setup], no_overlap, Context, [Ss, Ds, Ps, Setup]) :-
    !,
    maplist(operand(Context), [Starts, Durations, Present], [Ss, Ds, Ps]).
operands(Arguments, _, Context, Values) :-
    maplist(operand(Context), Arguments, Values).

operand(Context, Argument, Value) :-
    (   integer(Argument)
    ->  node_value(Context, Argument, Value)
    ;   is_list(Argument)
    ->  maplist(node_value(Context), Argument, Value)
    ;   Value = Argument
    ).

result(ite(If, A, B), _, Value) :-
    !,
    ( If == true -> Value = A ; Value = B ).
result(Applied, Operands, Value) :-
    functor(Applied, Name, _),
    (   memberchk(Name, [sum, sub, neg, times, abs, min, max, element, div, mod])
    ->  ( defined(Operands), number_of(Applied, N) -> Value = N ; Value = undefined )
    ;   ( defined(Operands), holds(Applied) -> Value = true ; Value = false )
    ).

defined([]).
defined([Operand|Operands]) :-
    Operand \== undefined,
    \+ ( Operand = [_|_], memberchk(undefined, Operand) ),
    defined(Operands).

number_of(sum(Ns), N) :- sum_list(Ns, N).
number_of(sub(A, B), N) :- N is A - B.
number_of(neg(A), N) :- N is -A.
number_of(times(A, B), N) :- limited_product(A, B, N).
number_of(abs(A), N) :- N is abs(A).
number_of(min(Ns), N) :- min_list(Ns, N).
number_of(max(Ns), N) :- max_list(Ns, N).
number_of(element(Ns, Index), N) :-
    length(Ns, Count),
    Index >= 0,
    Index < Count,
    nth0(Index, Ns, N).
number_of(div(A, B, Rounding), N) :- B =\= 0, quotient(Rounding, A, B, N).
number_of(mod(A, B, Rounding), N) :- B =\= 0, quotient(Rounding, A, B, Q), N is A - Q*B.

quotient(floor, A, B, Q) :- Q is A div B.
quotient(truncate, A, B, Q) :- Q is sign(A)*sign(B)*(abs(A) div abs(B)).
quotient(euclid, A, B, Q) :- Q is sign(B)*(A div abs(B)).

holds(true).
holds(le(A, B)) :- A =< B.
holds(lt(A, B)) :- A < B.
holds(ge(A, B)) :- A >= B.
holds(gt(A, B)) :- A > B.
holds(eq(A, B)) :- A =:= B.
holds(ne(A, B)) :- A =\= B.
holds(same(A, A)).
holds(different(Values)) :- holds(distinct(Values, auto)).
holds(not(false)).
holds(and(Values)) :- \+ memberchk(false, Values).
holds(or(Values)) :- memberchk(true, Values).
holds(implies(A, B)) :- A-B \== true-false.
holds(xor(A, B)) :- A \== B.
holds(iff(A, A)).
holds(distinct(Ns, _)) :- sort(Ns, Set), msort(Ns, Set).
holds(at_most(Values, K, _)) :- count(Values, Count), Count =< K.
holds(at_least(Values, K, _)) :- count(Values, Count), Count >= K.
holds(exactly(Values, K, _)) :- count(Values, Count), Count =:= K.
holds(cumulative(Starts, Durations, Demands, Present, Capacity)) :-
    Capacity >= 0,
    foldl(events, Starts, Durations, Demands, Present, Events, []),
    msort(Events, InOrder),
    within_capacity(InOrder, Capacity).
holds(no_overlap(Starts, Durations, Present, Setup)) :-
    (   Setup == none
    ->  same_length(Starts, Rows),
        maplist(=(none), Rows)
    ;   maplist(row_term, Setup, Rows)
    ),
    foldl(span, Starts, Durations, Present, Rows, Spans-1, []-_),
    msort(Spans, InOrder),
    apart(InOrder, []).

count(Values, Count) :-
    include(==(true), Values, True),
    length(True, Count).

%   At one time, releases sort before demands.

events(Start, Duration, Demand, Present) -->
    (   { Present == true, Duration > 0, Demand > 0 }
    ->  { End is Start + Duration,
          Release is -Demand
        },
        [Start-Demand, End-Release]
    ;   []
    ).

within_capacity([], _).
within_capacity([_-Change|Events], Free) :-
    Left is Free - Change,
    Left >= 0,
    within_capacity(Events, Left).

row_term(Times, Row) :-
    Row =.. [row|Times].

%   A present task is span(Start, End, Number, Row), where Row has the set-up times
%   from it to each task, or is `none`.

span(Start, Duration, Present, Row, Spans-Number, Rest-Next) :-
    End is Start + Duration,
    Next is Number + 1,
    ( Present == true -> Spans = [span(Start, End, Number, Row)|Rest] ; Spans = Rest ).

%   Neighbours are the spans back to the last one of positive duration.

apart([], _).
apart([Span|Spans], Neighbours) :-
    Span = span(Start, End, _, Row),
    Start =< End,
    forall(member(Other, Neighbours), ( precedes(Other, Span) ; precedes(Span, Other) )),
    (   ( Start < End ; Row == none )
    ->  apart(Spans, [Span])
    ;   apart(Spans, [Span|Neighbours])
    ).

precedes(span(_, End, _, Row), span(Start, _, Number, _)) :-
    ( Row == none -> Time = 0 ; arg(Number, Row, Time) ),
    End + Time =< Start.

:- module(symidl_reify,
          [ post_theory/3,              % +Encoding, +Board, -Theory
            distances/3                 % +Theory, ?Key, -Distance
          ]).
:- use_module(library(assoc), [gen_assoc/3]).
:- use_module(library('dialect/sicstus/block'), [(block)/1, op(_, _, block)]).
:- use_module('../support/support').
:- use_module(blackboard, [poll/1]).
:- use_module(matrix, [process_constraint/4]).
:- use_module(store, [build_store/3]).

/** <module> Propagating from the SAT solver to the theory solver (Figure 5)

Each inequality waits for its reifying variable, and then puts itself or its
negation at the end of a queue, as (X-Y =< C)-Literal. The queue is an open list,
and process_queue/4 sleeps on its end. So a new entry is processed at once, unless
an earlier one is still being processed: no update starts inside another.
*/

%!  post_theory(+Encoding, +Board, -Theory) is det.
%
%   This is the first clause of Figure 4.

post_theory(Encoding, Board, theory(Queue, Final)) :-
    build_store(Encoding, Board, Store),
    setup_reify(Encoding, Board, Queue),
    process_queue(Queue, Board, Store, Final).

setup_reify([], _, _).
setup_reify([(X-Y =< C)-(Prop-N)|Rest], Board, Queue) :-
    poll(Board),
    bool_wait(Prop, N, X, Y, C, Queue),
    setup_reify(Rest, Board, Queue).

:- block bool_wait(-, ?, ?, ?, ?, ?).
bool_wait(true, N, X, Y, C, Queue) :-
    literal(N, true, Literal),
    insert_queue(Queue, (X-Y =< C)-Literal).
bool_wait(false, N, X, Y, C, Queue) :-
    literal(N, false, Literal),
    NegC is -(C + 1),
    insert_queue(Queue, (Y-X =< NegC)-Literal).

insert_queue(Queue, Entry) :-
    var(Queue),
    !,
    Queue = [Entry|_].
insert_queue([_|Queue], Entry) :-
    insert_queue(Queue, Entry).

:- block process_queue(-, ?, ?, ?).
process_queue([], _, Store, Store).
process_queue([Entry|Queue], Board, Store1, Final) :-
    process_constraint(Entry, Board, Store1, Store2),
    process_queue(Queue, Board, Store2, Final).

%!  distances(+Theory, ?Key, -Distance) is nondet.
%
%   The matrix has Distance at Key, X-Y. Closing the queue hands over the store.

distances(theory(Queue, store(Matrix, _, _)), X-Y, Distance) :-
    close_queue(Queue),
    gen_assoc(X, Matrix, Row),
    gen_assoc(Y, Row, Distance-_).

close_queue([]) :-
    !.
close_queue([_|Queue]) :-
    close_queue(Queue).

:- module(symidl_racing,
          [ race/2,                     % ?Template, :Goals
            take_turns/2                % +Limit, :Goals
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(gensym), [gensym/2]).
:- use_module(library(lists), [append/3]).

/** <module> Racing goals that have the same answers

In race/2 each goal runs on a copy, in a thread of its own, and sends messages to one
queue: answer(Template), and at last `exhausted` or raised(Error). The threads run only
while the caller waits for a message, so a choice point that is left open costs no time.

Goals that must stay in the caller's thread use take_turns/2.
*/

:- meta_predicate race(?, :), take_turns(+, :).

%!  take_turns(+Limit, :Goals) is nondet.
%
%   Gives the answers of the first of Goals for as long as each takes at most Limit
%   inferences. Then the next starts afresh, with a higher limit, and so on round. So answers
%   are repeated. Goals end the whole, or leave it, as in race/2.

take_turns(Limit, Module:[Goal|Others]) :-
    (   Others == []
    ->  call(Module:Goal)
    ;   catch(call_with_inference_limit(Module:Goal, Limit, Result), Error, true),
        (   nonvar(Error)
        ->  ( is_retirement(Error) -> take_turns(Limit, Module:Others) ; throw(Error) )
        ;   Result == inference_limit_exceeded
        ->  append(Others, [Goal], Next),
            Higher is 2*Limit,
            take_turns(Higher, Module:Next)
        ;   true
        )
    ).

%!  race(?Template, :Goals) is nondet.
%
%   Template is unified with each answer of any of Goals, in order of arrival, until
%   one of them has no more. A goal that runs out of memory, or that the solver gives
%   up or refuses, leaves the race unless it is the last. Any other error is raised.

race(Template, Module:Goals) :-
    length(Goals, Count),
    setup_call_cleanup(message_queue_create(Queue),
                       with_threads(Goals, Module, Template, race(Queue, [], Count)),
                       message_queue_destroy(Queue)).

with_threads([], _, Template, Race) :-
    answer(Race, Template).
with_threads([Goal|Goals], Module, Template, race(Queue, Threads, Count)) :-
    gensym(symidl_race_, Thread),
    setup_call_cleanup(thread_create(run(Module:Goal, Template, Queue), _, [alias(Thread)]),
                       with_threads(Goals, Module, Template, race(Queue, [Thread|Threads], Count)),
                       stop(Thread)).

%   In SWI-Prolog 9.2.9 a thread may start with a limit on the size of integers.

run(Goal, Template, Queue) :-
    forall(current_prolog_flag(max_integer_size, _), set_prolog_flag(max_integer_size, infinite)),
    pause,
    catch(( forall(Goal, send(Queue, answer(Template))),
            send(Queue, exhausted)
          ),
          Error,
          send(Queue, raised(Error))).

send(Queue, Message) :-
    sig_atomic(thread_send_message(Queue, Message)).

answer(Race, Template) :-
    next_message(Race, Message),
    (   Message = answer(Answer)
    ->  ( Template = Answer ; answer(Race, Template) )
    ;   Message = raised(Error),
        Race = race(Queue, Threads, Count),
        (   Count > 1,
            is_retirement(Error)
        ->  Left is Count - 1,
            answer(race(Queue, Threads, Left), Template)
        ;   throw(Error)
        )
    ).

is_retirement(error(resource_error(_), _)).
is_retirement(error(symidl_unknown(_), _)).
is_retirement(error(symidl_refused(_, _, _), _)).

next_message(race(Queue, Threads, _), Message) :-
    (   thread_peek_message(Queue, _)
    ->  thread_get_message(Queue, Message)
    ;   maplist(resume, Threads),
        thread_get_message(Queue, Message),
        maplist(signal(pause), Threads)
    ).

pause :-
    thread_get_message(resume).

resume(Thread) :-
    unless_ended(thread_send_message(Thread, resume)).

signal(Goal, Thread) :-
    unless_ended(thread_signal(Thread, Goal)).

stop(Thread) :-
    signal(throw(race_over), Thread),
    resume(Thread),
    unless_ended(thread_join(Thread, _)).

%   A paused thread is inside a signal handler, where halt/0 cannot reach it.

:- at_halt(forall(( thread_property(_, alias(Thread)), sub_atom(Thread, 0, _, _, symidl_race_) ),
                  stop(Thread))).

unless_ended(Goal) :-
    catch(Goal, error(existence_error(_, _), _), true).

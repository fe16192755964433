:- module(symidl_deadline,
          [ deadline/2,                 % +Options, -Deadline
            expired/1,                  % +Deadline
            check_deadline/1,           % +Deadline
            within_deadline/2           % +Deadline, :Goal
          ]).
:- set_prolog_flag(optimise, true).

/** <module> Deadlines

A deadline is a wall-clock time stamp, or `none`. Long loops poll it, because
an alarm would stop them at a point where their state is half changed.
*/

%!  deadline(+Options, -Deadline) is det.
%
%   Deadline is that of the option deadline(Deadline), or else starts now and
%   lasts for timeout(Seconds). Without either it is `none`.

deadline(Options, Deadline) :-
    (   memberchk(deadline(Given), Options)
    ->  Deadline = Given
    ;   memberchk(timeout(Seconds), Options),
        Seconds \== none
    ->  get_time(Now),
        Deadline is Now + Seconds
    ;   Deadline = none
    ).

%!  expired(+Deadline) is semidet.

expired(Deadline) :-
    Deadline \== none,
    get_time(Now),
    Now >= Deadline.

%!  check_deadline(+Deadline) is det.
%
%   @throws symidl_timeout once Deadline has passed.

check_deadline(Deadline) :-
    (   expired(Deadline)
    ->  throw(symidl_timeout)
    ;   true
    ).

%!  within_deadline(+Deadline, :Goal) is semidet.
%
%   As once/1, for a Goal that does not poll, and whose effects backtracking undoes.
%   It runs under a limit on inferences, and starts again under a greater one for
%   as long as there is time. Its speed so far tells how many the time will allow.
%
%   @throws symidl_timeout once Deadline has passed.

:- meta_predicate within_deadline(+, 0).

within_deadline(Deadline, Goal) :-
    (   Deadline == none
    ->  once(Goal)
    ;   within_deadline(Deadline, Goal, 200_000)
    ).

within_deadline(Deadline, Goal, Inferences) :-
    check_deadline(Deadline),
    get_time(Began),
    once(call_with_inference_limit(Goal, Inferences, Result)),
    (   Result == inference_limit_exceeded
    ->  get_time(Now),
        Growth is min(8, (Deadline - Now) / max(Now - Began, 1.0e-6)),
        More is max(10_000, ceiling(Growth * Inferences)),
        within_deadline(Deadline, Goal, More)
    ;   true
    ).

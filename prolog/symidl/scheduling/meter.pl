:- module(symidl_meter,
          [ new_meter/4,                % +Work, +Movable, +Deadline, -Meter
            may_go_on/1,                % +Meter
            is_overdue/1,               % +Meter
            work_left/2,                % +Meter, -Work
            spend/2,                    % +Meter, +Work
            walked/2                    % +Meter, +Length
          ]).
:- use_module('../support/support').
:- set_prolog_flag(optimise, true).

/** <module> What a local search may still spend

Work is counted in the engine's unit, the time to propagate one literal. Each step of a
search has a price that follows from the size of the project, and includes its walks along
a calendar or a machine's queue, past as many entries as there are activities to move. That
favours the local search on long queues, where the exact search can do little. A longer walk, as
past many breaks, pays for the rest.

A meter is not restored by backtracking, so a step that is given up pays too.
*/

%!  new_meter(+Work, +Movable, +Deadline, -Meter) is det.

new_meter(Work, Movable, Deadline, meter(Work, Movable, Deadline)).

%!  may_go_on(+Meter) is semidet.
%
%   There is work and time left for another step.

may_go_on(meter(Work, _, Deadline)) :-
    Work > 0,
    \+ expired(Deadline).

%!  is_overdue(+Meter) is semidet.
%
%   The deadline has passed, so even a step that has begun must end.

is_overdue(meter(_, _, Deadline)) :-
    expired(Deadline).

%!  work_left(+Meter, -Work) is det.
%
%   Work is negative if the last step cost more than there was.

work_left(meter(Work, _, _), Work).

%!  spend(+Meter, +Work) is det.

spend(Meter, Work) :-
    arg(1, Meter, Before),
    Left is Before - Work,
    nb_setarg(1, Meter, Left).

%!  walked(+Meter, +Length) is semidet.
%
%   Pays for a walk past Length entries. Fails if it was long and the deadline has passed.

walked(Meter, Length) :-
    (   Length < 32
    ->  true
    ;   Meter = meter(_, Movable, _),
        Work is max(0, Length - Movable) // 32,
        spend(Meter, Work),
        \+ is_overdue(Meter)
    ).

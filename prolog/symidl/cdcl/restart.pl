:- module(symidl_cdcl_restart,
          [ schedule_restart/1,         % +Engine
            restart_due/1               % +Engine
          ]).
:- use_module(state).
:- set_prolog_flag(optimise, true).

/** <module> Restarts

The gaps between restarts follow the sequence 1, 1, 2, 1, 1, 2, 4, ... of
Luby, Sinclair and Zuckerman (1993). They grow without bound, so the search
ends even though it forgets clauses.
*/

%!  schedule_restart(+Engine) is det.

schedule_restart(Engine) :-
    counter(restarts, Engine, Restarts),
    counter(conflicts, Engine, Now),
    setting(restart_interval, Engine, Unit),
    Index is Restarts + 1,
    luby(Index, Factor),
    Next is Now + Unit*Factor,
    keep_engine(next_restart, Engine, Next).

luby(Index, Factor) :-
    Power is 1 << msb(Index),
    (   Index =:= 2*Power - 1
    ->  Factor = Power
    ;   Earlier is Index - Power + 1,
        luby(Earlier, Factor)
    ).

%!  restart_due(+Engine) is semidet.
%
%   It is time to restart. Counts this restart and schedules the next.

restart_due(Engine) :-
    counter(conflicts, Engine, Now),
    engine(next_restart, Engine, Next),
    Now >= Next,
    count(restarts, Engine, 1),
    schedule_restart(Engine).

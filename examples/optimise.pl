/*  A small job shop: finish three jobs on three machines as early as possible.

        swipl examples/optimise.pl
*/

:- use_module('../prolog/symidl').
:- initialization(main, main).

%   A job is a sequence of op(Machine, Duration, Start).

jobs([ [op(saw, 3, _), op(drill, 2, _), op(paint, 2, _)],
       [op(saw, 2, _), op(paint, 1, _), op(drill, 4, _)],
       [op(drill, 4, _), op(paint, 3, _)]
     ]).

job(End, Ops) -->
    sequence(Ops, 0, End).

sequence([], Ready, End) -->
    [Ready =< End].
sequence([op(_, Duration, Start)|Ops], Ready, End) -->
    [Ready =< Start],
    sequence(Ops, Start + Duration, End).

machines([]) -->
    [].
machines([Op|Ops]) -->
    foldl(one_at_a_time(Op), Ops),
    machines(Ops).

one_at_a_time(op(Machine, D, S), op(Other, E, T)) -->
    (   { Machine == Other }
    ->  [(S + D =< T ; T + E =< S)]
    ;   []
    ).

report(Value, _Bound) :-
    format("Found a schedule that ends at ~d~n", [Value]).

main :-
    jobs(Jobs),
    append(Jobs, Ops),
    phrase(( foldl(job(End), Jobs), machines(Ops) ), Formula),
    solve(Formula, [minimize(End), on_improvement(report)]),
    format("The least makespan is ~d~n", [End]),
    forall(member(Job, Jobs), ( print(Job), nl )).

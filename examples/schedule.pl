/*  Four talks share one room. Find a timetable, then all the possible openers.

        swipl examples/schedule.pl
*/

:- use_module('../prolog/symidl').
:- initialization(main, main).

%   Times are hours of the day. Each talk is talk(Title, Start, Hours).

timetable(Talks, [Open, Apart, Wishes]) :-
    Talks = [talk(keynote, K, 2), talk(tutorial, T, 3), talk(demo, D, 1), talk(panel, P, 2)],
    maplist(within(9, 17), Talks, Open),
    all_apart(Talks, Apart),
    Wishes = ( T + 3 =< D,                      % the demo builds on the tutorial
               P >= 13,                         % the panellists arrive after lunch
               ( K =:= 9 ; K >= 12 ) ).

within(Opens, Closes, talk(_, Start, Hours), (Start >= Opens, Start + Hours =< Closes)).

all_apart([], []).
all_apart([Talk|Talks], [Apart|Rest]) :-
    maplist(apart(Talk), Talks, Apart),
    all_apart(Talks, Rest).

apart(talk(_, S, D), talk(_, T, E), (S + D =< T ; T + E =< S)).

main :-
    timetable(Talks, Formula),
    solve(Formula),
    sort(2, @<, Talks, InOrder),
    forall(member(talk(Title, Start, _), InOrder), format("~d:00 ~w~n", [Start, Title])),
    findall(Title, opener(Title), Openers),
    format("Possible openers: ~w~n", [Openers]).

opener(Title) :-
    timetable(Talks, Formula),
    member(talk(Title, Start, _), Talks),
    solve((Formula, Start =:= 9)).

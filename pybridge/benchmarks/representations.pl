:- module(representations, [main/0]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [min_list/2]).
:- set_prolog_flag(optimise, true).

/** <module> What it costs to assign and to undo

    swipl -g main -t halt pybridge/benchmarks/representations.pl

Times the two inner operations of the cdcl engine in each representation that
Prolog offers: assigning a literal with its reason, and replacing a matrix
cell. Each is done 1,000 times and then undone, as a decision level would be.
*/

size(1000).
rounds(1000).

%!  main is det.

main :-
    format("| operation | representation | ns, with its undo |~n| --- | --- | ---: |~n"),
    forall(case(Operation, Representation, Setup, Round),
           ( findall(Time, ( between(1, 5, _), nanoseconds(Setup, Round, Time) ), Times),
             min_list(Times, Best),
             format("| ~w | ~w | ~0f |~n", [Operation, Representation, Best])
           )).

case("assign a literal", "logic variables in an array, Prolog's trail", unbound, bind).
case("assign a literal", "logic variables with a suspended goal each", frozen, bind).
case("assign a literal", "`setarg/3`, Prolog's trail", filled, set).
case("assign a literal", "`nb_setarg/3`, a trail of our own", filled, keep).
case("replace a cell", "`setarg/3`, Prolog's trail", filled, set_cell).
case("replace a cell", "`nb_linkarg/3`, a trail of our own", filled, keep_cell).

nanoseconds(Setup, Round, Nanoseconds) :-
    size(Size),
    rounds(Rounds),
    maplist(array(Setup, Size), [True, False, Reasons]),
    garbage_collect,
    statistics(cputime, Start),
    forall(between(1, Rounds, _), round(Round, Size, True, False, Reasons)),
    statistics(cputime, End),
    Nanoseconds is (End - Start) * 1.0e9 / (Size * Rounds).

array(Setup, Size, Array) :-
    length(Slots, Size),
    maplist(slot(Setup), Slots),
    Array =.. [array|Slots].

slot(unbound, _).
slot(frozen, Slot) :-
    freeze(Slot, true).
slot(filled, open).

round(bind, Size, True, False, Reasons) :-
    bind(Size, True, False, Reasons).
round(set, Size, True, False, Reasons) :-
    set(Size, True, False, Reasons).
round(keep, Size, True, False, Reasons) :-
    keep(Size, True, False, Reasons, [], Trail),
    unassign(Trail, True, False).
round(set_cell, Size, Row, _, _) :-
    set_cell(Size, Row).
round(keep_cell, Size, Row, _, _) :-
    keep_cell(Size, Row, [], Trail),
    restore(Trail).

bind(I, True, False, Reasons) :-
    (   I == 0
    ->  true
    ;   arg(I, True, T), T = true,
        arg(I, False, F), F = false,
        arg(I, Reasons, R), R = at(I, 1, decision),
        Next is I - 1,
        bind(Next, True, False, Reasons)
    ).

set(I, True, False, Reasons) :-
    (   I == 0
    ->  true
    ;   setarg(I, True, true),
        setarg(I, False, false),
        setarg(I, Reasons, at(I, 1, decision)),
        Next is I - 1,
        set(Next, True, False, Reasons)
    ).

keep(I, True, False, Reasons, Trail0, Trail) :-
    (   I == 0
    ->  Trail = Trail0
    ;   nb_setarg(I, True, true),
        nb_setarg(I, False, false),
        nb_linkarg(I, Reasons, at(I, 1, decision)),
        Next is I - 1,
        keep(Next, True, False, Reasons, [I|Trail0], Trail)
    ).

unassign([], _, _).
unassign([I|Trail], True, False) :-
    nb_setarg(I, True, open),
    nb_setarg(I, False, open),
    unassign(Trail, True, False).

set_cell(I, Row) :-
    (   I == 0
    ->  true
    ;   setarg(I, Row, cell(I, [], I)),
        Next is I - 1,
        set_cell(Next, Row)
    ).

keep_cell(I, Row, Trail0, Trail) :-
    (   I == 0
    ->  Trail = Trail0
    ;   arg(I, Row, Old),
        nb_linkarg(I, Row, cell(I, [], I)),
        Next is I - 1,
        keep_cell(Next, Row, saved(I, Row, Old, Trail0), Trail)
    ).

restore([]).
restore(saved(I, Row, Old, Trail)) :-
    nb_linkarg(I, Row, Old),
    restore(Trail).

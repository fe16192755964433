:- module(symidl_declarations,
          [ symmetry_declaration/3      % +Solver, +Declaration, -Symmetry
          ]).
:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(lists), [append/2, append/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../support/support').
:- use_module('../formula/formula').
:- use_module(model).

/** <module> Declarations of symmetry

Turns one on nodes into one on gates, for formula/permutations.pl.
*/

%!  symmetry_declaration(+Solver, +Declaration, -Symmetry) is det.
%
%   Refuses a Declaration (see solver_symmetry/2) that is ill-formed.

symmetry_declaration(Solver, variables(IdRows), rows(Rows)) :- !,
    must_be(list(list), IdRows),
    append(IdRows, Ids),
    each_once(Ids),
    maplist(row(Solver, _Sorts), IdRows, Rows).
symmetry_declaration(Solver, values(Ids, Given), values(Variables, Values)) :- !,
    must_be(list(integer), Given),
    sort(Given, Values),
    few_enough(Ids, Values),
    sort(Ids, Unique),
    maplist(integer_variable(Solver), Unique, Variables).
symmetry_declaration(Solver, mirror(Pairs), mirror(Map)) :- !,
    pairs_keys_values(Pairs, Ids, Sums),
    must_be(list(integer), Sums),
    each_once(Ids),
    maplist(integer_variable(Solver), Ids, Variables),
    maplist(mirrored, Variables, Sums, Map).
symmetry_declaration(_, Declaration, _) :-
    domain_error(symmetry, Declaration).

few_enough(Ids, Values) :-
    length(Values, Count),
    limit(declared_values, Most),
    (   Count > Most,
        Ids = [Id|_]
    ->  refuse(Id, too_large, "there are more interchangeable values than the limit of ~D", [Most])
    ;   true
    ).

each_once(Ids) :-
    msort(Ids, Sorted),
    (   append(_, [Id, Id|_], Sorted)
    ->  refuse(Id, symmetry, "a declaration of symmetry may name a variable only once", [])
    ;   true
    ).

row(Solver, Sorts, Ids, Variables) :-
    maplist(variable_gate(Solver), Ids, Own, Variables),
    (   Own = Sorts
    ->  true
    ;   Ids = [Id|_]
    ->  refuse(Id, symmetry, "rows that may be swapped need the same length, \c
                              and integers and Booleans in the same places", [])
    ;   domain_error(row_of_variables, Ids)
    ).

integer_variable(Solver, Id, Variable) :-
    variable_gate(Solver, Id, Sort, Variable),
    (   Sort == int
    ->  true
    ;   refuse(Id, symmetry, "an integer variable is needed here", [])
    ).

mirrored(Variable, Sum, Variable-mirror(Sum)).

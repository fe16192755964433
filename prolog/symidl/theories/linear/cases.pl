:- module(symidl_cases,
          [ inequality//4               % +Terms, +K, -Literal, -Negated
          ]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module('../../support/support').
:- use_module('../simplex/vectors', [collected/2]).
:- set_prolog_flag(optimise, true).

/** <module> Inequalities that a theory adds during the search

They are the cases of the rules that end creeping (cdcl/creep.pl).
*/

%!  inequality(+Terms, +K, -Literal, -Negated)// is det.
%
%   The additions for a new Literal, which implies that the sum of Terms is at
%   most K. If that is a bound or a difference, it is also implied by it. Terms
%   are Coefficient*Integer, and the search must fix those integers.

inequality(Terms, K0, Literal, Negated) -->
    { foldl(variable_term, Terms, Unsorted, K0, K),
      collected(Unsorted, All),
      ( All = [0-_|Pairs] -> true ; Pairs = All )       % the variable 0 is the constant zero
    },
    (   { Pairs == [] }
    ->  [boolean(Literal, Negated)],
        ( { K >= 0 } -> [clause([Literal])] ; [clause([Negated])] )
    ;   { difference(Pairs, X, Y, Factor) }
    ->  { C is K div Factor },
        [atom(Literal, Negated, X, Y, C)]
    ;   { maplist(product, Pairs, Products) },
        [ boolean(Literal, Negated),
          theory(symidl_sum, sum(Products, [], K, [Literal])),
          constraint(symidl_simplex, row(propagator, Products, [], K, [Literal]))
        ]
    ).

variable_term(Coefficient*(View+Offset), Variable-Signed, K0, K) :-
    view_variable(View, Variable),
    Signed is Coefficient*(1 - 2*(View /\ 1)),
    K is K0 - Coefficient*Offset.

difference([First-Coefficient|Rest], X, Y, Factor) :-
    (   Rest == []
    ->  Second = 0
    ;   Rest = [Second-Opposite],
        Opposite =:= -Coefficient
    ),
    Factor is abs(Coefficient),
    ( Coefficient > 0 -> X-Y = First-Second ; X-Y = Second-First ).

product(Variable-Coefficient, Product) :-
    variable_view(Variable, View),
    signed_product(Coefficient, View, Product).

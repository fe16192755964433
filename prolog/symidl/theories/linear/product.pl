:- module(symidl_product, []).
:- use_module(library(apply), [foldl/4, maplist/3, maplist/4]).
:- use_module(library(lists), [member/2]).
:- use_module('../../support/support').
:- use_module(cases).
:- set_prolog_flag(optimise, true).

/** <module> A product of two integers, by bounds

The spec [int(X), int(Y), int(Z)] says X*Y = Z. Once the factors' signs are
known, they are negated as need be so that none is negative, and then each bound
follows from two others. While a factor's sign is open, only Z is bounded, by the
corners of the factors' ranges. A square is never negative, and is bounded by roots.
*/

:- public new/4, propagate/4, generalise/5, entails/3.

%   Squaring an open bound again and again would soon fill the memory.

most_bits(4096).

new([int(X), int(Y), int(Z)], product(X, Y, Z)) -->
    foldl(wake_on_bounds, [X, Y, Z]).

wake_on_bounds(Integer) -->
    [wake(lower(Integer)), wake(upper(Integer))].

propagate(product(X0, Y0, Z0), Values) -->
    ( { X0 == Y0 } -> square(X0, Z0, Values) ; [] ),
    (   { member(Zero, [X0, Y0]),
          range(Values, Zero, 0, 0)
        }
    ->  { maplist(at_least, [Zero, -Zero], [0, 0], Because) },
        raise(Z0, 0, Because, Values),
        raise(-Z0, 0, Because, Values)
    ;   { unsigned(Values, X0, X, Z0, Z1),
          unsigned(Values, Y0, Y, Z1, Z)
        }
    ->  natural(X, Y, Z, Values)
    ;   corners(X0, Y0, Z0, Values),
        by_sign(X0, Y0, Z0, Values),
        by_sign(Y0, X0, Z0, Values)
    ).

range(Values, Integer, Least, Most) :-
    lower_bound(Values, Integer, Lower),
    upper_bound(Values, Integer, Upper),
    Least-Most = Lower-Upper.

%   Factor is Given or its negation, whichever is not negative.

unsigned(Values, Given, Factor, Z0, Z) :-
    range(Values, Given, Least, Most),
    (   integer(Least),
        Least >= 0
    ->  Factor-Z = Given-Z0
    ;   integer(Most),
        Most =< 0,
        minus(Given, Factor),
        minus(Z0, Z)
    ).

at_least(Signed, Least, Literal) :-
    ( Signed = -Given -> minus(Given, Integer) ; Integer = Signed ),
    lower_literal(Integer, Least, Literal).

raise(Signed, Least, Because, Values) -->
    { at_least(Signed, Least, Literal),
      literal_truth(Values, Literal, Value)
    },
    ( { Value == true } -> [] ; [Literal-because(Because)] ).

natural(X, Y, Z, Values) -->
    { range(Values, X, LeastX, MostX),
      range(Values, Y, LeastY, MostY),
      maplist(at_least, [X, Y], [LeastX, LeastY], Lower),
      limited_product(LeastX, LeastY, Least),
      most_bits(Bits)
    },
    (   { MostX == none ; MostY == none },
        { Least >> Bits > 0 }
    ->  []
    ;   raise(Z, Least, Lower, Values)
    ),
    (   { integer(MostX), integer(MostY), may_multiply(MostX, MostY) }
    ->  { maplist(at_least, [X, Y, -X, -Y], [0, 0, -MostX, -MostY], Upper) },
        raise(-Z, -MostX*MostY, Upper, Values)
    ;   []
    ),
    quotient(X, Y, Z, Values),
    quotient(Y, X, Z, Values).

%   Bounds X by Z/Y, where Y is not negative.

quotient(X, Y, Z, Values) -->
    { minus(X, MinusX),
      minus(Z, MinusZ)
    },
    least_quotient(X, Y, Z, Values),
    least_quotient(MinusX, Y, MinusZ, Values).

least_quotient(X, Y, Z, Values) -->
    { range(Values, Y, LeastY, MostY),
      lower_bound(Values, Z, LeastZ)
    },
    (   { LeastZ == none }
    ->  []
    ;   { LeastZ > 0 }
    ->  (   { integer(MostY), MostY > 0 }
        ->  { maplist(at_least, [Z, Y, -Y], [LeastZ, 0, -MostY], Because) },
            raise(X, -(-LeastZ div MostY), Because, Values)
        ;   { maplist(at_least, [Z, Y], [1, 0], Because) },
            raise(X, 1, Because, Values)
        )
    ;   { LeastY > 0 }
    ->  { maplist(at_least, [Z, Y], [LeastZ, LeastY], Because) },
        raise(X, -(-LeastZ div LeastY), Because, Values)
    ;   []
    ).

by_sign(X, Given, Z0, Values) -->
    (   { unsigned(Values, Given, Y, Z0, Z) }
    ->  quotient(X, Y, Z, Values)
    ;   []
    ).

corners(X, Y, Z, Values) -->
    { range(Values, X, LeastX, MostX),
      range(Values, Y, LeastY, MostY)
    },
    (   { corner_range(LeastX-MostX, LeastY-MostY, Least-Most) }
    ->  { maplist(at_least, [X, Y, -X, -Y], [LeastX, LeastY, -MostX, -MostY], Because) },
        raise(Z, Least, Because, Values),
        raise(-Z, -Most, Because, Values)
    ;   []
    ).

square(X, Z, Values) -->
    raise(Z, 0, [], Values),
    { range(Values, Z, Least, Most) },
    (   { integer(Most), Most >= 0 }
    ->  { nth_integer_root_and_remainder(2, Most, Root, _),
          at_least(-Z, 1 - (Root + 1)**2, Below)
        },
        raise(X, -Root, [Below], Values),
        raise(-X, -Root, [Below], Values)
    ;   []
    ),
    (   { integer(Least), Least > 0, unsigned(Values, X, Natural, Z, _) }
    ->  { Less is Least - 1,
          nth_integer_root_and_remainder(2, Less, Short, _),
          maplist(at_least, [Z, Natural], [Short**2 + 1, 0], Because)
        },
        raise(Natural, Short + 1, Because, Values)
    ;   []
    ).

%   The plane that touches the product where X is A and Y is B is off by
%   (X - A)*(Y - B), whose sign is known in each quadrant. Where one factor has its
%   value, it is exact. So a factor of few values makes the problem linear.

generalise(_, product(X, Y, Z), Values) -->
    { maplist(nearest_value(Values), [X, Y], [A, B]),
      MinusA is -A,
      MinusB is -B,
      K is A*B,
      MinusK is -K
    },
    inequality([B*X, A*Y, -1*Z], K, Above, _),
    inequality([MinusB*X, MinusA*Y, 1*Z], MinusK, Below, _),
    sides(X, A, LessX, MoreX),
    sides(Y, B, LessY, MoreY),
    [ clause([Above, LessX, LessY]), clause([Above, MoreX, MoreY]),
      clause([Below, LessX, MoreY]), clause([Below, MoreX, LessY])
    ].

nearest_value(Values, Integer, Value) :-
    range(Values, Integer, Least, Most),
    (   integer(Least), Least > 0
    ->  Value = Least
    ;   integer(Most), Most < 0
    ->  Value = Most
    ;   Value = 0
    ).

sides(Integer, Value, Less, More) -->
    { Previous is Value - 1 },
    inequality([1*Integer], Previous, Less, _),
    inequality([1*Integer], Value, _, More).

%   The checker tries the factors' values near their bounds and near zero.

entails(Literals, Literal, product(X, Y, Z)) :-
    refutation_case(Literals, Literal, Case),
    case_range(Case, Z, Range),
    \+ ( sample(Case, X, A),
         ( X == Y -> B = A ; sample(Case, Y, B) ),
         Product is A*B,
         within(Range, Product)
       ).

sample(Case, Integer, Value) :-
    case_range(Case, Integer, Least-Most),
    member(Near, [Least, Most, 0]),
    integer(Near),
    between(-4, 4, Step),
    Value is Near + Step,
    within(Least-Most, Value).

within(Least-Most, Value) :-
    ( Least == none -> true ; Least =< Value ),
    ( Most == none -> true ; Value =< Most ).

:- module(symidl_magnitudes,
          [ product_within_limit/2      % +Nodes, +Id
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module('../support/support').
:- use_module(limits).
:- use_module(nodes).
:- set_prolog_flag(optimise, true).

/** <module> How large an integer term can be

A few nested squarings make numbers that fill any memory, and one multiplication
of such numbers cannot be interrupted. So a product is measured before it is
normalised. The magnitude of a node is the decimal logarithm of a bound on its
value, its coefficients and its constant. It is at least 0.

A variable without declared bounds counts as so many digits that its powers are
within the limit on digits exactly when they are within the limit on the degree.
*/

%!  product_within_limit(+Nodes, +Id) is det.
%
%   Refuses the product Id if it may have too many digits.

product_within_limit(Nodes, Id) :-
    magnitude(Nodes, Id, Magnitude),
    limit(digits, Digits),
    (   Magnitude =< Digits
    ->  true
    ;   limit(degree, Degree),
        refuse(Id, too_large, "this product may pass the limit of ~D digits, or of degree ~D in \c
                               variables without bounds: use smaller numbers or lower powers",
               [Digits, Degree])
    ).

magnitude(Nodes, Id, Magnitude) :-
    nodes(magnitudes, Nodes, Known),
    slot(Known, Id, Magnitude),
    (   nonvar(Magnitude)
    ->  true
    ;   node_term(Nodes, Id, Term),
        (   term_magnitude(Term, Nodes, Found)
        ->  Magnitude = Found
        ;   limit(digits, Digits),
            limit(degree, Degree),
            Magnitude is Digits / Degree
        )
    ).

%   Fails for a term of which no bound is known.

term_magnitude(const(N), _, Magnitude) :-
    logarithm(N, Magnitude).
term_magnitude(int(_, Lo, Hi), _, Magnitude) :-
    logarithm(Lo, Below),
    logarithm(Hi, Above),
    Magnitude is max(Below, Above).
term_magnitude(times(A, B), Nodes, Magnitude) :-
    magnitude(Nodes, A, Left),
    magnitude(Nodes, B, Right),
    Magnitude is min(Left + Right, 1.0e100).    % repeated squaring would overflow a float
term_magnitude(sum([Id|Ids]), Nodes, Magnitude) :-
    magnitude(Nodes, Id, First),
    foldl(added(Nodes), Ids, First, Magnitude).
term_magnitude(sub(A, B), Nodes, Magnitude) :-
    term_magnitude(sum([A, B]), Nodes, Magnitude).
term_magnitude(neg(A), Nodes, Magnitude) :-
    magnitude(Nodes, A, Magnitude).
term_magnitude(abs(A), Nodes, Magnitude) :-
    magnitude(Nodes, A, Magnitude).
term_magnitude(div(A, _, _), Nodes, Magnitude) :-
    magnitude(Nodes, A, Magnitude).
term_magnitude(mod(_, B, _), Nodes, Magnitude) :-
    magnitude(Nodes, B, Magnitude).
term_magnitude(ite(_, A, B), Nodes, Magnitude) :-
    foldl(greater(Nodes), [A, B], 0, Magnitude).
term_magnitude(min(Ids), Nodes, Magnitude) :-
    foldl(greater(Nodes), Ids, 0, Magnitude).
term_magnitude(max(Ids), Nodes, Magnitude) :-
    foldl(greater(Nodes), Ids, 0, Magnitude).
term_magnitude(element(Ids, _), Nodes, Magnitude) :-
    foldl(greater(Nodes), Ids, 0, Magnitude).

logarithm(N, Logarithm) :-
    integer(N),
    Size is max(1, abs(N)),
    Shift is max(0, msb(Size) - 60),    % the rest fits a float
    Logarithm is log10(Size >> Shift) + Shift*log10(2).

added(Nodes, Id, Magnitude0, Magnitude) :-
    magnitude(Nodes, Id, Own),
    Gap is min(abs(Own - Magnitude0), 20),
    Magnitude is max(Own, Magnitude0) + log10(1 + 10.0**(-Gap)).

greater(Nodes, Id, Magnitude0, Magnitude) :-
    magnitude(Nodes, Id, Own),
    Magnitude is max(Own, Magnitude0).

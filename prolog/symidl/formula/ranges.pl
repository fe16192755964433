:- module(symidl_ranges,
          [ no_bounds/1,                % -Bounds
            tighten/4,                  % +Graph, +Ref, +Bounds0, -Bounds
            atom_range/5,               % +Graph, +Ref, -X, -Y, -Range
            common_range/3,             % +RangeA, +RangeB, -Range
            range_atoms/5,              % +Graph, +Variable, +Lo, +Hi, -Refs
            bounded_range/5,            % +Graph, +Bounds, +Variable, -Lo, -Hi
            product_ranges/4,           % +Graph, +Bounds, +Terms, -Ranges
            form_range/4,               % +Graph, +Bounds, +Form, -Range
            term_range/4,               % +Graph, +Bounds, +Term, -Range
            total_range/2,              % +Ranges, -Range
            domains_within_limit/6,     % +Node, +Clauses, +Graph, +Bounds, +Terms, +Cure
            refuse_unbounded/5          % +Graph, +Bounds, +Terms, +Node, +What
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [max_member/2, member/2]).
:- use_module(comparison, [difference/6]).
:- use_module(graph).
:- use_module(limits).
:- use_module('../support/support').
:- set_prolog_flag(optimise, true).

/** <module> The bounds of integer terms

A variable's bounds are those of its declaration, tightened by the top-level
conjuncts that compare it with a constant. The asserted ones are a persistent
tree, so each scope keeps its own. A range is Lo-Hi, with `none` for no bound.

A conjunction that simplifies to false has lost the bounds among its conjuncts. But
false implies any bound, so then the tree is `refuted`, and each term has one value.
*/

%!  no_bounds(-Bounds) is det.

no_bounds(Bounds) :-
    empty_assoc(Bounds).

%!  tighten(+Graph, +Ref, +Bounds0, -Bounds) is det.
%
%   Takes note of the conjunct Ref, if it is a bound.

tighten(Graph, Ref, Bounds0, Bounds) :-
    (   ( Bounds0 == refuted ; truth(false, Ref) )
    ->  Bounds = refuted
    ;   atom_range(Graph, Ref, Variable, 0, New),
        \+ definition(Graph, Variable, choice(_, _, _, _))
    ->  term_range(Graph, Bounds0, Variable, Old),
        common_range(Old, New, Range),
        put_assoc(Variable, Bounds0, Range, Bounds)
    ;   Bounds = Bounds0
    ).

%!  common_range(+RangeA, +RangeB, -Range) is det.

common_range(LoA-HiA, LoB-HiB, Lo-Hi) :-
    tighter(max, LoA, LoB, Lo),
    tighter(min, HiA, HiB, Hi).

tighter(Extreme, A, B, Bound) :-
    (   A == none
    ->  Bound = B
    ;   B == none
    ->  Bound = A
    ;   looser(Extreme, A, B, Bound)
    ).

looser(Extreme, A, B, Bound) :-
    (   ( A == none ; B == none )
    ->  Bound = none
    ;   Extreme == min
    ->  Bound is min(A, B)
    ;   Bound is max(A, B)
    ).

%!  atom_range(+Graph, +Ref, -X, ?Y, -Range) is semidet.
%
%   Ref says exactly that X - Y is in Range.

atom_range(Graph, Ref, X, Y, Lo-Hi) :-
    Ref > 1,
    definition(Graph, Ref, Definition),
    (   Definition = le(X, Y, C)
    ->  (   positive(Ref)
        ->  Lo-Hi = none-C
        ;   Lo is C + 1,
            Hi = none
        )
    ;   Definition = eq(X, Y, Lo),
        positive(Ref),
        Hi = Lo
    ).

%!  range_atoms(+Graph, +Variable, +Lo, +Hi, -Refs) is det.
%
%   Refs are the atoms that put Variable in the range Lo-Hi.

range_atoms(Graph, Variable, Lo, Hi, Refs) :-
    times(Lo, -1, Negated),
    bound_atom(Graph, 0, Variable, Negated, Refs, Upper),
    bound_atom(Graph, Variable, 0, Hi, Upper, []).

bound_atom(Graph, X, Y, Bound) -->
    (   { Bound == none }
    ->  []
    ;   { difference(Graph, le, X, Y, Bound, Ref) },
        [Ref]
    ).

%!  bounded_range(+Graph, +Bounds, +Term, -Lo, -Hi) is semidet.
%
%   Fails for an if-then-else term too, which is better split into its cases.

bounded_range(Graph, Bounds, Term, Lo, Hi) :-
    \+ ( Term > 0, definition(Graph, Term, choice(_, _, _, _)) ),
    term_range(Graph, Bounds, Term, Lo-Hi),
    integer(Lo),
    integer(Hi).

%!  product_ranges(+Graph, +Bounds, +Terms, -Ranges) is det.
%
%   Ranges has the range of each product Term-Coefficient in Terms.

product_ranges(Graph, Bounds, Terms, Ranges) :-
    maplist(product_range(Graph, Bounds), Terms, Ranges).

product_range(Graph, Bounds, Term-Coefficient, Lo-Hi) :-
    term_range(Graph, Bounds, Term, Least-Most),
    (   Coefficient > 0
    ->  times(Least, Coefficient, Lo),
        times(Most, Coefficient, Hi)
    ;   times(Most, Coefficient, Lo),
        times(Least, Coefficient, Hi)
    ).

%!  form_range(+Graph, +Bounds, +Form, -Range) is det.

form_range(Graph, Bounds, Terms+Constant, Range) :-
    product_ranges(Graph, Bounds, Terms, Ranges),
    total_range([Constant-Constant|Ranges], Range).

%!  term_range(+Graph, +Bounds, +Term, -Range) is det.
%
%   Contradictory bounds make the problem unsatisfiable whatever else is
%   encoded, so they are given as one value.

term_range(Graph, Bounds, Term, Range) :-
    (   ( Term =:= 0 ; Bounds == refuted )
    ->  Lo-Top = 0-0
    ;   get_assoc(Term, Bounds, Asserted)
    ->  Lo-Top = Asserted
    ;   gate_of(Graph, Term, Gate),
        gate(definition, Gate, Definition),
        (   Definition = int(_, Lo, Top)
        ->  true
        ;   gate(range, Gate, Earlier-Known),
            same_term(Earlier, Bounds)
        ->  Lo-Top = Known
        ;   defined_range(Definition, Graph, Bounds, Lo-Top),
            set_gate(range, Gate, Bounds-(Lo-Top))
        )
    ),
    (   integer(Lo),
        integer(Top)
    ->  Hi is max(Lo, Top)
    ;   Hi = Top
    ),
    Range = Lo-Hi.

defined_range(choice(_, Then, Else, _), Graph, Bounds, Range) :-
    defined_range(function(ite(_), [Then, Else]), Graph, Bounds, Range).
defined_range(apply(_, _), _, _, none-none).
defined_range(function(Name, Forms), Graph, Bounds, Range) :-
    maplist(form_range(Graph, Bounds), Forms, Ranges),
    function_range(Name, Ranges, Range).

function_range(sum, [Range], Range).
function_range(ite(_), [Then, Else], Range) :-
    hull(Then, Else, Range).
function_range(element, [_, First|Ranges], Range) :-
    foldl(hull, Ranges, First, Range).
function_range(max, [First|Ranges], Range) :-
    foldl(greater, Ranges, First, Range).
function_range(min, [First|Ranges], Range) :-
    foldl(lesser, Ranges, First, Range).
function_range(times, [Left, Right], Range) :-
    ( corner_range(Left, Right, Corners) -> Range = Corners ; Range = none-none ).
function_range(quotient, [Lo-Hi, Least-Most], Range) :-
    (   Least == Most,
        integer(Least),
        Least > 0
    ->  maplist(rounded_down(Least), [Lo, Hi], [From, To]),
        Range = From-To
    ;   integer(Lo),
        integer(Hi)
    ->  Furthest is max(abs(Lo), abs(Hi)),
        Negated is -Furthest,
        Range = Negated-Furthest
    ;   Range = none-none
    ).
function_range(remainder, [_, Least-Most], Range) :-
    add(Least, 1, Lo),
    add(Most, -1, Hi),
    hull(Lo-Hi, 0-0, Range).

rounded_down(Divisor, Bound, Quotient) :-
    ( Bound == none -> Quotient = none ; Quotient is Bound div Divisor ).

hull(LoA-HiA, LoB-HiB, Lo-Hi) :-
    looser(min, LoA, LoB, Lo),
    looser(max, HiA, HiB, Hi).

greater(LoA-HiA, LoB-HiB, Lo-Hi) :-
    tighter(max, LoA, LoB, Lo),
    looser(max, HiA, HiB, Hi).

lesser(LoA-HiA, LoB-HiB, Lo-Hi) :-
    looser(min, LoA, LoB, Lo),
    tighter(min, HiA, HiB, Hi).

%!  total_range(+Ranges, -Range) is det.
%
%   Range is that of a sum.

total_range(Ranges, Range) :-
    foldl(add_range, Ranges, 0-0, Range).

add_range(LoA-HiA, LoB-HiB, Lo-Hi) :-
    add(LoA, LoB, Lo),
    add(HiA, HiB, Hi).

add(A, B, Sum) :-
    (   ( A == none ; B == none )
    ->  Sum = none
    ;   Sum is A + B
    ).

times(Bound, Factor, Product) :-
    (   Bound == none
    ->  Product = none
    ;   Product is Bound*Factor
    ).

%!  domains_within_limit(+Node, +Clauses, +Graph, +Bounds, +Terms, +Cure) is det.
%
%   As within_size_limit/3, for an encoding that grows with the domains of the
%   integer Terms. A refusal names the variable that has the most values.

domains_within_limit(Node, Clauses, Graph, Bounds, Terms, Cure) :-
    (   limit(clauses, Limit),
        Clauses > Limit,
        findall(Width-Name,
                ( member(Term, Terms),
                  Term > 0,
                  bounded_range(Graph, Bounds, Term, Lo, Hi),
                  definition(Graph, Term, int(Name, _, _)),
                  Width is Hi - Lo
                ),
                Widths),
        max_member(_-Widest, Widths)
    ->  format(string(Named), "~w (~w has the most values)", [Cure, Widest])
    ;   Named = Cure
    ),
    within_size_limit(Node, Clauses, Named).

%!  refuse_unbounded(+Graph, +Bounds, +Terms, +Node, +What) is det.
%
%   Refuses Node, naming the oldest variable in Terms that lacks a bound.
%   What is a text that names the kind of constraint.

refuse_unbounded(Graph, Bounds, Terms, Node, What) :-
    unbounded_variable(Terms, Graph, Bounds, Variable, Range),
    definition(Graph, Variable, int(Name, _, _)),
    missing(Range, Missing),
    refuse(Node, unbounded,
           "~w needs bounded variables, and ~w has no ~w: give it a lower and an upper bound, \c
            in its declaration or in a constraint of their own", [What, Name, Missing]).

unbounded_variable(Terms, Graph, Bounds, Variable, Range) :-
    msort(Terms, Oldest),
    member(Term-_, Oldest),
    term_range(Graph, Bounds, Term, Own),
    missing(Own, _),
    !,
    definition(Graph, Term, Definition),
    (   ( Definition = choice(_, Then, Else, _), Forms = [Then, Else]
        ; Definition = function(_, Forms)
        )
    ->  findall(Inner, ( member(Inners+_, Forms), member(Inner, Inners) ), All),
        unbounded_variable(All, Graph, Bounds, Variable, Range)
    ;   Variable = Term,
        Range = Own
    ).

missing(none-none, bounds) :- !.
missing(none-_, 'lower bound') :- !.
missing(_-none, 'upper bound').

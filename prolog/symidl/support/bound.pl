:- module(symidl_bound,
          [ variable_view/2,            % +Variable, -View
            view_variable/2,            % +View, -Variable
            opposite_view/2,            % +View, -Opposite
            signed_product/3,           % +Coefficient, +View, -Product
            view_bounds/2,              % +Values, -Bounds
            root_bounds/2,              % +Bounds, -Roots
            complement/2,               % +Literal, -Negated
            complements/2,              % +Literals, -Negated
            literal_truth/3,            % +Values, +Literal, -Value
            constant/2,                 % ?Integer, ?Value
            minus/2,                    % +Integer, -Negated
            lower_bound/3,              % +Values, +Integer, -Least
            upper_bound/3,              % +Values, +Integer, -Most
            lower_literal/3,            % +Integer, +Least, -Literal
            upper_literal/3,            % +Integer, +Most, -Literal
            refutation_case/3,          % +Literals, +Literal, -Case
            case_range/3,               % +Case, +Integer, -Range
            corner_range/3              % +Range1, +Range2, -Range
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(inline).
:- use_module(limits).
:- set_prolog_flag(optimise, true).

/** <module> Bounds as literals

An integer variable X has two _views_: 2X+2 stands for X, and 2X+3 for -X. So an
upper bound is the lower bound of the opposite view, and one rule serves both.
The variable 0 is the constant zero.

The literal ge(View, K) says that View is at least K. It is a plain term that
is declared nowhere, so it costs nothing until an explanation, a clause or a
decision holds it.

A theory's _integer_ is View+Offset. A bound is an integer, or `none`.
*/

%!  variable_view(+Variable, -View) is det.
%!  view_variable(+View, -Variable) is det.
%!  opposite_view(+View, -Opposite) is det.

:- inline(variable_view/2).
variable_view(Variable, View) :-
    View is 2*Variable + 2.

:- inline(view_variable/2).
view_variable(View, Variable) :-
    Variable is (View >> 1) - 1.

:- inline(opposite_view/2).
opposite_view(View, Opposite) :-
    Opposite is View xor 1.

%!  signed_product(+Coefficient, +View, -Product) is det.
%
%   Product is Coefficient times View, written with a positive factor.

signed_product(Coefficient, Given, Factor*View) :-
    Factor is abs(Coefficient),
    ( Coefficient > 0 -> View = Given ; opposite_view(Given, View) ).

%!  view_bounds(+Values, -Bounds) is det.
%!  root_bounds(+Bounds, -Roots) is det.
%
%   Bounds is the array of each view's lower bound, and Roots that of the
%   bounds which hold before any decision. No literal and no view has the
%   number 1, so each array lies in that slot of the one before.

:- inline(view_bounds/2).
view_bounds(Values, Bounds) :-
    arg(1, Values, Bounds).

:- inline(root_bounds/2).
root_bounds(Bounds, Roots) :-
    arg(1, Bounds, Roots).

%!  complement(+Literal, -Negated) is det.
%!  complements(+Literals, -Negated) is det.
%
%   As negation/2 and negations/2, for Boolean literals and bounds alike.

:- inline(complement/2).
complement(Literal, Negated) :-
    (   integer(Literal)
    ->  Negated is Literal xor 1
    ;   Literal = ge(View, K),
        Opposite is View xor 1,
        Below is 1 - K,
        Negated = ge(Opposite, Below)
    ).

complements([], []).
complements([Literal|Literals], [Negated|Rest]) :-
    complement(Literal, Negated),
    complements(Literals, Rest).

%!  literal_truth(+Values, +Literal, -Value) is det.
%
%   Value is `true`, `false` or unbound, for a Boolean literal or a bound.

:- inline(literal_truth/3).
literal_truth(Values, Literal, Value) :-
    (   integer(Literal)
    ->  arg(Literal, Values, Value)
    ;   Literal = ge(View, K),
        arg(1, Values, Bounds),
        arg(View, Bounds, Least),
        (   integer(Least),
            Least >= K
        ->  Value = true
        ;   Opposite is View xor 1,
            arg(Opposite, Bounds, Negated),
            integer(Negated),
            Negated + K > 0
        ->  Value = false
        ;   true
        )
    ).

%!  constant(?Integer, ?Value) is semidet.

:- inline(constant/2).
constant(Integer, Value) :-
    Integer = 2+Value.

%!  minus(+Integer, -Negated) is det.

minus(View+Offset, Opposite+Negated) :-
    opposite_view(View, Opposite),
    Negated is -Offset.

%!  lower_bound(+Values, +Integer, -Least) is det.
%!  upper_bound(+Values, +Integer, -Most) is det.

:- inline(lower_bound/3).
lower_bound(Values, Integer, Least) :-
    Integer = View+Offset,
    arg(1, Values, Bounds),
    arg(View, Bounds, Bound),
    (   integer(Bound)
    ->  Least is Bound + Offset
    ;   Least = none
    ).

:- inline(upper_bound/3).
upper_bound(Values, Integer, Most) :-
    Integer = View+Offset,
    arg(1, Values, Bounds),
    Opposite is View xor 1,
    arg(Opposite, Bounds, Bound),
    (   integer(Bound)
    ->  Most is Offset - Bound
    ;   Most = none
    ).

%!  lower_literal(+Integer, +Least, -Literal) is det.
%!  upper_literal(+Integer, +Most, -Literal) is det.
%
%   Literal says Integer >= Least, or Integer =< Most. The bound may be an
%   arithmetic expression.

:- inline(lower_literal/3).
lower_literal(Integer, Least, Literal) :-
    Integer = View+Offset,
    K is Least - Offset,
    Literal = ge(View, K).

:- inline(upper_literal/3).
upper_literal(Integer, Most, Literal) :-
    Integer = View+Offset,
    Opposite is View xor 1,
    K is Offset - Most,
    Literal = ge(Opposite, K).

%!  refutation_case(+Literals, +Literal, -Case) is det.
%
%   For a theory's entails/3: Literals imply Literal, which may be `false`,
%   if the literals of Case cannot all hold.

refutation_case(Literals, Literal, Case) :-
    (   Literal == false
    ->  Case = Literals
    ;   complement(Literal, Negated),
        Case = [Negated|Literals]
    ).

%!  case_range(+Case, +Integer, -Range) is det.
%
%   Range is Least-Most: what the literals of Case say of Integer.

case_range(Case, View+Offset, Range) :-
    (   view_variable(View, 0)
    ->  Range = Offset-Offset
    ;   foldl(narrowed(View, Offset), Case, none-none, Range)
    ).

narrowed(View, Offset, Literal, Least0-Most0, Range) :-
    (   Literal = ge(View, K),
        ( Least0 == none ; K + Offset > Least0 )
    ->  Least is K + Offset,
        Range = Least-Most0
    ;   Literal = ge(Opposite, K),
        opposite_view(View, Opposite),
        ( Most0 == none ; Offset - K < Most0 )
    ->  Most is Offset - K,
        Range = Least0-Most
    ;   Range = Least0-Most0
    ).

%!  corner_range(+Range1, +Range2, -Range) is semidet.
%
%   Range is that of a product of two integers, each in a range Least-Most. Fails
%   if an end is `none`, or the product may be past the limit on digits.

corner_range(A-B, C-D, Least-Most) :-
    \+ memberchk(none, [A, B, C, D]),
    may_multiply(max(abs(A), abs(B)), max(abs(C), abs(D))),
    Least is min(min(A*C, A*D), min(B*C, B*D)),
    Most is max(max(A*C, A*D), max(B*C, B*D)).

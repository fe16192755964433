:- module(symidl_simplify,
          [ simplified//3               % +Network, +Formula, -Simple
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, maplist/3, partition/4]).
:- use_module(library(lists), [member/2]).
:- use_module('../api/api').
:- use_module('../formula/formula', [is_open_end/2]).
:- use_module(entailment, [decided_comparison//3]).

/** <module> Taking what is decided out of a posted formula
*/

%!  simplified(+Network, +Formula, -Simple)// is det.
%
%   Simple is Formula without its bound Booleans and decided comparisons. The two are
%   equivalent given the bounds and the list, which is as for decided_comparison//3.

simplified(Network, Formula, Simple) -->
    (   { var(Formula) ; atom(Formula) }
    ->  { Simple = Formula }
    ;   decided_comparison(Network, Formula, Truth)
    ->  { Simple = Truth }
    ;   { operands(Formula, Operands, Rebuilt, Parts) }
    ->  foldl(simplified(Network), Operands, Parts),
        { reduced(Rebuilt, Simple) }
    ;   { comparisons(Formula, Comparisons) },
        foldl(holds(Network), Comparisons)
    ->  { Simple = true }
    ;   { comparisons(Formula, Comparisons),
          member(Comparison, Comparisons)
        },
        decided_comparison(Network, Comparison, false)
    ->  { Simple = false }
    ;   { ground(Formula) }
    ->  { formula_holds(Formula) -> Simple = true ; Simple = false }
    ;   { Simple = Formula }
    ).

holds(Network, Comparison) -->
    decided_comparison(Network, Comparison, true).

%   comparisons(+Formula, -Comparisons): Formula is their conjunction.

comparisons(between(Lo, Hi, Subject), Comparisons) :-
    ( is_list(Subject) -> Terms = Subject ; Terms = [Subject] ),
    foldl(within(Lo, Hi), Terms, Comparisons, []).
comparisons(distinct(Terms), Comparisons) :-
    all_differ(Terms, Comparisons, []).

%   An open end, such as `inf`, says nothing.

within(Lo, Hi, Term) -->
    ( { is_open_end(below, Lo) } -> [] ; [Lo =< Term] ),
    ( { is_open_end(above, Hi) } -> [] ; [Term =< Hi] ).

all_differ([]) -->
    [].
all_differ([X|Ys]) -->
    foldl(differ(X), Ys),
    all_differ(Ys).

differ(X, Y) -->
    [X =\= Y].

%   operands(+Formula, -Operands, -Rebuilt, -Parts): Rebuilt is Formula with Parts in
%   place of the formulas Operands.

operands(Formula, Operands, Rebuilt, Parts) :-
    (   is_list(Formula)
    ->  Operands = Formula,
        Rebuilt = and(Parts)
    ;   matches((F -> G ; H), Formula)
    ->  Operands = [F, G, H],
        Rebuilt = ite(A, B, C),
        Parts = [A, B, C]
    ;   Formula =.. [Name, Operands],
        memberchk(Name, [and, or])
    ->  Rebuilt =.. [Name, Parts]
    ;   Formula =.. [Name, K, Operands],
        memberchk(Name, [at_most, at_least, exactly])
    ->  Rebuilt =.. [Name, K, Parts]
    ;   Formula =.. [Name, F, G],
        memberchk(Name-Connective, [(=)-iff, (\=)-(xor)]),
        member(Side, [F, G]),
        ( Side == true ; Side == false )
    ->  Operands = [F, G],
        Rebuilt =.. [Connective, A, B],
        Parts = [A, B]
    ;   Formula =.. [Name|Operands],
        memberchk(Name, [',', ;, ->, \+, not, implies, iff, xor, ite]),
        functor(Formula, Name, Arity),
        functor(Rebuilt, Name, Arity),
        Rebuilt =.. [Name|Parts]
    ).

%   reduced(+Formula, -Simple) for a connective whose operands are simple.

reduced(Formula, Simple) :-
    (   var(Formula)
    ->  Simple = Formula
    ;   identity(Pattern, Value),
        matches(Pattern, Formula)
    ->  reduced(Value, Simple)
    ;   counting(Formula, Parts, Least, Most)
    ->  partition(==(true), Parts, True, Others),
        exclude(==(false), Others, Open),
        length(True, Count),
        length(Open, Left),
        (   ( Count > Most ; Count + Left < Least )
        ->  Simple = false
        ;   Count >= Least,
            Count + Left =< Most
        ->  Simple = true
        ;   Open = [Last],
            Count < Least
        ->  Simple = Last
        ;   Formula =.. [Name, K, _]
        ->  Rest is K - Count,
            Simple =.. [Name, Rest, Open]
        ;   functor(Formula, Name, 1),
            Simple =.. [Name, Open]
        )
    ;   Simple = Formula
    ).

%   matches(?Pattern, +Term) binds the variables of Pattern, each of which occurs once, and
%   none of Term's. subsumes_term/2 would bind those for a moment, and wake their goals.

matches(Pattern, Term) :-
    (   var(Pattern)
    ->  Pattern = Term
    ;   nonvar(Term),
        Pattern =.. [Name|Patterns],
        Term =.. [Name|Terms],
        maplist(matches, Patterns, Terms)
    ).

%   counting(+Formula, -Parts, -Least, -Most): between Least and Most of Parts hold.

counting(and(Parts), Parts, N, N) :-
    length(Parts, N).
counting(or(Parts), Parts, 1, N) :-
    length(Parts, N).
counting(at_most(K, Parts), Parts, 0, K).
counting(at_least(K, Parts), Parts, K, N) :-
    length(Parts, N).
counting(exactly(K, Parts), Parts, K, K).

identity((true, F), F).
identity((F, true), F).
identity((false, _), false).
identity((_, false), false).
identity((true ; _), true).
identity((_ ; true), true).
identity((false ; F), F).
identity((F ; false), F).
identity(((F -> G) ; H), or([(F -> G), H])).    % or it would read as an if-then-else
identity((true -> F), F).
identity((false -> _), true).
identity((_ -> true), true).
identity((F -> false), \+ F).
identity(implies(F, G), (F -> G)).
identity(iff(true, F), F).
identity(iff(F, true), F).
identity(iff(false, F), \+ F).
identity(iff(F, false), \+ F).
identity(true xor F, \+ F).
identity(F xor true, \+ F).
identity(false xor F, F).
identity(F xor false, F).
identity(ite(true, F, _), F).
identity(ite(false, _, F), F).
identity(ite(F, true, G), (F ; G)).
identity(ite(F, false, G), (\+ F, G)).
identity(ite(F, G, true), (F -> G)).
identity(ite(F, G, false), (F, G)).
identity(not(F), \+ F).
identity(\+ true, false).
identity(\+ false, true).

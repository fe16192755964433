:- module(symidl_extension,
          [ extension/3                 % +Axioms, +Context, -Outcome
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(assoc), [get_assoc/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(ordsets), [ord_intersect/2, ord_union/2]).
:- use_module(library(solution_sequences), []).     % support.pl has a limit/2 too
:- use_module('../formula/formula').
:- use_module('../support/support').
:- use_module(rules).

/** <module> From tables to whole functions that satisfy the axioms

A model of all instances may have no extension: f(0) = 0 and f(2) = 1 break no instance of
strict monotonicity. So nothing is assumed of an axiom. Rules for the values outside the
tables are guessed (rules.pl), and put in the places of the functions. That leaves a
formula of arithmetic, and a second solver must prove that it has no counterexample.

A context is context(Graph, Rows, Decide, Deadline). Rows maps symbols to their tables,
and call(Decide, Ref, Variables, Answer) gives `unsat`, sat(Values) or unknown(Reason).
*/

most_cases(24).
most_candidates(2000).

%!  extension(+Axioms, +Context, -Outcome) is det.
%
%   Outcome is rules(Pairs), of Symbol-Schema. Or it is failed(Symbols, Counterexamples),
%   with Axiom-Values for each guess that was refuted.

extension(Axioms, Context, Outcome) :-
    foldl(join, Axioms, [], Components),
    foldl(extend_component(Context), Components, rules([]), Outcome).

%   Axioms that share no symbol are extended apart.

join(Axiom, Components, [Symbols-[Axiom|Axioms]|Others]) :-
    Axiom = axiom(_, _, _, Patterns),
    findall(Symbol, member(apply(Symbol, _), Patterns), Found),
    sort(Found, Own),
    partition(shares(Own), Components, Joined, Others),
    findall(Its, member(Its-_, Joined), Sets),
    ord_union([Own|Sets], Symbols),
    findall(Other, ( member(_-Its, Joined), member(Other, Its) ), Axioms).

shares(Symbols, Others-_) :-
    ord_intersect(Symbols, Others).

extend_component(Context, Symbols-Axioms, Outcome0, Outcome) :-
    (   Outcome0 = rules(Earlier)
    ->  (   Axioms = [axiom(_, Count, _, _)|_],
            maplist(is_pointwise(Count), Axioms)
        ->  pointwise(Symbols, Axioms, Count, Context, Found)
        ;   findall(Shape, shape(Shape), Shapes),
            by_shape(Shapes, Symbols, Axioms, Context, [], Found)
        ),
        ( Found = rules(Own) -> append(Own, Earlier, All), Outcome = rules(All) ; Outcome = Found )
    ;   Outcome = Outcome0
    ).

%   The gates that a proof makes are dropped with it.

counterexample(context(Graph, _, Decide, _), Count, Claim, Answer) :-
    findall(Found,
            (   length(Variables, Count),
                maplist(new_gate(Graph, int(any, none, none), plain), Variables),
                findall(int(Variable-0), member(Variable, Variables), Leaves),
                schema_gate(Graph, Leaves-[], op(not, [Claim]), Ref),
                call(Decide, Ref, Variables, Found)
            ),
            [Answer|_]).

rows(context(_, Tables, _, _), Symbol, Rows) :-
    ( get_assoc(Symbol, Tables, Found) -> Rows = Found ; Rows = [] ).

by_shape([], Symbols, _, _, Refuted, failed(Symbols, Refuted)).
by_shape([Shape|Shapes], Symbols, Axioms, Context, Refuted, Outcome) :-
    (   maplist(shaped(Shape, Context), Symbols, Rules, Wholes)
    ->  (   member(Axiom, Axioms),
            Axiom = axiom(_, Count, Schema, _),
            interpreted(Wholes, Schema, Claim),
            counterexample(Context, Count, Claim, Answer),
            Answer \== unsat
        ->  ( Answer = sat(Values) -> More = [Axiom-Values|Refuted] ; More = Refuted ),
            by_shape(Shapes, Symbols, Axioms, Context, More, Outcome)
        ;   Outcome = rules(Rules)
        )
    ;   by_shape(Shapes, Symbols, Axioms, Context, Refuted, Outcome)
    ).

shaped(Shape, Context, Symbol, Symbol-Rule, Symbol-Whole) :-
    rows(Context, Symbol, Rows),
    shaped_rule(Shape, Symbol, Rows, Rule),
    Context = context(_, _, _, Deadline),
    within_deadline(Deadline, exclude(follows(Rule), Rows, Exceptions)),
    foldl(exception, Exceptions, Rule, Whole).

follows(Rule, Values-Value) :-
    rule_value(Rule, Values, Own),
    Own == Value.

exception(Values-Value, Otherwise, op(ite, [Here, Value, Otherwise])) :-
    at_point(eq, 1, Values, Here).

%   Pointwise axioms speak of one point at a time, so the tables, where every instance
%   holds, are independent of the rest. There, the rule takes the first of some candidates
%   that satisfies the axioms. A candidate is added for each counterexample.

is_pointwise(Count, axiom(_, Count, _, Patterns)) :-
    findall(var(I), between(1, Count, I), Parts),
    forall(member(apply(_, Own), Patterns), Own == Parts).

pointwise(Symbols, Axioms, Count, Context, Outcome) :-
    maplist(arg(3), Axioms, Schemas),
    most_cases(Most),
    cases(Most, goal(Symbols, Axioms, Count, op(and, Schemas), Context), [], [], Outcome).

%   Cases are Claim-Candidate, and Tabled are points that the tables cover.

cases(Left, Goal, Cases, Tabled, Outcome) :-
    Goal = goal(Symbols, Axioms, Count, Body, Context),
    findall(op(not, [Claim]), ( member(Claim-_, Cases) ; member(Claim, Tabled) ), Failures),
    counterexample(Context, Count, op(not, [op(and, Failures)]), Answer),
    Fewer is Left - 1,
    (   Answer == unsat
    ->  maplist(case_rule(Cases), Symbols, Rules),
        Outcome = rules(Rules)
    ;   Answer = sat(Values),
        Left > 0
    ->  (   most_candidates(Most),
            solution_sequences:limit(Most, symidl_extension:candidate(Symbols, Body, Candidate)),
            interpreted(Candidate, Body, Claim),
            follows(Claim, Values-true)
        ->  cases(Fewer, Goal, [Claim-Candidate|Cases], Tabled, Outcome)
        ;   forall(member(Symbol, Symbols),
                   ( rows(Context, Symbol, Rows), memberchk(Values-_, Rows) ))
        ->  at_point(eq, 1, Values, Here),
            cases(Left, Goal, Cases, [Here|Tabled], Outcome)
        ;   findall(Axiom-Values, member(Axiom, Axioms), Refuted),
            Outcome = failed(Symbols, Refuted)
        )
    ;   Outcome = failed(Symbols, [])
    ).

case_rule([_-Candidate|Cases], Symbol, Symbol-Rule) :-
    memberchk(Symbol-Last, Candidate),
    foldl(case(Symbol), Cases, Last, Rule).

case(Symbol, Claim-Candidate, Otherwise, op(ite, [Claim, Value, Otherwise])) :-
    memberchk(Symbol-Value, Candidate).

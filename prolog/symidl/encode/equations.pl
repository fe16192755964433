:- module(symidl_equations,
          [ defined_variables/2         % +Encoder, -Variables
          ]).
:- use_module(library(apply), [convlist/3, include/3]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [append/2, clumped/2, member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../formula/formula').
:- use_module('../support/support').
:- use_module(encoder).

/** <module> Variables that only name a sum

A model may write a sum in a constraint, or give it a variable and an equation.
Either way a propagator computes it, so the same encodings suit both.
*/

%!  defined_variables(+Encoder, -Variables) is det.
%
%   The ordered set of those that are, in some linear equation of the current
%   group, the only term that no other equation has.

defined_variables(Encoder, Variables) :-
    encoder(group, Encoder, Group),
    encoder(guard, Encoder, Guard),
    group(count, Group, Count),
    encoder(sums, Encoder, Known),
    entry(Known, defined(Guard, Count), Slot),
    (   var(Slot)
    ->  encoder(graph, Encoder, Graph),
        group(entries, Group, Entries),
        convlist(side(Graph), Entries, Unsorted),
        msort(Unsorted, Sides),
        clumped(Sides, Counted),
        findall(Terms, ( member((Sum-_)-2, Counted), pairs_keys(Sum, Terms) ), Equations),
        own_terms(Equations, Slot)
    ;   true
    ),
    Variables = Slot.

%   Ref says that Sum is at most K, or at least K. An equation has both sides.

side(Graph, Ref, Sum-K) :-
    integer(Ref),
    Ref > 1,
    definition(Graph, Ref, linear(Sum, Most)),
    ( positive(Ref) -> K = Most ; K is Most + 1 ).

own_terms(Equations, Own) :-
    append(Equations, All),
    msort(All, Sorted),
    clumped(Sorted, Pairs),
    ord_list_to_assoc(Pairs, Uses),
    findall(Term, ( member(Terms, Equations), include(used_once(Uses), Terms, [Term]) ), Found),
    sort(Found, Own).

used_once(Uses, Term) :-
    get_assoc(Term, Uses, 1).

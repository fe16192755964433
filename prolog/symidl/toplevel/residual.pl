:- module(symidl_residual,
          [ conjuncts/2,                % +Formula, -Conjuncts
            residual_formulas/2         % +Posted, -Formulas
          ]).
:- use_module(library(apply), [convlist/3, exclude/3, foldl/4, maplist/2, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- autoload(library(heaps), [add_to_heap/4, get_from_heap/4, singleton_heap/3]).
:- use_module(library(lists), [append/3, max_list/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../paper/paper').
:- use_module(posted_state).
:- use_module(simplify, [simplified//3]).

/** <module> What is left of a posted problem, for the toplevel to print

First come the bounds that the matrix now gives each integer, and then the
conjuncts in the user's own words, less what is decided. Posting them again gives
an equivalent problem.

A difference that the matrix has decided may be decided because of the very
conjunct that it stands in. So it is taken out of that conjunct, but printed as a
fact, unless the bounds and the other facts imply it.
*/

%!  conjuncts(+Formula, -Conjuncts) is det.

conjuncts(Formula, Conjuncts) :-
    conjunct(Formula, Conjuncts, []).

conjunct(Formula) -->
    (   { var(Formula) }
    ->  [Formula]
    ;   { ( Formula = and(List) ; Formula = List ), is_list(List) }
    ->  foldl(conjunct, List)
    ;   { Formula = (Left, Right) }
    ->  conjunct(Left),
        conjunct(Right)
    ;   { Formula = between(Lo, Hi, Terms), is_list(Terms) }
    ->  foldl(within(Lo, Hi), Terms)
    ;   [Formula]
    ).

within(Lo, Hi, Term) -->
    [between(Lo, Hi, Term)].

%!  residual_formulas(+Posted, -Formulas) is det.

residual_formulas(Posted, Formulas) :-
    posted(network, Posted, Network),
    posted_variables(Posted, Variables),
    convlist(integer_bounds, Variables, Bounds),
    posted_formulas(Posted, Conjuncts),
    foldl(remains(Network), Conjuncts, Lines, []),
    mark_needed_facts(Lines, Network),
    convlist(printed, Lines, Open),
    append(Bounds, Open, Formulas).

%   A line is open(Formula) or fact(Formula, Rank, Edges, Needed). Facts of lower rank
%   are kept first: the tightest, then equations, then those that were posted as they stand.

remains(Network, Conjunct) -->
    { simplified(Network, Conjunct, Simple, Facts, []),
      conjuncts(Simple, Parts),
      exclude(==(true), Parts, Open)
    },
    foldl(fact_line(Network, Conjunct), Facts),
    foldl(open_line, Open).

fact_line(Network, Conjunct, Fact-Edges) -->
    { maplist(slack(Network), Edges, Slacks),
      max_list(Slacks, Slack),
      ( Fact == Conjunct -> Derived = 0 ; Derived = 1 ),
      length(Edges, Count),
      Weaker is -Count
    },
    [fact(Fact, rank(Slack, Weaker, Derived), Edges, _)].

slack(Network, X-Y =< C, Slack) :-
    network_distance(Network, X, Y, Distance),
    Slack is C - Distance.

open_line(Formula) -->
    [open(Formula)].

printed(open(Formula), Formula).
printed(fact(Formula, _, _, Needed), Formula) :-
    Needed == true.

%   The facts that are kept so far form a graph, in which an edge is implied if there
%   is a path that is no longer. Kept maps from(X) to a list of Y-C, and has the key
%   to(Y) if an edge ends at Y.

mark_needed_facts(Lines, Network) :-
    convlist(ranked, Lines, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Facts),
    empty_assoc(Kept),
    foldl(mark_if_needed(Network), Facts, Kept, _).

ranked(fact(_, Rank, Edges, Needed), Rank-(Edges-Needed)).

mark_if_needed(Network, Edges-Needed, Kept0, Kept) :-
    (   maplist(implied(Network, Kept0), Edges)
    ->  Kept = Kept0
    ;   Needed = true,
        foldl(keep, Edges, Kept0, Kept)
    ).

keep(X-Y =< C, Kept0, Kept) :-
    exits(Kept0, X, Exits),
    put_assoc(from(X), Kept0, [Y-C|Exits], Kept1),
    put_assoc(to(Y), Kept1, true, Kept).

exits(Kept, X, Exits) :-
    ( get_assoc(from(X), Kept, Found) -> Exits = Found ; Exits = [] ).

%   This is the A* search. No path is shorter than the matrix says, so the search goes
%   only where the rest of the way can still fit within C.

implied(Network, Kept, X-Y =< C) :-
    get_assoc(to(Y), Kept, _),
    singleton_heap(Open, 0, X-0),
    empty_assoc(Closed),
    reaches(Open, Closed, Kept, goal(Network, Y, C)).

reaches(Open0, Closed0, Kept, Goal) :-
    get_from_heap(Open0, _, Node-Length, Open1),
    (   Goal = goal(_, Node, _)
    ->  true
    ;   get_assoc(Node, Closed0, _)
    ->  reaches(Open1, Closed0, Kept, Goal)
    ;   put_assoc(Node, Closed0, true, Closed),
        exits(Kept, Node, Exits),
        foldl(open_exit(Goal, Length), Exits, Open1, Open),
        reaches(Open, Closed, Kept, Goal)
    ).

open_exit(goal(Network, Y, Limit), Length0, Node-C, Open0, Open) :-
    Length is Length0 + C,
    (   network_distance(Network, Node, Y, Rest),
        Least is Length + Rest,
        Least =< Limit
    ->  add_to_heap(Open0, Least, Node-Length, Open)
    ;   Open = Open0
    ).

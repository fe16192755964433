:- module(symidl_choice,
          [ no_census/1,                % -Census
            take_census/5,              % +Items, +Atoms, +Linked, +Census0, -Census
            choose_algorithm/5          % +Choice, +Atoms, +Census0, -Census, -Algorithm
          ]).
:- use_module(library(lists), [clumped/2]).
:- use_module(atoms).
:- set_prolog_flag(optimise, true).

/** <module> Choosing between the matrix and the potentials

An edge is _lone_ if it is the only one in its clause: a fact, or a fact under
a condition. Lone edges give variables their bounds, and then propagation
through a hub finds most of what the matrix would. The matrix pays when there
are few of them, few nodes, and many atoms for each node. The thresholds come
from pybridge/benchmarks/engine.py; docs/performance.md has the figures.

A problem may grow, so the choice is made again each time it has doubled.

A census(Edges, Lone, Due, Algorithm) has the number of linked edges, the end
points of the lone ones, the number of edges at which to choose again, and the
choice that stands.
*/

most_dense_nodes(200).
fewest_dense_edges_per_node(6).

%!  no_census(-Census) is det.

no_census(census(0, [], 1, none)).

%!  take_census(+Items, +Atoms, +Linked, +Census0, -Census) is det.

take_census(Items, Atoms, Linked, census(Edges0, Lone0, Due, Algorithm),
            census(Edges, Lone, Due, Algorithm)) :-
    length(Linked, Added),
    Edges is Edges0 + Added,
    lone_ends(Items, Atoms, Lone0, Lone).

lone_ends([], _, Ends, Ends).
lone_ends([Item|Items], Atoms, Ends0, Ends) :-
    (   Item = clause(Literals),
        literal_edges(Atoms, Literals, [edge(X, Y, _, _)])
    ->  lone_ends(Items, Atoms, [X, Y|Ends0], Ends)
    ;   lone_ends(Items, Atoms, Ends0, Ends)
    ).

%!  choose_algorithm(+Choice, +Atoms, +Census0, -Census, -Algorithm) is det.
%
%   Choice is the option `difference`. Algorithm is `dense` or sparse(Hub).

choose_algorithm(Choice, Atoms, census(Edges, Lone, Due0, Algorithm0),
                 census(Edges, Lone, Due, Algorithm), Algorithm) :-
    node_count(Atoms, Nodes),
    (   Edges < Due0,
        \+ outgrown(Choice, Algorithm0, Nodes)
    ->  Due = Due0,
        Algorithm = Algorithm0
    ;   Due is 2*Edges,
        (   suits_matrix(Choice, Nodes, Edges, Lone)
        ->  Algorithm = dense
        ;   hub(Lone, Hub),
            Algorithm = sparse(Hub)
        )
    ).

outgrown(auto, dense, Nodes) :-
    most_dense_nodes(Most),
    Nodes > Most.

suits_matrix(dense, _, _, _).
suits_matrix(auto, Nodes, Edges, Lone) :-
    most_dense_nodes(Most),
    Nodes =< Most,
    fewest_dense_edges_per_node(Fewest),
    Edges >= Fewest*Nodes,
    length(Lone, Ends),
    Ends < Nodes.

%   The node with the most lone edges. Zero wins a tie.

hub(Lone, Hub) :-
    msort([1|Lone], Sorted),
    clumped(Sorted, Degrees),
    sort(2, @>=, Degrees, [Hub-_|_]).

:- module(symidl_nodes,
          [ empty_nodes/2,              % +Propagators, -Nodes
            nodes/3,
            set_nodes/3,
            add_nodes/2,                % +Nodes, +Terms
            node/3,                     % +Nodes, +Id, -Node
            node_term/3                 % +Nodes, +Id, -Term
          ]).
:- use_module(library(error), [existence_error/2]).
:- use_module(graph).
:- use_module('../support/support').
:- set_prolog_flag(optimise, true).

/** <module> The node table

A front end hands over its expressions as a flat table, children first. Ids
are 1, 2, ... in order of arrival, and a variable is its node.

  | Variables   | int(Name, Lo, Hi), with `none` for no bound; bool(Name) |
  | Constants   | const(N), true, false |
  | Integers    | sum(Ids), sub(A, B), neg(A), times(A, B), ite(If, A, B), |
  |             | abs(A), min(Ids), max(Ids) |
  | Partial     | element(Ids, Index), div(A, B, Rounding), mod(A, B, Rounding) |
  | Comparisons | le(A, B), lt, ge, gt, eq, ne |
  | Connectives | not(A), and(Ids), or(Ids), implies(A, B), xor, iff, ite(If, A, B) |
  | Counting    | distinct(Ids, Mode), at_most(Ids, K, Encoding), at_least, exactly |
  | Resources   | cumulative(Starts, Durations, Demands, Presences, Capacity) |
  |             | no_overlap(Starts, Durations, Presences, Setup) |
  | Tables      | rows(Width, Constant, Symbolic): terms -(N, ...), and lists of ids |
  |             | member(Ids, Rows), exists(Variables, Rows, Body) |
  | Functions   | function(Name, Domain, Range), apply(Function, Ids); |
  |             | on their sorts same(A, B), different(Ids), ite |
  | Axioms      | forall(Variables, Body), where each variable is a node bound(Name) |
  | Users' own  | theory(Module, Ids, Data), constraint(Module, Arguments) |

Each is kept as node(Term, Meaning), and normalise.pl binds Meaning when it is
first needed. Variables get their gates at once, in the order of declaration.
*/

%!  nodes(+Field, +Nodes, -Value) is det.
%!  set_nodes(+Field, +Nodes, +Value) is det.

:- record(nodes,
          [ count, array, graph,
            defined,                    % `none` until a node is partial, then an array
            magnitudes                  % an array (see magnitudes.pl)
          ]).

%!  empty_nodes(+Propagators, -Nodes) is det.
%
%   Propagators is `true` if the engine to come has them.

empty_nodes(Propagators, Nodes) :-
    new_array(Array),
    new_array(Magnitudes),
    empty_graph(Propagators, Graph),
    new_nodes([count-0, array-Array, graph-Graph, defined-none, magnitudes-Magnitudes], Nodes).

%!  add_nodes(+Nodes, +Terms) is det.

add_nodes(Nodes, Terms) :-
    nodes(count, Nodes, Count0),
    nodes(array, Nodes, Array),
    nodes(graph, Nodes, Graph),
    store(Terms, Array, Graph, Count0, Count),
    set_nodes(count, Nodes, Count).

store([], _, _, Count, Count).
store([Term|Terms], Array, Graph, Count0, Count) :-
    Id is Count0 + 1,
    (   Term = int(_, _, _)
    ->  new_gate(Graph, Term, plain, Variable),
        Meaning = [Variable-1]+0
    ;   Term = bound(Name)
    ->  new_gate(Graph, int(Name, none, none), plain, Variable),
        Meaning = [Variable-1]+0
    ;   Term = bool(_)
    ->  new_gate(Graph, Term, plain, Meaning)
    ;   true
    ),
    slot(Array, Id, node(Term, Meaning)),
    store(Terms, Array, Graph, Id, Count).

%!  node(+Nodes, +Id, -Node) is det.

node(Nodes, Id, Node) :-
    nodes(count, Nodes, Count),
    (   Id >= 1,
        Id =< Count
    ->  nodes(array, Nodes, Array),
        slot(Array, Id, Node)
    ;   existence_error(node, Id)
    ).

%!  node_term(+Nodes, +Id, ?Term) is semidet.

node_term(Nodes, Id, Term) :-
    node(Nodes, Id, node(Term, _)).

:- module(symidl_difference,
          [ row_count/2                 % +State, -Rows
          ]).
:- use_module(library(apply), [exclude/3, include/3, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, append/3, clumped/2, member/2]).
:- use_module('../array').
:- use_module('../literal').
:- use_module('../record').
:- use_module(cycles).
:- use_module(dense).
:- use_module(edge).
:- use_module(hub).
:- use_module(ladders).
:- use_module(sparse).
:- set_prolog_flag(optimise, true).

/** <module> Integer difference logic as a plug-in of the cdcl engine

This module decides which atoms reach the graph, and which algorithm keeps it:
the matrix of dense.pl or the potentials of sparse.pl.

  - A variable gets a node only once it meets another in an atom. Until then
    its ladder (ladders.pl) is all that it needs. Zero is node 1.
  - A literal adds its edge only if a clause or an assumption mentions it.
    Any other literal satisfies nothing by being true, so a model may ignore
    it. Another theory could rely on any literal, so then all of them count.
*/

:- public new/4, extend/5, assert_literal/5, propagate/4, explain/3, model/4, lemmas/3,
          entails/3.

:- record(state,
          [ graph,              % dense/2 or sparse/6
            settings,
            ladders,
            integers,           % the number of integer variables
            nodes,              % variable -> its node, or unbound
            node_count,
            edges,              % literal -> its edge between nodes, or unbound
            heard,              % literal -> `true` once it is watched, or unbound
            linked,             % the edges of both polarities of every atom on nodes
            edge_count,
            shared,             % whether there are other theories
            cycles              % the graph of cycles.pl, built on demand (kept)
          ]).

new(Settings, State) -->
    { no_ladders(Ladders),
      array(0, unbound, None),
      new_state([ graph-none, settings-Settings, ladders-Ladders, integers-0, nodes-None,
                  node_count-1, edges-None, heard-None, linked-[], edge_count-0,
                  shared-false, cycles-none
                ],
                State)
    }.

%!  row_count(+State, -Rows) is det.
%
%   Rows counts the variables that have a node in the graph.

row_count(State, Rows) :-
    state(node_count, State, Nodes),
    Rows is Nodes - 1.

		 /*******************************
		 *          NEW ITEMS           *
		 *******************************/

extend(Items, State, Values) -->
    { make_room(Items, State),
      atom_edges(Items, Atoms),
      state(ladders, State, Ladders0),
      place_variables(Atoms, State, Placed),
      maplist(bound_edges(Ladders0), Placed, OldBounds0),
      append(OldBounds0, OldBounds),
      link(OldBounds, State, Late),
      link(Atoms, State, New),
      append(Late, New, Linked)
    },
    add_rungs(Atoms, Ladders0, Ladders),
    { set_state(ladders, State, Ladders) },
    update_graph(Linked, State, Values, Again),
    { wanted(Items, Late, New, State, Wanted),
      append(Again, Wanted, Edges)
    },
    watch_edges(Edges, State).

make_room(Items, State) :-
    (   Items = [variables(Booleans, Integers)|_]
    ->  Literals is 2*Booleans + 1,
        State = state(_, _, _, _, Nodes0, _, Edges0, Heard0, _, _, _, _),
        grown(Nodes0, Integers, unbound, Nodes),
        grown(Edges0, Literals, unbound, Edges),
        grown(Heard0, Literals, unbound, Heard),
        set_state(integers, State, Integers),
        set_state(nodes, State, Nodes),
        set_state(edges, State, Edges),
        set_state(heard, State, Heard)
    ;   true
    ).

%   Placed are the variables that these atoms give a node.

place_variables([], _, []).
place_variables([edge(X, Y, _, _)|Atoms], State, Placed0) :-
    (   ( X == 0 ; Y == 0 )
    ->  Placed0 = Placed
    ;   place(X, State, Placed0, Placed1),
        place(Y, State, Placed1, Placed)
    ),
    place_variables(Atoms, State, Placed).

place(Variable, State, Placed0, Placed) :-
    node(Variable, State, Node),
    (   nonvar(Node)
    ->  Placed0 = Placed
    ;   state(node_count, State, Count),
        Node is Count + 1,
        set_state(node_count, State, Node),
        Placed0 = [Variable|Placed]
    ).

node(Variable, State, Node) :-
    (   Variable == 0
    ->  Node = 1
    ;   state(nodes, State, Nodes),
        arg(Variable, Nodes, Node)
    ).

%   Linked has both edges of each atom whose variables have nodes.

link([], _, []).
link([edge(X, Y, C, Literal)|Atoms], State, Linked) :-
    node(X, State, From),
    node(Y, State, To),
    (   nonvar(From),
        nonvar(To)
    ->  Edge = edge(From, To, C, Literal),
        opposite(Edge, Opposite),
        negation(Literal, Negated),
        state(edges, State, Edges),
        arg(Literal, Edges, Edge),
        arg(Negated, Edges, Opposite),
        Linked = [Edge, Opposite|Rest],
        link(Atoms, State, Rest)
    ;   link(Atoms, State, Linked)
    ).

%   Wanted are the edges to start watching. Nobody noted which literals of
%   the Late bounds were mentioned, so all of those are.

wanted(Items, Late, New, State, Wanted) :-
    (   state(shared, State, true)
    ->  append(Late, New, Candidates)
    ;   memberchk(theory(_, _), Items)
    ->  set_state(shared, State, true),
        state(linked, State, Candidates)
    ;   state(edges, State, Edges),
        mentioned(Items, Edges, Candidates, Late)
    ),
    state(heard, State, Heard),
    unheard(Candidates, Heard, Wanted).

mentioned([], _) -->
    [].
mentioned([Item|Items], Edges) -->
    (   { Item = clause(Literals) ; Item = assumed(Literals) }
    ->  literal_edges(Literals, Edges)
    ;   []
    ),
    mentioned(Items, Edges).

literal_edges([], _) -->
    [].
literal_edges([Literal|Literals], Edges) -->
    { arg(Literal, Edges, Edge) },
    (   { var(Edge) }
    ->  []
    ;   [Edge]
    ),
    literal_edges(Literals, Edges).

unheard([], _, []).
unheard([Edge|Edges], Heard, Wanted) :-
    arg(4, Edge, Literal),
    arg(Literal, Heard, Mark),
    (   var(Mark)
    ->  Mark = true,
        Wanted = [Edge|Rest],
        unheard(Edges, Heard, Rest)
    ;   unheard(Edges, Heard, Wanted)
    ).

%   The facts among Edges are asserted in this order. Bounds come last, since
%   they tie every node to zero and so make each later repair dearer.

watch_edges(Edges, State) -->
    { partition(touches_zero, Edges, Bounds0, Inner),
      msort(Bounds0, Bounds),
      (   Edges == []
      ->  true
      ;   keep_state(cycles, State, none)
      )
    },
    watches(Inner),
    watches(Bounds).

touches_zero(edge(X, Y, _, _)) :-
    ( X == 1 -> true ; Y == 1 ).

watches([]) -->
    [].
watches([Edge|Edges]) -->
    { arg(4, Edge, Literal) },
    [watch(Literal, Edge)],
    watches(Edges).

		 /*******************************
		 *    THE CHOICE OF ALGORITHM   *
		 *******************************/

%   Again are the facts that a new graph has to be told once more.

update_graph([], _, _, []) -->
    [].
update_graph([Edge|Edges], State, Values, Again) -->
    { New = [Edge|Edges],
      State = state(Graph0, Settings, _, _, _, Nodes, _, Heard, Old, Count0, _, _),
      append(New, Old, Linked),
      length(New, Added),
      Count is Count0 + Added,
      set_state(linked, State, Linked),
      set_state(edge_count, State, Count),
      get_dict(difference, Settings, Choice),
      functor(Graph0, Current, _),
      algorithm(Choice, Current, Nodes, Count, Algorithm),
      (   Algorithm == Current
      ->  Graph = Graph0,
          Unwatched = New,
          Again = []
      ;   empty_graph(Algorithm, Linked, Values, Graph),
          set_state(graph, State, Graph),
          Unwatched = Linked,
          include(fact(Heard, Values), Old, Again)
      )
    },
    (   { Algorithm == dense }
    ->  { dense_resize(Graph, Nodes) },
        dense_watch(Unwatched, Graph)
    ;   { sparse_resize(Graph, Nodes),
          exclude(assigned(Values), Unwatched, Open),
          sparse_watch(Open, Graph)
        }
    ).

%   The matrix pays when it has enough atoms to entail for its size. A graph
%   in use is only replaced when it is well past the threshold.

algorithm(dense, _, _, _, dense).
algorithm(sparse, _, _, _, sparse).
algorithm(auto, Current, Nodes, Edges, Algorithm) :-
    (   Current == dense
    ->  Slack = 1.5
    ;   Current == sparse
    ->  Slack = 0.67
    ;   Slack = 1
    ),
    (   Nodes =< 400*Slack,
        Nodes*Nodes =< 10*Edges*Slack
    ->  Algorithm = dense
    ;   Algorithm = sparse
    ).

empty_graph(dense, _, _, Graph) :-
    dense_graph(Graph).
empty_graph(sparse, Edges, Values, Graph) :-
    findall(Node,
            ( member(edge(X, Y, _, Literal), Edges),
              value(Values, Literal, Value),
              Value == true,
              ( Node = X ; Node = Y )
            ),
            Ends),
    msort([1|Ends], Sorted),
    clumped(Sorted, Degrees),
    sort(2, @>=, Degrees, [Hub-_|_]),
    sparse_graph(Hub, Graph).

assigned(Values, edge(_, _, _, Literal)) :-
    value(Values, Literal, Value),
    nonvar(Value).

fact(Heard, Values, Edge) :-
    heard(Heard, Edge),
    arg(4, Edge, Literal),
    value(Values, Literal, Value),
    Value == true.

heard(Heard, edge(_, _, _, Literal)) :-
    arg(Literal, Heard, Mark),
    Mark == true.

		 /*******************************
		 *        DURING SEARCH         *
		 *******************************/

assert_literal(Edge, State, Values) -->
    { state(graph, State, Graph) },
    add_edge(Graph, Edge, Values).

add_edge(Graph, Edge, Values) -->
    (   { Graph = dense(_, _) }
    ->  dense_add(Edge, Graph, Values)
    ;   sparse_add(Edge, Graph)
    ).

propagate(State, Values) -->
    { state(graph, State, Graph) },
    (   { functor(Graph, sparse, _) }
    ->  sparse_propagate(Graph, Values)
    ;   []
    ).

explain(Why, _, Literals) :-
    (   Why = through(_, _)
    ->  bounds_explain(Why, Literals)
    ;   dense_explain(Why, Literals)
    ).

entails(Literals, Literal, State) :-
    (   Literal == false
    ->  All = Literals
    ;   negation(Literal, Negated),
        All = [Negated|Literals]
    ),
    state(edges, State, Edges),
    literal_edges(All, Edges, Cycle, []),
    inconsistent_edges(Cycle).

lemmas(Cycle, State, Clauses) :-
    state(settings, State, Settings),
    get_dict(symmetric_cycles, Settings, true),
    (   state(cycles, State, none)
    ->  state(linked, State, Linked),
        state(heard, State, Heard),
        include(heard(Heard), Linked, Usable),
        edge_graph(Linked, Usable, Built),
        duplicate_term(Built, Kept),
        keep_state(cycles, State, Kept)
    ;   true
    ),
    state(cycles, State, Graph),
    symmetric_cycles(Graph, Cycle, Others),
    maplist(negations, Others, Clauses).

model(State, Values) -->
    { state(graph, State, Graph),
      solution(Graph, Solution),
      state(integers, State, Integers)
    },
    variable_values(Integers, Solution, State, Values).

solution(Graph, Solution) :-
    (   Graph == none
    ->  Solution = none
    ;   Graph = dense(_, _)
    ->  dense_solution(Graph, Solution)
    ;   sparse_solution(Graph, Solution)
    ).

variable_values(Variable, Solution, State, Values) -->
    (   { Variable =:= 0 }
    ->  []
    ;   { node(Variable, State, Node),
          (   var(Node)
          ->  state(ladders, State, Ladders),
              ladder_value(Ladders, Variable, Values, Value)
          ;   arg(Node, Solution, Potential),
              arg(1, Solution, Zero),
              Value is Potential - Zero
          ),
          Previous is Variable - 1
        },
        [Variable-Value],
        variable_values(Previous, Solution, State, Values)
    ).

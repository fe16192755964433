:- module(symidl_formula, []).
:- reexport(applications, [same/4, pairwise_different/3, common_equalities/3]).
:- reexport(cliques).
:- reexport(comparison).
:- reexport(connectives).
:- reexport(diamonds).
:- reexport(dictionary).
:- reexport(evaluate).
:- reexport(functions, [form_item/3, opaque_choice/3, choice_extreme/3, function_formula/3]).
:- reexport(globals, [overload/4, each_pair//2, pairs_within_limit/3]).
:- reexport(graph,
            [ graph/3, set_graph/3, gate/3, set_gate/3, gate_of/3, definition/3, inputs/2,
              new_gate/4, truth/2, positive/1, unsigned/2, signed_like/3
            ]).
:- reexport(group).
:- reexport(image).
:- reexport(instances).
:- reexport(limits).
:- reexport(linear, except([scaled_terms//2, choice_form/5, terms_shape/4])).
:- reexport(machines, [pairwise_apart/4]).
:- reexport(nodes).
:- reexport(normalise).
:- reexport(permutations).
:- reexport(quantifiers, [asserts_axioms/3]).
:- reexport(ranges, except([tighten/4])).
:- reexport(relations, [stored_index/3]).
:- reexport(schema).
:- reexport(syntax, [is_open_end/2]).

/** <module> Normalising: from terms to the graph of gates

    Prolog terms --dictionary.pl--> nodes.pl --normalise.pl--> graph.pl

A node is an expression as the user wrote it. A gate is its normal form, which
equal expressions share. Nothing here knows of clauses or of an engine.

  | syntax.pl, marked.pl, dictionary.pl | Prolog terms, and their variables |
  | sorts.pl, links.pl       | each variable's sort, and its link to a solver |
  | nodes.pl, evaluate.pl    | the node table, and the value of a node in a model |
  | normalise.pl             | the gate of each kind of node, built by the next rows |
  | connectives.pl, linear.pl, comparison.pl | the normal forms |
  | functions.pl, globals.pl, machines.pl | those of defined terms and global constraints |
  | table_syntax.pl, relations.pl, instances.pl | tables |
  | function_syntax.pl, applications.pl | uninterpreted functions |
  | quantifiers.pl, schema.pl | axioms |
  | leaves.pl                | if-then-else trees of constants |
  | diamonds.pl              | what every side of a disjunction implies |
  | cliques.pl               | machines that were written pair by pair |
  | group.pl, ranges.pl      | what is asserted, and the bounds that it gives |
  | permutations.pl, image.pl | symmetries, and what they do to a gate |
  | limits.pl, magnitudes.pl | refusals, and how large a product can be |
*/

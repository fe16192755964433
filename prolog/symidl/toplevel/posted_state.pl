:- module(symidl_posted_state,
          [ empty_posted/1,             % -Posted
            posted/3, set_posted/3,
            attribute/4,                % +Variable, -Posted, -Place, -Goals
            attach/4,                   % +Variable, +Posted, +Place, +Goals
            posted_formulas/2,          % +Posted, -Formulas
            posted_variables/2,         % +Posted, -Variables
            integer_bounds/2,           % +Variable, -Formula
            add_formulas/2,             % +Posted, +Formulas
            encode_goals/2,             % +Posted, +Goals
            index_goals/1               % +Goals
          ]).
:- use_module(library(apply), [convlist/3, include/3, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, reverse/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../support/support').
:- use_module('../paper/paper').
:- use_module(names, [query_names/1]).
:- use_module(translate, [readable_items/5]).

/** <module> A posted problem, and how a formula joins it

A posted problem is a network of the paper's engine (paper/incremental.pl), with
the formulas that it holds. Each new formula is encoded on its own, and its
variables are then matched with those of the network.

Each variable of the problem has the attribute in(Posted, Place, Goals):

    Place   int(Node) or bool(Prop): what stands for the variable in the network
    Goals   goal(Formula, Checked, Variables) for each conjunct that it occurs in.
            Checked is bound once the conjunct is ground and has been evaluated.
            Variables are those that it had when it was last encoded.
*/

%!  posted(+Field, +Posted, -Value) is det.
%!  set_posted(+Field, +Posted, +Value) is det.
%
%   The lists have the newest first.

:- record(posted,
          [ network,
            goals,              % all the conjuncts
            size,               % how many they are
            places,             % Variable-Place for every variable, bound or not
            integers,           % Variable-Node for the integers that may be unbound
            decided,            % Variable-Prop for the Booleans that are due to be bound
            props,              % for each formula, the list of its Booleans in the network
            merged              % unbound, until another problem takes over the goals
          ]).

%!  empty_posted(-Posted) is det.

empty_posted(Posted) :-
    empty_network(Network),
    new_posted([network-Network, goals-[], size-0, places-[], integers-[], decided-[], props-[]],
               Posted).

%!  attribute(+Variable, -Posted, -Place, -Goals) is semidet.
%!  attach(+Variable, +Posted, +Place, +Goals) is det.
%
%   Read and write the attribute. One whose problem was merged counts as none.

attribute(Variable, Posted, Place, Goals) :-
    get_attr(Variable, symidl_posted, in(Posted, Place, Goals)),
    posted(merged, Posted, Merged),
    var(Merged).

attach(Variable, Posted, Place, Goals) :-
    put_attr(Variable, symidl_posted, in(Posted, Place, Goals)).

%!  posted_formulas(+Posted, -Formulas) is det.
%!  posted_variables(+Posted, -Variables) is det.
%
%   The conjuncts and the unbound variables, in order of arrival.

posted_formulas(Posted, Formulas) :-
    posted(goals, Posted, Newest),
    reverse(Newest, Goals),
    maplist(arg(1), Goals, Formulas).

posted_variables(Posted, Variables) :-
    posted(places, Posted, Newest),
    reverse(Newest, Places),
    pairs_keys(Places, Terms),
    term_variables(Terms, Variables).

%!  integer_bounds(+Variable, -Formula) is semidet.
%
%   Formula states the bounds that the network gives Variable. Fails if it has none.

integer_bounds(X, Formula) :-
    attribute(X, Posted, int(Node), _),
    posted(network, Posted, Network),
    (   network_distance(Network, 0, Node, Below)
    ->  Lo is -Below,
        (   network_distance(Network, Node, 0, Hi)
        ->  Formula = between(Lo, Hi, X)
        ;   Formula = (X >= Lo)
        )
    ;   network_distance(Network, Node, 0, Hi),
        Formula = (X =< Hi)
    ).

%!  add_formulas(+Posted, +Formulas) is semidet.
%!  encode_goals(+Posted, +Goals) is semidet.
%
%   Add new conjuncts, or encode old ones again now that a binding has changed them,
%   and propagate. None of their variables may belong to another problem.

add_formulas(Posted, Formulas) :-
    maplist(record_goal(Posted), Formulas, Goals),
    encode_goals(Posted, Goals),
    index_goals(Goals).

record_goal(Posted, Formula, Goal) :-
    Goal = goal(Formula, _, []),
    posted(goals, Posted, Goals),
    set_posted(goals, Posted, [Goal|Goals]),
    posted(size, Posted, Size0),
    Size is Size0 + 1,
    set_posted(size, Posted, Size).

encode_goals(_, []) :- !.
encode_goals(Posted, Goals) :-
    maplist(note_variables, Goals, Formulas),
    encoded(Posted, Formulas, Items, Places),
    add_items(Posted, Items, Places).

note_variables(Goal, Formula) :-
    arg(1, Goal, Formula),
    term_variables(Formula, Variables),
    setarg(3, Goal, Variables).

%   Some encodings need bounds, which earlier formulas may give. Those bounds become
%   conjuncts too, so that the conjuncts can always be encoded with no network.

encoded(Posted, Formulas, Items, Places) :-
    term_variables(Formulas, Variables),
    convlist(known_sort, Variables, Sorts),
    query_names(Bindings),
    Refusal = error(symidl_refused(_, _, _), _),
    catch(readable_items(Formulas, Sorts, Bindings, Items, Places),
          Refusal,
          ( convlist(integer_bounds, Variables, Bounds),
            ( Bounds == [] -> throw(Refusal) ; true ),
            append(Bounds, Formulas, Bounded),
            readable_items(Bounded, Sorts, Bindings, Items, Places),
            maplist(record_goal(Posted), Bounds, _)
          )).

known_sort(Variable, Variable-Sort) :-
    attribute(Variable, _, Place, _),
    functor(Place, Sort, 1).

%!  index_goals(+Goals) is det.
%
%   Adds each of Goals, which have just been encoded, to those of its variables.

index_goals(Goals) :-
    maplist(index_goal, Goals).

index_goal(Goal) :-
    arg(3, Goal, Variables),
    maplist(occurs_in(Goal), Variables).

occurs_in(Goal, Variable) :-
    (   attribute(Variable, Posted, Place, Goals)
    ->  attach(Variable, Posted, Place, [Goal|Goals])
    ;   true
    ).

%   Nodes and Props map the numbers of Items to the network. The clauses go first,
%   since an atom that they decide needs no watch.

add_items(Posted, [variables(Booleans, Integers)|Items], Places) :-
    posted(network, Posted, Network),
    length(PropList, Booleans),
    maplist(hide, PropList),
    compound_name_arguments(Props, props, PropList),
    posted(props, Posted, Older),
    set_posted(props, Posted, [PropList|Older]),
    length(NodeList, Integers),
    compound_name_arguments(Nodes, nodes, NodeList),
    maplist(match(Posted, Nodes, Props), Places),
    include(var, NodeList, Auxiliary),
    maplist(network_integer(Network), Auxiliary),
    convlist(item_clause, Items, Clauses),
    network_clauses(Network, PropList, Clauses),
    maplist(add_atom(Network, Nodes, Props), Items).

match(Posted, Nodes, Props, Variable-Numbered) :-
    (   attribute(Variable, _, Place, _)
    ->  true
    ;   new_place(Numbered, Posted, Variable, Place),
        attach(Variable, Posted, Place, []),
        posted(places, Posted, Places),
        set_posted(places, Posted, [Variable-Place|Places])
    ),
    (   Numbered = int(X)
    ->  Place = int(Node),
        arg(X, Nodes, Node)
    ;   Numbered = bool(Literal),
        Place = bool(Prop),
        literal(V, Polarity, Literal),
        arg(V, Props, Own),
        posted(network, Posted, Network),
        ( Polarity == true -> Own = Prop ; differ(Network, Own, Prop) )
    ).

new_place(int(_), Posted, Variable, int(Node)) :-
    posted(network, Posted, Network),
    network_integer(Network, Node),
    posted(integers, Posted, Integers),
    set_posted(integers, Posted, [Variable-Node|Integers]).
new_place(bool(_), Posted, Variable, bool(Prop)) :-
    hide(Prop),
    freeze(Prop, note_decided(Posted, Variable-Prop)).

note_decided(Posted, Pair) :-
    posted(decided, Posted, Decided),
    set_posted(decided, Posted, [Pair|Decided]).

%   The goals that the network delays on its Props are no residual goals. copy_term/3
%   asks a variable's first attribute first, and stops if that binds the variable.

hide(Prop) :-
    put_attr(Prop, symidl_posted_state, hidden).

attr_unify_hook(hidden, _).

attribute_goals(Prop) -->
    { del_attrs(Prop),
      Prop = hidden
    }.

differ(Network, P, Q) :-
    maplist(literal, [1, 2], [true, true], Either),
    negations(Either, NotBoth),
    network_clauses(Network, [P, Q], [Either, NotBoth]).

item_clause(clause(Clause), Clause).

add_atom(Network, Nodes, Props, Item) :-
    (   Item = atom(V, X, Y, C)
    ->  arg(V, Props, Prop),
        maplist(network_node(Nodes), [X, Y], [From, To]),
        network_atom(Network, From-To =< C, Prop)
    ;   true
    ).

network_node(Nodes, X, Node) :-
    (   X =:= 0
    ->  Node = 0
    ;   arg(X, Nodes, Node)
    ).

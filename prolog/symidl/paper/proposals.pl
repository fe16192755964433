:- module(symidl_proposals,
          [ checked_hook/4              % +Hook, +Items, +Board, -Checked
          ]).
:- use_module(library(error), [is_of_type/2]).
:- use_module('../support/support').
:- use_module(blackboard, [poll/1]).
:- use_module(dpll_t, [totals/2]).
:- set_prolog_flag(optimise, true).

/** <module> Checking what a learning hook proposes

A clause against inequalities that contradict each other holds in every problem,
and any other clause might lose a solution. So each proposal is checked here before
it is learnt, whoever wrote the hook. A hook can waste time, but not change an answer.
*/

%!  checked_hook(+Hook, +Items, +Board, -Checked) is det.
%
%   Checked is a hook that gives only those proposals of Hook whose literals are all
%   inequalities of Items, and contradict each other. It refuses a proposal that is not a
%   list of integers.

checked_hook(Hook, Items, Board, symidl_proposals:checked_core(Hook, Atoms, Board)) :-
    totals(Items, Booleans-_),
    compound_name_arity(Atoms, atoms, Booleans),
    index_atoms(Items, Atoms).

%   Argument N of Atoms is the item atom(N, X, Y, C). It is unbound for a plain Boolean.

index_atoms([], _).
index_atoms([Item|Items], Atoms) :-
    ( Item = atom(N, _, _, _) -> arg(N, Atoms, Item) ; true ),
    index_atoms(Items, Atoms).

:- public checked_core/5.

%   The hook gets a copy, since Core itself is learnt unchecked.

checked_core(Hook, Atoms, Board, Core, Other) :-
    duplicate_term(Core, Copy),
    call(Hook, Copy, Other),
    poll(Board),
    (   is_list(Other),
        edges(Other, Atoms, Edges, Sources, Targets, 0, Weight)
    ->  contradictory(Edges, Sources, Targets, Weight)
    ;   \+ is_of_type(list(integer), Other),
        format(string(Message), "a learning hook must give a list of numbered literals, not ~W",
               [Other, [quoted(true), max_depth(12)]]),
        throw(error(symidl_refused(none, unsupported, Message), _))
    ).

%   If the edges enter each node as often as they leave it, their inequalities add up
%   to 0 =< Weight. That settles a cycle at once. Other edges are searched for one.

contradictory(Edges, Sources, Targets, Weight) :-
    (   Weight < 0,
        msort(Sources, Nodes),
        msort(Targets, Nodes)
    ->  true
    ;   inconsistent_edges(Edges)
    ).

%   Fails unless each literal stands for an inequality.

edges([], _, [], [], [], Weight, Weight).
edges([Literal|Literals], Atoms, [Edge|Edges], [X|Xs], [Y|Ys], Weight0, Weight) :-
    integer(Literal),
    Literal > 0,
    literal_variable(Literal, N),
    arg(N, Atoms, Atom),
    nonvar(Atom),
    Atom = atom(_, From, To, Bound),
    Positive is 2*N,
    IfTrue = edge(From, To, Bound, Positive),
    ( Literal == Positive -> Edge = IfTrue ; opposite(IfTrue, Edge) ),
    Edge = edge(X, Y, C, _),
    Weight1 is Weight0 + C,
    edges(Literals, Atoms, Edges, Xs, Ys, Weight1, Weight).

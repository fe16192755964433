:- module(symidl_hook,
          [ term_hook/4                 % +UserHook, +Items, +Legend, -EngineHook
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(legend, [literal_edge/3, node_label/3]).
:- use_module(mistakes, [mistake/1]).

/** <module> A user's learning hook, on inequalities

The hook is called as call(Hook, Core, Other). Core is a negative cycle, a list
of X-Y =< C over labels (see legend.pl), in the order of its path. On
backtracking the hook proposes other such lists, in which C may be unbound.

This only translates. The engine checks that the literals of each proposal
contradict each other, in paper/proposals.pl.
*/

%!  term_hook(+UserHook, +Items, +Legend, -EngineHook) is det.

term_hook(Hook, Items, Legend, symidl_hook:numbered_core(Hook, Legend, Usable)) :-
    strip_module(Hook, _, Goal),
    must_be(callable, Goal),
    findall((Left-Right)-Edge,
            ( member(clause(Clause), Items),
              member(Literal, Clause),
              literal_edge(Legend, Literal, Edge),
              edge_inequality(Legend, Edge, Left-Right =< _)
            ),
            Pairs),
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, Usable).

:- public numbered_core/5.

%   A proposal that the problem has no literals for becomes [], which the engine
%   ignores. To fail instead would keep an endless hook from the engine's deadline.

numbered_core(Hook, Legend, Usable, Core, Other) :-
    maplist(literal_edge(Legend), Core, CoreEdges),
    maplist(edge_inequality(Legend), CoreEdges, Inequalities),
    call(Hook, Inequalities, Proposal),
    (   is_list(Proposal),
        maplist(well_formed, Proposal, Plain)
    ->  ( maplist(usable_literal(Usable), Plain, Other) *-> true ; Other = [] )
    ;   mistake(bad_proposal(Proposal))
    ).

edge_inequality(Legend, edge(X, Y, C, _), Left-Right =< C) :-
    node_label(Legend, X, Left),
    node_label(Legend, Y, Right).

well_formed(Inequality, Ends =< C) :-
    nonvar(Inequality),
    Inequality = (Ends =< C),
    ground(Ends),
    Ends = _-_,
    (   var(C)
    ->  true
    ;   integer(C)
    ).

%   An unbound C stands for each constant that the problem has for these ends.

usable_literal(Usable, Ends =< C, Literal) :-
    get_assoc(Ends, Usable, Edges),
    member(edge(_, _, Weight, Literal), Edges),
    (   var(C)
    ->  true
    ;   Weight =< C
    ).

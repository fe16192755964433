:- module(symidl_paper_learn,
          [ post_new_boolean/3          % +Core, +Learner, +Board
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../support/support').
:- use_module(blackboard, [bb_put/3, count/2, trace_event/2]).

/** <module> Learning clauses from a core (Figure 9)

A core is a list of literals whose inequalities cannot all hold. A learning hook
turns one core into many, as section 5 does for squares in chains.pl.
*/

%!  post_new_boolean(+Core, +Learner, +Board) is semidet.
%
%   Learner is learner(Vars, Hook, Propagators). Posts, at the root, a clause against
%   Core and one against each Other that call(Hook, Core, Other) gives on
%   backtracking. Hook is `none` if there are no others. Otherwise it has been
%   through checked_hook/4, so each Other is a true core.

post_new_boolean(Core, learner(Vars, Hook, Propagators), Board) :-
    all_cores(Core, Hook, Cores),
    maplist(learnt(Vars, Propagators, Board), Cores),
    bb_put(Board, core, []).

%   The hook's cores keep its order, and it may give Core again to place it among
%   them. Otherwise Core comes first, with its literals by rising number.

all_cores(Core, Hook, Cores) :-
    findall(Other, ( Hook \== none, call(Hook, Core, Other) ), Others),
    msort(Core, Sorted),
    (   member(Again, Others),
        msort(Again, Sorted)
    ->  Cores = Others
    ;   Cores = [Sorted|Others]
    ).

learnt(Vars, Propagators, Board, Core) :-
    build_clause(Core, Vars, Clause),
    count(Board, learnt),
    findall(Literal, ( member(_-N-Pol, Clause), literal(N, Pol, Literal) ), Literals),
    trace_event(Board, learnt(Literals)),
    Propagators:post_boolean([Clause], Board).

%   What is true at the root stays true, so it is left out. For the squares,
%   these are the bounds.

build_clause([], _, []).
build_clause([Literal|Core], Vars, Clause) :-
    literal(N, B, Literal),
    arg(N, Vars, V),
    (   V == B
    ->  Clause = Rest
    ;   negateB(B, NegB),
        Clause = [V-N-NegB|Rest]
    ),
    build_clause(Core, Vars, Rest).

negateB(true, false).
negateB(false, true).

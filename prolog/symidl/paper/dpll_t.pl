:- module(symidl_dpll_t,
          [ dpll_t/5,                   % +Items, +Propagators, +Hook, +Board, -Model
            setup/5,                    % +Items, +Board, -TheoryLiterals, -Skeleton, -Vars
            totals/2,                   % +Items, -Totals
            skeleton_clause/3           % +Vars, +Literals, -Clause
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module('../support/support').
:- use_module(blackboard, [poll/1]).
:- use_module(labelling, [elim_var/3]).
:- use_module(solution, [solution/6]).
:- set_prolog_flag(optimise, true).

/** <module> The interface to the DPLL(T) solver (Figure 2)

A problem is a list of items, in which everything has a number. Integer variable
0 is z, and Boolean variable N has the literals 2N and, for its negation, 2N+1.

    variables(Booleans, Integers)   how many there are so far
    atom(N, X, Y, C)                Boolean variable N stands for X-Y =< C
    clause(Literals)

The solver gives each Boolean variable a logic variable, Prop or V, which it binds
to `true` or `false`. As in Figure 8, it travels with its number, as V-N.

    TheoryLiterals  the encoder mapping: a list of (X-Y =< C)-(Prop-N)
    Skeleton        a list of clauses, each a list of V-N-Pol, which holds if V == Pol
    Vars            a term whose Nth argument is V
*/

%!  dpll_t(+Items, +Propagators, +Hook, +Board, -Model) is nondet.
%
%   Propagators is the module of printed.pl or of fast/fast.pl, and Hook is as for
%   post_new_boolean/3. The theory is posted first, so a variable wakes its
%   inequality before its clauses. Only the first solution is meant to be used.

dpll_t(Items, Propagators, Hook, Board, Model) :-
    setup(Items, Board, TheoryLiterals, Skeleton, Vars),
    Propagators:post_theory(TheoryLiterals, Board, Theory),
    Propagators:post_boolean(Skeleton, Board),
    elim_var(Skeleton, learner(Vars, Hook, Propagators), Board),
    totals(Items, _-Integers),
    solution(Propagators:distances(Theory), TheoryLiterals, Vars, Integers, Board, Model).

%!  setup(+Items, +Board, -TheoryLiterals, -Skeleton, -Vars) is det.

setup(Items, Board, TheoryLiterals, Skeleton, Vars) :-
    totals(Items, Booleans-_),
    compound_name_arity(Vars, vars, Booleans),
    foldl(setup_item(Vars, Board), Items, TheoryLiterals-Skeleton, []-[]).

%!  totals(+Items, -Totals) is det.
%
%   Totals is Booleans-Integers, the numbers of variables.

totals(Items, Totals) :-
    foldl(latest_totals, Items, 0-0, Totals).

latest_totals(Item, Totals0, Totals) :-
    (   Item = variables(Booleans, Integers)
    ->  Totals = Booleans-Integers
    ;   Totals = Totals0
    ).

setup_item(Vars, Board, Item, Atoms0-Clauses0, Atoms-Clauses) :-
    poll(Board),
    (   Item = atom(N, X, Y, C)
    ->  arg(N, Vars, Prop),
        Atoms0-Clauses0 = [(X-Y =< C)-(Prop-N)|Atoms]-Clauses
    ;   Item = clause(Literals)
    ->  skeleton_clause(Vars, Literals, Clause),
        Atoms0-Clauses0 = Atoms-[Clause|Clauses]
    ;   Item = theory(Module, _)
    ->  throw(error(domain_error(paper_item, theory(Module)),
                    context(_, 'theories need the strategy cdcl')))
    ;   Atoms0-Clauses0 = Atoms-Clauses
    ).

%!  skeleton_clause(+Vars, +Literals, -Clause) is det.

skeleton_clause(Vars, Literals, Clause) :-
    maplist(skeleton_literal(Vars), Literals, Clause).

skeleton_literal(Vars, Literal, V-N-Pol) :-
    literal(N, Pol, Literal),
    arg(N, Vars, V).

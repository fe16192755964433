:- module(symidl_paper,
          [ paper_solve/4,              % +Items, +Options, -Result, -Statistics
            squares_clause/4            % +N, +Width, +Height, -Inequalities
          ]).
:- reexport(chains, [chain_hook/4]).
:- reexport('fast/incremental').
:- reexport(squares, [squares_problem/4]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [meta_options/3, option/2, option/3]).
:- use_module(blackboard, [bb_get/3, bb_put/3, empty_blackboard/2]).
:- use_module(cycles, [atom_graph/2, symmetric_cycles/3]).
:- use_module(dpll_t, [dpll_t/5]).
:- use_module('fast/fast', [fast_propagators/1]).
:- use_module(proposals, [checked_hook/4]).
:- use_module(squares, [squares_clause/4]).
:- autoload(printed, [printed_propagators/1]).

/** <module> The solver of "Theory Learning with Symmetry Breaking"

This folder follows the paper by Howe, Robbins and King (PPDP 2017), and keeps
its names. With the paper open, read the files in this order:

    dpll_t.pl       Figure 2        the interface to DPLL(T), and the terms used throughout
    sat.pl          section 2.1     watched literals
    store.pl        Figure 4        the Floyd-Warshall and watch matrices
    reify.pl        Figure 5        from the SAT solver to the theory
    matrix.pl       Figure 6        from the theory to the SAT solver
    squares.pl      section 3       the model of the consecutive squares
    blackboard.pl   section 4       what survives backtracking
    labelling.pl    Figure 8        assignment and state restoration
    learn.pl        Figure 9        learning
    chains.pl       section 5       symmetry breaking theory learning

printed.pl gathers the propagators of section 2. fast/ has a tuned set, which is
the default. The other files go beyond the paper: solution.pl reads a model,
proposals.pl checks the cores that a hook proposes, cycles.pl finds symmetric cores
in any problem, and fast/incremental.pl serves post/1.

The counts of Table 1 depend on the order of every step: of waking, of the
cells' updates and of a learnt clause's literals. docs/paper.md lists them.
*/

:- meta_predicate paper_solve(+, :, -, -).

%!  paper_solve(+Items, :Options, -Result, -Statistics) is det.
%
%   Result is sat(model(Bools, Ints)), unsat([]) or unknown(timeout). Statistics
%   are th-Failures, bool-Assignments and learnt-Clauses, and under printed(true)
%   sweeps-Sweeps. Options:
%
%     - strategy(Strategy): `core`, `learn` or `sym`, the default.
%     - printed(true): use the plain propagators. The search is the same, but slower.
%     - sweep_implied(true): the printed `core` sweeps the matrix for every edge.
%     - hook(:Hook): under `sym`, call(Hook, Core, Other) gives on backtracking
%       more cores to learn, as lists of literals. One that is no contradiction is
%       ignored. By default these are the other negative cycles through the same variables.
%     - trace(:Tracer): call(Tracer, Event) is told of each core(Literals),
%       learnt(Clause) and assign(decide|replay, Depth, Literal).
%     - deadline(Deadline) or timeout(Seconds).

paper_solve(Items, Qualified, Result, Statistics) :-
    meta_options(closure_option, Qualified, Options),
    option(strategy(Strategy), Options, sym),
    must_be(atom, Strategy),
    (   memberchk(Strategy, [core, learn, sym])
    ->  true
    ;   domain_error(oneof([core, learn, sym]), Strategy)
    ),
    option(printed(Printed), Options, false),
    must_be(boolean, Printed),
    propagators(Printed, Propagators, Counters),
    empty_blackboard(Options, Board),
    strategy(Strategy, Items, Options, Board, Hook),
    catch(findall(Model, once(dpll_t(Items, Propagators, Hook, Board, Model)), Models),
          symidl_timeout,
          Models = timeout),
    result(Models, Result),
    findall(Key-Count, ( member(Key, Counters), bb_get(Board, Key, Count) ), Statistics).

closure_option(hook).
closure_option(trace).

propagators(false, Module, [th, bool, learnt]) :-
    fast_propagators(Module).
propagators(true, Module, [th, bool, learnt, sweeps]) :-
    printed_propagators(Module).

strategy(core, _, Options, Board, none) :-
    option(sweep_implied(Sweep), Options, false),
    bb_put(Board, sweep_implied, Sweep).
strategy(learn, _, _, Board, none) :-
    bb_put(Board, learning, true).
strategy(sym, Items, Options, Board, Checked) :-
    bb_put(Board, learning, true),
    (   option(hook(Given), Options)
    ->  Hook = Given
    ;   atom_graph(Items, Graph),
        Hook = symidl_paper:symmetric_cycle(Graph)
    ),
    checked_hook(Hook, Items, Board, Checked).

:- public symmetric_cycle/3.

symmetric_cycle(Graph, Core, Other) :-
    symmetric_cycles(Graph, Core, Others),
    member(Other, Others).

result([Model], sat(Model)).
result([], unsat([])).
result(timeout, unknown(timeout)).

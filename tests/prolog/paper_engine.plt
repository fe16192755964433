/*  The paper's engine on any items: seeded problems against brute force, the printed
    propagators against the tuned ones, and edge cases.
*/

:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module('../../prolog/symidl/paper/paper').
:- use_module('../../prolog/symidl/paper/blackboard', [empty_blackboard/2]).
:- use_module('../../prolog/symidl/paper/proposals').

strategy(core).
strategy(learn).
strategy(sym).

answer(Items, Options, Answer) :-
    paper_solve(Items, Options, Result, _),
    functor(Result, Answer, _),
    (   Result = sat(Model)
    ->  assertion(satisfies(Model, Items))
    ;   true
    ).

satisfies(model(Bools, Ints), Items) :-
    ground(Bools-Ints),
    forall(member(atom(V, X, Y, C), Items),
           ( truth(Ints, X, Y, C, Truth), arg(V, Bools, Truth) )),
    forall(member(clause(Clause), Items),
           ( member(Literal, Clause), holds(Bools, Literal) )).

truth(Ints, X, Y, C, Truth) :-
    maplist(integer_value(Ints), [X, Y], [A, B]),
    ( A - B =< C -> Truth = true ; Truth = false ).

integer_value(Ints, X, Value) :-
    ( X =:= 0 -> Value = 0 ; arg(X, Ints, Value) ).

holds(Bools, Literal) :-
    V is Literal // 2,
    ( Literal mod 2 =:= 0 -> arg(V, Bools, true) ; arg(V, Bools, false) ).

%   Tries every value of every integer from 0 to Top, and drops a branch as soon as a clause
%   has only false atoms. The plain Booleans come last.

brute_force(Items, Top, Answer) :-
    Items = [variables(Booleans, Integers)|_],
    functor(Bools, bools, Booleans),
    functor(Ints, ints, Integers),
    numlist(1, Integers, Xs),
    (   maplist(try_value(Items, Top, Bools, Ints), Xs),
        term_variables(Bools, Plain),
        maplist([Bool]>>member(Bool, [true, false]), Plain),
        satisfies(model(Bools, Ints), Items)
    ->  Answer = sat
    ;   Answer = unsat
    ).

try_value(Items, Top, Bools, Ints, Last) :-
    findall(V-(X-Y-C), ( member(atom(V, X, Y, C), Items), Last =:= max(X, Y) ), Atoms),
    between(0, Top, Value),
    arg(Last, Ints, Value),
    maplist(decide_atom(Bools, Ints), Atoms),
    forall(member(clause(Clause), Items), ( member(Literal, Clause), holds(Bools, Literal) )).

decide_atom(Bools, Ints, V-(X-Y-C)) :-
    truth(Ints, X, Y, C, Truth),
    arg(V, Bools, Truth).

%   Atoms and plain Booleans in clauses with both signs, duplicates and tautologies. The
%   bounds are implied by a plain Boolean, so they are not units.

mixed_problem([variables(Booleans, 4)|Items], 3) :-
    Booleans = 24,
    findall(Item, ( between(1, 4, X), guarded_bound(X, Item) ), Bounds),
    findall(atom(V, X, Y, C),
            ( between(11, Booleans, V), randseq(2, 5, [X1, Y1]), X is X1 - 1, Y is Y1 - 1,
              random_between(-3, 2, C) ),
            Atoms),
    random_between(15, 45, Count),
    findall(clause(Clause),
            ( between(1, Count, _), random_member(Length, [2, 3, 3, 3, 4]), length(Clause, Length),
              maplist(random_between(20, 49), Clause) ),
            Clauses),
    append([Bounds, Atoms, Clauses, [clause([18, 20]), clause([18, 21])]], Items).

guarded_bound(X, Item) :-
    Upper is 4 + X,
    member(V-Atom, [X-atom(X, 0, X, 0), Upper-atom(Upper, X, 0, 3)]),
    Literal is 2*V,
    member(Item, [Atom, clause([19, Literal])]).

%   Five tasks on one machine, nearly filling the time: many cores, and long histories. Half of
%   the literals are negative.

machine_problem([variables(30, 5)|Items], Horizon) :-
    length(Durations, 5),
    maplist(random_between(1, 2), Durations),
    sum_list(Durations, Total),
    random_between(-1, 2, Slack),
    Horizon is Total + Slack,
    findall(Edges, machine_clause(Durations, Horizon, Edges), Ordered),
    random_permutation(Ordered, Shuffled),
    foldl(number_clause, Shuffled, Lists, 1, _),
    append(Lists, Items).

machine_clause(Durations, Horizon, Edges) :-
    nth1(I, Durations, D),
    (   random_between(0, 1, Release), Edges = [0-I-(-Release)]
    ;   random_between(0, 1, Early), Edges = [I-0-(Horizon - D - Early)]
    ;   nth1(J, Durations, E), J < I, Edges = [I-J-(-D), J-I-(-E)]
    ).

number_clause(Edges, Items, V0, V) :-
    foldl(number_edge, Edges, Atoms, Literals, V0, V),
    append(Atoms, [clause(Literals)], Items).

number_edge(X-Y-Weight, Atom, Literal, V, Next) :-
    Next is V + 1,
    (   maybe
    ->  C is Weight, Atom = atom(V, X, Y, C), Literal is 2*V
    ;   C is -Weight - 1, Atom = atom(V, Y, X, C), Literal is 2*V + 1
    ).

count_replay(assign(replay, _, _)) :-
    flag(replays, Count, Count + 1).

agrees(Generator, Seed, Expected) :-
    set_random(seed(Seed)),
    call(Generator, Items, Top),
    brute_force(Items, Top, Expected),
    forall(strategy(Strategy),
           ( answer(Items, [strategy(Strategy), trace(count_replay)], Answer),
             assertion(Seed-Strategy-Answer == Seed-Strategy-Expected) )).

:- dynamic step/1.

remember_step(Event) :-
    assertz(step(Event)).

course(Items, Options, Steps-Result-[Th, Bool, Learnt]) :-
    paper_solve(Items, [trace(remember_step)|Options], Result, [Th, Bool, Learnt|_]),
    findall(Step, retract(step(Step)), Steps).

%   Kinds are those of the steps, to show that the problems reach every part of the solver.

same_course(Generator, Seed, Kinds) :-
    set_random(seed(Seed)),
    call(Generator, Items, _),
    member(Options, [ [strategy(core)], [strategy(core), sweep_implied(true)],
                      [strategy(learn)], [strategy(sym)] ]),
    course(Items, Options, Fast),
    course(Items, [printed(true)|Options], Printed),
    assertion(Seed-Options-Printed == Seed-Options-Fast),
    Fast = Steps-Result-_,
    maplist(kind, [Result|Steps], Kinds).

kind(Step, Kind) :-
    ( Step = assign(Kind, _, _) -> true ; functor(Step, Kind, _) ).

%   Hooks that propose anything: literals at random, some of them plain Booleans or out of
%   range, and parts of the core, with literals added or one turned round.

wild_hook(Core, Other) :-
    between(1, 6, _),
    random_between(0, 4, Length),
    length(Random, Length),
    maplist(random_between(-2, 64), Random),
    random_select(Dropped, Core, Rest),
    Turned is Dropped xor 1,
    append(Random, Core, Longer),
    member(Other, [Random, Rest, [Turned|Rest], [Dropped, Turned], Longer]).

answer_with_a_wild_hook(Generator, Seed) :-
    set_random(seed(Seed)),
    call(Generator, Items, Top),
    brute_force(Items, Top, Expected),
    forall(member(Printed, [false, true]),
           ( answer(Items, [hook(wild_hook), printed(Printed)], Answer),
             assertion(Seed-Answer == Seed-Expected) )).

:- begin_tests(paper_random).

test(no_hook_changes_an_answer, forall(member(Generator, [mixed_problem, machine_problem]))) :-
    forall(between(1, 30, Seed), answer_with_a_wild_hook(Generator, Seed)).

test(printed_takes_the_same_steps,
     [ forall(member(Generator-Seeds, [mixed_problem-150, machine_problem-40])),
       Reached == [core, decide, learnt, replay, sat, unsat]
     ]) :-
    findall(Kind,
            ( between(1, Seeds, Seed), same_course(Generator, Seed, Kinds), member(Kind, Kinds) ),
            All),
    sort(All, Reached).

test(brute_force, forall(member(Generator-Seeds, [mixed_problem-250, machine_problem-100]))) :-
    flag(replays, _, 0),
    findall(Answer, ( between(1, Seeds, Seed), agrees(Generator, Seed, Answer) ), Answers),
    msort(Answers, Sorted),
    clumped(Sorted, [sat-Sat, unsat-Unsat]),
    assertion(Sat + Unsat =:= Seeds),
    assertion(min(Sat, Unsat) > Seeds / 10),
    flag(replays, Replays, Replays),
    assertion(Replays > 50).

:- end_tests(paper_random).

:- begin_tests(paper_edge_cases).

case(sat, [variables(0, 0)]).
case(unsat, [variables(0, 0), clause([])]).
case(sat, [variables(2, 3)]).
case(unsat, [variables(1, 0), clause([2]), clause([3])]).
case(unsat, [variables(1, 0), clause([2, 2]), clause([3, 3, 3])]).
case(sat, [variables(1, 0), clause([2, 3]), clause([3, 3])]).
case(unsat, [variables(2, 2), atom(1, 1, 2, 0), atom(2, 1, 2, 0), clause([2]), clause([5])]).
case(sat, [variables(1, 1), atom(1, 1, 0, -5), variables(2, 2), atom(2, 0, 2, 0),
           clause([2]), clause([4])]).
case(Answer, [variables(2, 2), atom(1, 1, 2, Huge), atom(2, 2, 1, Back),
              clause([2]), clause([4])]) :-
    member(Answer-Gap, [sat-0, unsat-1]),
    Huge is 10^400,
    Back is -Huge - Gap.

printed(false).
printed(true).

test(items,
     [forall(( case(Expected, Items), strategy(Strategy), printed(Printed) )), Answer == Expected]) :-
    answer(Items, [strategy(Strategy), printed(Printed)], Answer).

test(unknown_strategy, error(domain_error(_, fast))) :-
    paper_solve([variables(0, 0)], [strategy(fast)], _, _).

test(theories_are_refused, error(domain_error(_, theory(mine)))) :-
    paper_solve([variables(0, 0), theory(mine, spec)], [], _, _).

test(deadline_in_set_up, Result-Assignments == unknown(timeout)-0) :-
    squares_problem(10, 20, 20, Items),
    paper_solve(Items, [deadline(0)], Result, [_, bool-Assignments|_]).

test(deadline_in_search, [forall(printed(Printed)), Result == unknown(timeout)]) :-
    squares_problem(16, 28, 54, Items),
    paper_solve(Items, [strategy(core), printed(Printed), timeout(0.1)], Result, _).

test(deadline_in_an_endless_hook,
     [forall(member(Hook, [[C, C]>>repeat, [_, []]>>repeat])), Result == unknown(timeout)]) :-
    squares_problem(10, 20, 20, Items),
    paper_solve(Items, [hook(Hook), timeout(0.1)], Result, _).

useless(fails, _, _) :- fail.
useless(empty, _, []).
useless(paths, Core, Path) :- select(_, Core, Path).
useless(opposites, Core, Opposites) :- maplist([L, N]>>(N is L xor 1), Core, [_|Opposites]).
useless(no_literals, _, [Number]) :- member(Number, [-2, 0, 1, 4, 100000, 0x10000000000000000000]).
useless(overwrites, Core, _) :- nb_setarg(2, Core, []), fail.

test(a_useless_hook_leaves_the_search_of_learn, [forall(clause(useless(Kind, _, _), _))]) :-
    squares_problem(8, 15, 14, Items),
    paper_solve(Items, [strategy(learn)], sat(Model), Statistics),
    paper_solve(Items, [hook(useless(Kind))], sat(Model), Statistics).

%   Variables 1 to 3 are the edges of a cycle of weight Weight. The edge 4 hangs from it,
%   and 5 is a plain Boolean.

verdict(Weight, Proposal, Verdict) :-
    Last is Weight - 2,
    Items = [ variables(5, 4), atom(1, 1, 2, 1), atom(2, 2, 3, 1), atom(3, 3, 1, Last),
              atom(4, 3, 4, 9)
            ],
    empty_blackboard([], Board),
    checked_hook(=, Items, Board, Checked),
    ( call(Checked, Proposal, Proposal) -> Verdict = learnt ; Verdict = ignored ).

proposal(-1, [2, 4, 6], learnt).
proposal(0, [2, 4, 6], ignored).
proposal(-1, [8, 4, 2, 6], learnt).
proposal(-9, [4, 6], ignored).
proposal(-1, [2, 4, 6, 10], ignored).
proposal(-2, [3, 5, 7], learnt).
proposal(-3, [3, 5, 7], ignored).

test(only_a_contradiction_is_learnt,
     [forall(proposal(Weight, Proposal, Expected)), Verdict == Expected]) :-
    verdict(Weight, Proposal, Verdict).

test(garbage_is_refused, [ forall(member(Garbage, [junk, _, [2|_], [2.0], [_], [1 - 2 =< 3]])),
                           error(symidl_refused(_, _, _))
                         ]) :-
    verdict(0, Garbage, _).

test(an_exception_of_a_hook_passes_through, throws(mine)) :-
    squares_problem(8, 15, 14, Items),
    paper_solve(Items, [hook([_, _]>>throw(mine))], _, _).

solve_within(_, _) :-
    squares_problem(5, 9, 6, Items),
    answer(Items, [strategy(learn)], Answer),
    assertion(Answer == unsat),
    fail.

test(solvers_nest, Statistics == [th-25, bool-289, learnt-24]) :-
    squares_problem(10, 20, 20, Items),
    paper_solve(Items, [hook(solve_within)], _, Statistics).

global_bytes(Bytes) :-
    garbage_collect,
    statistics(globalused, Bytes).

test(memory_is_flat) :-
    squares_problem(6, 10, 10, Items),
    global_bytes(Before),
    foldl([_, Same, Same]>>paper_solve(Same, [strategy(learn)], _, _), [_,_,_,_,_,_,_,_], Items, _),
    global_bytes(After),
    assertion(After - Before < 20000).

:- end_tests(paper_edge_cases).

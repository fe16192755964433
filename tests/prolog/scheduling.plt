/* The searches that know about schedules, on their own and inside optimise/3. */

:- use_module(library(plunit)).
:- use_module(library(prolog_wrap)).
:- use_module('../../prolog/symidl').
:- use_module(random_formulas, [seeded/3]).

%   A shop is a list of jobs, each a list of op(Start, End, Choices), where a choice
%   is on(Machine, Duration, Present). Some durations are 0.

random_shop(Jobs, Machines, Flexibility, Shop) :-
    length(Shop, Jobs),
    maplist(random_job(Machines, Flexibility), Shop).

random_job(Machines, Flexibility, Job) :-
    length(Job, Machines),
    maplist(random_op(Machines, Flexibility), Job).

random_op(Machines, Flexibility, op(_, _, Choices)) :-
    random_between(1, Flexibility, Count),
    randseq(Count, Machines, Chosen),
    findall(on(M, D, _), ( member(M, Chosen), random_between(0, 9, D) ), Choices),
    ( Choices = [on(_, _, true)] -> true ; true ).

shop_formula(Shop, Setups, Makespan, [Ops, Chains, Machines]) :-
    append(Shop, All),
    maplist(op_formula, All, Ops),
    maplist(chain(Makespan), Shop, Chains),
    maplist(machine(All, Setups), [1, 2, 3, 4], Machines).

op_formula(op(S, E, Choices), [between(0, 300, S)|Formulas]) :-
    (   Choices = [on(_, D, _)]
    ->  E = S + D,
        Formulas = []
    ;   maplist(arg(3), Choices, Presences),
        maplist(sets_end(S, E), Choices, Ends),
        Formulas = [S =< E, exactly(1, Presences)|Ends]
    ).

sets_end(S, E, on(_, D, Present), implies(Present, S + D =:= E)).

chain(Makespan, [op(_, E, _)|Ops], [E =< Next|Formulas]) :-
    ( Ops = [op(Next, _, _)|_] -> chain(Makespan, Ops, Formulas) ; Next-Formulas = Makespan-[] ).

machine(Ops, Setups, Machine, Formula) :-
    convlist(interval_on(Machine), Ops, Intervals),
    (   Setups == true
    ->  same_length(Intervals, Rows),
        maplist(random_row(Intervals), Rows),
        Formula = no_overlap(Intervals, Rows)
    ;   Formula = no_overlap(Intervals)
    ).

interval_on(Machine, op(S, _, Choices), interval(S, D, Present)) :-
    member(on(M, D, Present), Choices),
    M == Machine.

random_row(Intervals, Row) :-
    same_length(Intervals, Row),
    maplist(random_between(0, 4), Row).

objective(makespan, _, Makespan, Makespan).
objective(tardiness, Shop, _, sum(Terms)) :-
    maplist(job_cost(tardiness), Shop, Terms).
objective(tardy, Shop, _, sum(Terms)) :-
    maplist(job_cost(tardy), Shop, Terms).

job_cost(Kind, Job, Weight*Cost) :-
    last(Job, op(_, E, _)),
    random_between(1, 3, Weight),
    random_between(5, 20, Due),
    ( Kind == tardy -> Cost = ite(E > Due, 1, 0) ; Cost = max([0, E - Due]) ).

%   What the local searches cannot see, or must give way to.

extra(_, true).
extra([[op(A, _, _)|_], [op(B, _, _)|_]|_], A + B =:= 11).
extra([[op(A, _, _), op(B, _, _)|_]|_], B =< A + 10).
extra(Shop, cumulative(Starts, Durations, Demands, 2)) :-
    maplist([[op(S, _, _)|_], S, 3, 1]>>true, Shop, Starts, Durations, Demands).

optimum(Formula, Term, Options, Result) :-
    new_solver(Solver, Options),
    add_formula(Solver, Formula),
    optimise(Solver, min(Term), Result).

%   Counts the answers of the engine to the schedules that are submitted to it.

submissions(Goal, Accepted, Rejected) :-
    Counts = counts(0, 0),
    nb_linkval(submissions, Counts),
    setup_call_cleanup(
        wrap_predicate(symidl_run:reach_near(_, _, _, _, Answer), test, Wrapped,
                       ( Wrapped, user:note_submission(Answer) )),
        once(Goal),
        unwrap_predicate(symidl_run:reach_near/5, test)),
    Counts = counts(Accepted, Rejected).

note_submission(Answer) :-
    nb_getval(submissions, Counts),
    ( Answer = sat(_) -> Field = 1 ; Field = 2 ),
    arg(Field, Counts, Before),
    After is Before + 1,
    nb_setarg(Field, Counts, After).

without_heuristics(Goal) :-
    setup_call_cleanup(wrap_predicate(symidl_solver:heuristic(_, _), test, _, fail),
                       once(Goal),
                       unwrap_predicate(symidl_solver:heuristic/2, test)).

pairwise([], []).
pairwise([S-D|Tasks], [Formulas|More]) :-
    maplist(apart(S-D), Tasks, Formulas),
    pairwise(Tasks, More).

apart(S-D, T-E, (S + D =< T ; T + E =< S)).

statistic(Solver, Name, Value) :-
    solver_statistics(Solver, Statistics),
    memberchk(Name-Value, Statistics).

:- meta_predicate inferences(0, -).

inferences(Goal, Count) :-
    statistics(inferences, Before),
    once(Goal),
    statistics(inferences, After),
    Count is After - Before.

%   Each day of 100 has a break after 48, and no two of the tasks fit in one day.

nights(Days, Breaks) :-
    findall(interval(At, 52), ( between(1, Days, Day), At is 100*Day - 52 ), Breaks).

resource(machine, Intervals, no_overlap(Intervals)).
resource(pool, Intervals, cumulative(Starts, Durations, Demands, 1)) :-
    maplist([interval(S, D), S, D, 1]>>true, Intervals, Starts, Durations, Demands).

%   Count tasks on one resource, as the local searches see them.

queue(Kind, Count, Project) :-
    length(Starts, Count),
    maplist([S, interval(S, 3)]>>true, Starts, Intervals),
    resource(Kind, Intervals, Formula),
    maplist(ends_by(End), Starts, Ends),
    Found = found(none),
    setup_call_cleanup(
        wrap_predicate(symidl_dispatch:dispatched(Seen, _, _), test, _,
                       ( nb_getval(found, Slot), nb_setarg(1, Slot, Seen), throw(seen) )),
        (   nb_linkval(found, Found),
            catch(optimum([between(0, 9999, Starts), Formula, Ends], End, [], _), seen, true)
        ),
        unwrap_predicate(symidl_dispatch:dispatched/3, test)),
    Found = found(Project).

ends_by(End, Start, Start + 3 =< End).

:- begin_tests(scheduling).

test(many_breaks_do_not_lengthen_a_turn, [forall(member(Kind, [machine, pool]))]) :-
    nights(365, Breaks),
    resource(Kind, [interval(A, 30), interval(B, 25), interval(C, 26)|Breaks], Formula),
    Ends = [between(0, 40_000, [A, B, C]), A + 30 =< End, B + 25 =< End, C + 26 =< End],
    inferences(optimum([Formula, Ends], End, [], Result), Count),
    assertion(Result == optimal(225)),
    assertion(Count < 5_000_000).

test(a_first_schedule_is_given_up_at_the_deadline, [forall(member(Kind, [machine, pool]))]) :-
    queue(Kind, 1000, Project),
    inferences(symidl_dispatch:dispatched(Project, none, schedule(Cost, _, _)), Whole),
    inferences(\+ symidl_dispatch:dispatched(Project, 0, _), Part),
    assertion(Cost == 0-3000),
    assertion(Part < Whole/10).

test(a_long_walk_is_paid_for, [forall(member(Kind, [machine, pool]))]) :-
    queue(Kind, 1000, Project),
    symidl_dispatch:dispatched(Project, none, Schedule),
    symidl_support:new_generator(1, Generator),
    symidl_annealing:new_annealing(Project, Schedule, Generator, Search),
    symidl_meter:new_meter(40_000, 0, none, Meter),
    inferences(symidl_annealing:anneal(Search, Meter, _), Count),
    assertion(Count < 8_000_000).

test(the_optimum_is_that_of_the_exact_search_alone) :-
    seeded(30, _, ( random_between(1, 2, Flexibility),
                    random_shop(3, 3, Flexibility, Shop),
                    random_member(Setups, [true, false]),
                    shop_formula(Shop, Setups, Makespan, Formula),
                    random_member(Kind, [makespan, makespan, tardiness, tardy]),
                    objective(Kind, Shop, Makespan, Term),
                    findall(N, call_nth(extra(Shop, _), N), Numbers),
                    random_member(Nth, Numbers),
                    call_nth(extra(Shop, Extra), Nth),
                    optimum([Formula, Extra], Term, [check_explanations(true)], Result),
                    without_heuristics(optimum([Formula, Extra], Term, [], Result))
                  )).

test(the_engine_accepts_every_schedule_of_a_plain_shop,
     [forall(( member(Kind, [makespan, tardiness, tardy]), member(Flexibility, [1, 3]) ))]) :-
    seeded(2, _, ( random_shop(7, 4, Flexibility, Shop),
                   shop_formula(Shop, false, Makespan, Formula),
                   objective(Kind, Shop, Makespan, Term),
                   submissions(optimum(Formula, Term, [conflict_limit(40)], _), Accepted, 0),
                   Accepted > 0
                 )).

test(a_machine_is_recognised_in_its_pairs,
     [forall(member(Origin, [0, _])), true(Result-Conflicts == unsat-1)]) :-
    numlist(1, 12, Durations),
    pairs_keys_values(Tasks, Starts, Durations),
    pairwise(Tasks, Pairs),
    maplist(within(Origin, 77), Starts, Durations, Windows),
    new_solver(Solver),
    add_formula(Solver, [Pairs, Windows]),
    check_sat(Solver, Result),
    statistic(Solver, conflicts, Conflicts).

within(Origin, Horizon, S, D, (S >= Origin, S + D =< Origin + Horizon)).

test(a_large_machine_has_few_literals) :-
    length(Starts, 400),
    maplist([S, interval(S, 3)]>>true, Starts, Intervals),
    new_solver(Solver),
    add_formula(Solver, [between(0, 1197, Starts), no_overlap(Intervals)]),
    check_sat(Solver, sat),
    statistic(Solver, variables, Variables),
    Variables < 4000.

test(a_large_machine_comes_and_goes_with_its_scope, Results == [unsat, sat, sat]) :-
    length(Starts, 90),
    Starts = [A, B|_],
    maplist([S, interval(S, 2)]>>true, Starts, Intervals),
    new_solver(Solver),
    add_formula(Solver, between(0, 500, Starts)),
    push_scope(Solver),
    add_formula(Solver, no_overlap(Intervals)),
    check_sat(Solver, Together, [assumptions([A =:= B + 1])]),
    check_sat(Solver, Apart),
    pop_scope(Solver),
    check_sat(Solver, Popped, [assumptions([A =:= B + 1])]),
    Results = [Together, Apart, Popped].

test(one_seed_gives_one_search, Again == Conflicts) :-
    set_random(seed(1)),
    random_shop(6, 4, 2, Shop),
    shop_formula(Shop, false, Makespan, Formula),
    findall(Count,
            (   between(1, 2, _),
                solve(Formula, [minimize(Makespan), seed(7), statistics(Pairs)]),
                memberchk(propagations-Count, Pairs)
            ),
            [Conflicts, Again]).

:- end_tests(scheduling).

/*  Looking at a variable wakes none of its goals and changes nothing, and its residual
    goals cost in proportion to what they say.
*/

:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module('../../prolog/symidl').

%   A tripwire counts every attempt to bind its variable, even one that is undone.

tripwire(Variable) :-
    put_attr(Variable, tripwire, set).

tripwire:attr_unify_hook(set, _) :-
    flag(tripped, Count, Count + 1).

tripwire:attribute_goals(_) -->
    [].

trips(Term, Goal, Count) :-
    term_variables(Term, Variables),
    maplist(tripwire, Variables),
    flag(tripped, _, 0),
    with_output_to(string(_), \+ \+ Goal),
    flag(tripped, Count, Count).

%   None of these decides a variable, given that each integer is from 0 to 9.

open_formula(Formula, Integers) :-
    member(Integers-Part,
           [ []-(A ; B), []-(A -> B), []-(A -> B ; C), []-(\+ A ; not(B)), []-implies(A, B),
             []-iff(A, B), []-(A xor B), []-ite(A, B, C), []-or([A, (B, C)]),
             []-or([A, and([B, C])]), []-at_most(1, [A, B]), []-at_least(1, [A, B]),
             []-exactly(1, [A, B, C]), []-(A ; B, B = C), []-(A ; false ; true -> B),
             [X, Y]-(X < Y), [X, Y]-(X \= Y), [X, Y]-iff(A, X = Y), [X, Y]-(A ; X + 3 =< Y),
             [X, Y]-(3*X + Y =< 50), [X, Y]-(sum([X, 2*Y]) > 3), [X, Y]-distinct([X, Y]),
             [X, Y]-between(X, inf, Y), [X, Y]-between(-X, Y, 0),
             [X, Y]-(A ; between(2, 5, [X, Y])), [X, Y]-(ite(A, X, Y) > 2),
             [X, Y]-(abs(X - Y) > min(X, 2)), [X, Y]-(element([X, 3, 5], Y) > 2),
             [X, Y]-element(Y, [1, 3, 5], X), [X, Y]-(X mod 3 =< Y // 2),
             [X, Y]-no_overlap([interval(X, 2), interval(Y, 3, A)]),
             [X, Y]-(X #< Y #\/ X in 7..8), [X, Y]-all_different([X, Y])
           ]),
    Formula = (between(0, 9, Integers), Part).

look(Term, copy_term(Term, _, _)).
look(Term, frozen(Term, _)).
look(Term, show_matrix(Term)).
look(Term, show_watches(Term)).

ask(Formula, \+ solve((Formula, false))).
ask(Formula, \+ solve((Formula, 1 < 0), [trace(true)])).
ask(Formula, \+ solutions((Formula, false), [])).
ask(Formula, catch(solve((Formula, junk)), error(symidl_refused(_, _, _), _), true)).
ask(Formula, catch(post((Formula, junk)), error(symidl_refused(_, _, _), _), true)).

goals_text(Term, Text) :-
    copy_term(Term, Copy, Goals),
    numbervars(Copy-Goals, 0, _),
    with_output_to(string(Text), ( print(Goals), show_matrix(Term), show_watches(Term) )).

:- begin_tests(looking).

test(posting_and_looking_wake_nothing,
     [forall(( open_formula(Formula, _), look(Formula, Look) )), Count == 0]) :-
    trips(Formula, ( post(Formula), Look ), Count).

test(looking_changes_nothing, [forall(open_formula(Formula, _)), After == Before]) :-
    post(Formula),
    goals_text(Formula, Before),
    findall(Term-Look, look(Term, Look), Looks),
    with_output_to(string(_), maplist({Formula}/[Formula-Goal]>>call(Goal), Looks)),
    goals_text(Formula, After).

test(a_question_with_no_answer_wakes_nothing,
     [forall(( open_formula(Formula, _), ask(Formula, Goal) )), Count == 0]) :-
    trips(Formula, Goal, Count).

test(a_solution_binds_each_variable_once, [forall(open_formula(Formula, _)), Count == Expected]) :-
    term_variables(Formula, Variables),
    length(Variables, Expected),
    trips(Formula, solve(Formula), Count).

%   A tripwire is a constraint that the solver cannot read, so it gives no model beside one.

test(a_solver_wakes_nothing, Count == 0) :-
    new_solver(S),
    add_formula(S, (between(0, 9, [X, Y]), (A -> X < Y ; B))),
    check_sat(S, sat),
    trips([X, Y, A, B],
          ( model_value(S, [X, A, Y + 1], _),
            add_formula(S, (B -> X > 0)),
            add_hint(S, phase(A, true)),
            add_hint(S, order([A, B])),
            check_sat(S, unsat, [assumptions([A, X > Y])]),
            unsat_core(S, _),
            add_soft(S, B),
            catch(( optimise(S, max(X), _), fail ),
                  error(symidl_mistake(other_constraints(_)), _), true),
            copy_term([X, Y, A, B], _, _)
          ),
          Count).

test(residual_goals_beside_clpfd,
     Goals == [clpfd:(X #\= Y), symidl_posted:post(iff(B, X =:= 2))]) :-
    P #\= Q,
    post(iff(R, P =:= 2)),
    copy_term([P, Q, R], [X, Y, B], Found),
    msort(Found, Goals).

test(solve_fd_beside_post, Found == [0-1-false, 0-2-false, 1-2-false, 2-3-true]) :-
    [X, Y] ins 0..3,
    X #< Y,
    X #= 2 #<==> Y #= 3,
    post(iff(B, X =:= 2)),
    setof(X-Y-B, solve_fd([race(false)], [X, Y]), Found).

:- end_tests(looking).

:- begin_tests(costs).

inferences(Goal, Count) :-
    statistics(inferences, Before),
    once(Goal),
    statistics(inferences, After),
    Count is After - Before.

link(Goal, [First|Rest]) :-
    foldl(link(Goal), Rest, First, _).

link(Goal, Next, Last, Next) :-
    call(Goal, Last, Next).

implies(A, B) :-
    post((\+ A ; B)).

gap(A, B) :-
    post((B - A >= 5, B - A =< 50)).

step(A, B) :-
    post(B =:= A + 1).

either(A) :-
    post((A ; _)).

bounded_chain(Points) :-
    post(between(0, 100000, Points)),
    link(gap, Points).

%   linear(Size, List, SetUp, Goal)

linear(100, L, link(implies, L), copy_term(L, _, _)).
linear(20, L, bounded_chain(L), copy_term(L, _, _)).
linear(20, L, link(step, L), copy_term(L, _, _)).
linear(20, [Hub|L], maplist(gap(Hub), L), copy_term(L, _, _)).
linear(100, L, link(implies, L), link(=, L)).
linear(100, L, ( link(implies, L), reverse(L, R) ), link(=, R)).
linear(100, L, maplist(either, L), link(=, L)).
linear(100, L, true, link(implies, L)).

cost(Size, Case, Count) :-
    copy_term(Case, List-SetUp-Goal),
    length(List, Size),
    once(SetUp),
    inferences(Goal, Count).

test(four_times_the_size_costs_about_four_times_as_much,
     [forall(linear(Size, List, SetUp, Goal)), true(Large < 5.5*Small)]) :-
    cost(Size, List-SetUp-Goal, _),
    cost(Size, List-SetUp-Goal, Small),
    Bigger is 4*Size,
    cost(Bigger, List-SetUp-Goal, Large).

%   Each link shortens the paths between the points before it and those after it: about
%   N^3/6 cells in all. The old cells must not fill the stacks.

long_chain(N) :-
    length(Points, N),
    post(between(0, 100000, Points)),
    inferences(link(gap, Points), Count),
    assertion(Count < 5 * N^3/6),
    copy_term(Points, Copies, Goals),
    length(Goals, Length),
    assertion(Length =:= 3*N - 2),
    forall(nth0(I, Copies, Point),
           ( nth0(I, Goals, _:post(between(Lo, Hi, Own))),
             Own == Point,
             Lo =:= 5*I,
             Hi =:= 100000 - 5*(N - 1 - I) )).

test(a_chain_costs_what_its_cells_do, Status == true) :-
    thread_create(long_chain(200), Thread, [stack_limit(80 000 000)]),
    thread_join(Thread, Status).

:- end_tests(costs).

/*  What post/1 and other libraries have on a variable is part of the problem.
*/

:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module('../../prolog/symidl').
:- use_module(random_fd_models).

:- thread_local allowed/1.

solver_of(Formula, Solver) :-
    new_solver(Solver),
    add_formula(Solver, Formula).

%   seven_to_nine(X, Goal): Goal leaves X in 7..9, of the integers from 5 to 9.

seven_to_nine(X, post(between(7, 9, X))).
seven_to_nine(X, X in 7..9).
seven_to_nine(X, ( X #< 10, X #> Y, Y in 6..8 )).
seven_to_nine(X, ( X #< 10, X #> Y, post(Y > Z), Z in 5..7 )).
seven_to_nine(X, ( X in 5..9, dif(X, 5), dif(f(X, a), f(6, a)), dif(X, _), dif(X, foo) )).
seven_to_nine(X, ( [X, Y, Z] ins 5..9, [Y, Z] ins 5..6, all_different([X, Y, Z]) )).
seven_to_nine(X, ( X in 5..9, Y in 0..1, lex_chain([[6, 2], [X, Y]]) )).
seven_to_nine(X, ( X in 5..9, Y in 4..5,
                   cumulative_fd([task(X, 3, _, 1, _), task(Y, 3, _, 1, _)]) )).

%   The first two variables have the values that labeling them all would give.

misread(Seed) :-
    random_model(Seed, Vs, Constraints, _),
    maplist(call, Constraints),
    Vs = [A, B|_],
    term_variables([A, B], Some),
    Some \== [],
    findall(Some, ( label(Some), once(label(Vs)) ), Expected),
    catch(findall(Some, solutions(between(inf, sup, Vs), Some), Found),
          error(symidl_mistake(other_constraints(_)), _), fail),
    \+ msort(Found, Expected).

%   Too hard for the first turn of labeling/2, and no solution unless First is 2.

crowded([First|Rest]) :-
    First in 1..2,
    length(Rest, 8),
    Rest ins 1..9,
    all_different(Rest),
    maplist(below(First), Rest).

below(First, X) :-
    X #< 7 + First.

:- multifile clpfd:run_propagator/2.

clpfd:run_propagator(is_allowed(X), State) :-
    ( integer(X) -> clpfd:kill(State), allowed(X) ; true ).

allow(X) :-
    assertz(allowed(X)).

only_nine(X) :-
    freeze(X, ( forall(between(1, 5000, _), true), X =:= 9 )).

users_goal(X, freeze(X, user:allowed(X))).
users_goal(X, when(ground(X), user:allowed(X))).
users_goal(X, ( clpfd:make_propagator(is_allowed(X), P), clpfd:init_propagator(X, P) )).

silent:attribute_goals(_, Goals, Goals).

:- begin_tests(other_constraints).

test(solve, [forall(seven_to_nine(X, Goal)), X == 9]) :-
    call(Goal),
    \+ solve(between(5, 6, X)),
    \+ \+ ( solve(X > 4, [minimize(X)]), X == 7 ),
    solve(true, [maximize(X)]).

test(solutions, [forall(seven_to_nine(X, Goal)), Ys == [8, 9, 10]]) :-
    call(Goal),
    findall(Y, solutions(Y =:= X + 1, [Y]), Found),
    msort(Found, Ys).

test(a_solver,
     [forall(seven_to_nine(X, Goal)), Results == [sat, unsat, optimal(9), [7, 8], sat]]) :-
    Results = [Before, Low, Most, Xs, After],
    solver_of(X > 4, Solver),
    check_sat(Solver, Before, [assumptions([X < 7])]),
    findall([Low, Most, Xs],
            ( call(Goal),
              push_scope(Solver),
              check_sat(Solver, sat),
              pop_scope(Solver),
              check_sat(Solver, Low, [assumptions([X < 7])]),
              optimise(Solver, max(X), Most),
              add_formula(Solver, X < 9),
              findall(X, solution(Solver, [X]), Found),
              msort(Found, Xs)
            ),
            [[Low, Most, Xs]]),
    check_sat(Solver, After, [assumptions([X < 7])]).

test(a_variable_of_an_assumption_or_a_lemma, Results == [unsat, unsat]) :-
    [X, Y] ins 7..9,
    new_solver(Solver),
    check_sat(Solver, First, [assumptions([X < 3])]),
    add_checker(Solver, [], {Y}/[_, [Y < 0]]>>true),
    check_sat(Solver, Second),
    Results = [First, Second].

test(booleans_that_differ, fail) :-
    dif(P, Q),
    solve((P, Q)).

test(only_the_formulas_variables_are_bound, Least == 6) :-
    [X, Y] ins 0..9,
    X #< Y,
    solve(X =:= 5, [variable_names(['Y'=Y]), statistics([_|_])]),
    fd_inf(Y, Least).

test(random_models, Seeds == []) :-
    findall(Seed, ( between(1, 25, Seed), misread(Seed) ), Seeds).

%   Each would be a wrong answer, since X may only be 2.

unsure(X, solve(between(1, 3, X), [minimize(X)])).
unsure(X, solve(X > 0, [maximize(X)])).
unsure(X, solutions((between(1, 3, Y), X =:= Y), [Y])).
unsure(X, ( solver_of(X > 5, S), check_sat(S, _) )).
unsure(X, ( solver_of(X > 0, S), optimise(S, max(X), _) )).
unsure(X, ( solver_of(X =:= Y + 9, S), solution(S, [Y]) )).
unsure(X, ( X #> Y, solve(Y =:= 5) )).

test(an_unread_goal_is_named,
     [forall(unsure(X, Goal)), true(subsumes_term([freeze(_, _)], Goals))]) :-
    freeze(X, X =:= 2),
    catch(once(Goal), error(symidl_mistake(other_constraints(Goals)), _), true).

test(an_unread_goal_that_the_answer_decides, Xs-X == [2, 4]-4) :-
    freeze(X, X mod 2 =:= 0),
    setof(X, solutions(between(1, 4, X), [X]), Xs),
    \+ solve((X > 1, X < 1)),
    solver_of((X > 1, X < 1), Solver),
    check_sat(Solver, unsat),
    solve(between(1, 4, X), [maximize(X)]).

test(a_woken_goal_constrains_the_rest, Xs == [1, 2]) :-
    freeze(X, Y #> X),
    findall(X, solutions((between(1, 4, X), Y < 4), [X]), Found),
    msort(Found, Xs).

test(a_constraint_that_shows_no_goal, true(subsumes_term([get_attr(_, silent, _)], Goals))) :-
    put_attr(X, silent, even),
    solver_of(X =:= 1, Solver),
    catch(check_sat(Solver, _), error(symidl_mistake(other_constraints(Goals)), _), true).

test(reading_wakes_nothing, Text == "") :-
    freeze(X, write(woken)),
    post(X > 0),
    with_output_to(string(Text), \+ solve(X < 0)).

:- end_tests(other_constraints).

:- begin_tests(solve_fd_and_the_rest).

test(no_answer_that_other_variables_rule_out,
     [forall(member(Race, [true, false])), Xs == [3, 4]]) :-
    X in 2..4,
    Hidden = [_, _, _],
    Hidden ins 1..4,
    all_different(Hidden),
    maplist(#>=(X), Hidden),
    findall(X, solve_fd([min(X), race(Race)], [X]), Xs).

test(the_users_goals_stay_in_the_users_thread,
     [ forall(users_goal(First, Goal)), setup(maplist(allow, [1, 2])),
       cleanup(retractall(user:allowed(_))), First == 2
     ]) :-
    crowded([First|Rest]),
    call(Goal),
    once(solve_fd([], [First|Rest])).

%   The solver cannot see that all are 9, so labeling/2 has to keep its turn.

test(both_searches_take_turns, Answers == [[9, 9, 9, 9, 9, 9]]) :-
    length(Vs, 6),
    Vs ins 0..9,
    maplist(only_nine, Vs),
    findall(Vs, solve_fd([], Vs), Answers).

test(big_integers, fail) :-
    length(Vs, 7),
    Vs ins 1..6,
    all_different(Vs),
    Vs = [X|_],
    Factor is 10^3000,
    Y #= Factor*X,
    solve_fd([ff], [Y|Vs]).

:- end_tests(solve_fd_and_the_rest).

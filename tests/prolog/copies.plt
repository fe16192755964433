/*  A solver answers for the user's problem or raises an error, however it is passed around.
*/

:- use_module(library(plunit)).
:- use_module('../../prolog/symidl').

:- dynamic stored/1.

solver_of(Formula, Solver) :-
    new_solver(Solver),
    add_formula(Solver, Formula).

after(Solver, Hour, X) :-
    add_formula(Solver, X > Hour).

%   copy(+Way, +Term, -Copy)

copy(copy_term, Term, Copy) :- copy_term(Term, Copy).
copy(duplicate_term, Term, Copy) :- duplicate_term(Term, Copy).
copy(findall, Term, Copy) :- findall(Term, true, [Copy]).
copy(global, Term, Copy) :- nb_setval(copied, Term), nb_getval(copied, Copy).
copy(exception, Term, Copy) :- catch(throw(ball(Term)), ball(Copy), true).
copy(copy_term_nat, Term, Copy) :- copy_term_nat(Term, Copy).
copy(assert, Term, Copy) :- assertz(stored(Term)), once(retract(stored(Copy))).

use(S, add_formula(S, _ > 0)).
use(S, add_soft(S, _ > 0)).
use(S, add_hint(S, phase(_, true))).
use(S, add_symmetry(S, variables([_, _]))).
use(S, add_checker(S, [], =)).
use(S, push_scope(S)).
use(S, pop_scope(S)).
use(S, check_sat(S, _)).
use(S, model_value(S, 1, _)).
use(S, model_penalties(S, _)).
use(S, unsat_core(S, _)).
use(S, optimise(S, min(0), _)).
use(S, solution(S, [])).
use(S, solver_statistics(S, _)).

%   The clause is compiled as a user's file is once the libraries are loaded.

compiled(Libraries, Body, Module) :-
    gensym(lambdas, Module),
    module_property(symidl, file(File)),
    format(string(Text), ":- use_module(~q). :- use_module(~q). run(S, R) :- ~w, check_sat(S, R).",
           [File, Libraries, Body]),
    setup_call_cleanup(open_string(Text, Stream),
                       load_files(Module:Module, [stream(Stream)]),
                       close(Stream)).

:- begin_tests(copies).

test(every_use_of_a_copy, [ forall(( clause(copy(Way, _, _), _), use(Copy, Goal) )),
                            What-Result == copied_solver-sat
                          ]) :-
    solver_of(_ > 1, Solver),
    check_sat(Solver, sat),
    copy(Way, Solver, Copy),
    catch(Goal, error(symidl_mistake(What), _), true),
    check_sat(Solver, Result).

test(in_another_thread, [condition(current_prolog_flag(threads, true)), What == copied_solver]) :-
    solver_of(X > 1, Solver),
    thread_create(add_formula(Solver, X < 1), Thread),
    thread_join(Thread, exception(error(symidl_mistake(What), _))).

test(a_lambda_that_declares_the_solver, Result == unsat) :-
    solver_of(X > 1, Solver),
    Lambda = {Solver}/[F]>>add_formula(Solver, F),
    maplist(Lambda, [X < 9, X < 1]),
    check_sat(Solver, Result).

test(a_lambda_that_does_not, error(symidl_mistake(copied_solver))) :-
    solver_of(X > 1, Solver),
    Lambda = [F]>>add_formula(Solver, F),
    maplist(Lambda, [X < 1]).

test(a_lambda_that_does_not_declare_a_variable, error(symidl_mistake(not_in_model(_)))) :-
    solver_of(X > 1, Solver),
    check_sat(Solver, sat),
    Lambda = {Solver}/[V]>>model_value(Solver, X, V),
    call(Lambda, _).

test(a_compiled_lambda, Result == unsat) :-
    compiled([library(yall), library(apply_macros)],
             "maplist({S}/[F]>>add_formula(S, F), [X > 1, X < 1])", Module),
    new_solver(Solver),
    Module:run(Solver, Result).

test(a_solver_that_a_lambda_left_unbound) :-
    catch(add_formula(_, true), error(instantiation_error, context(_, Text)), true),
    once(sub_string(Text, _, _, _, "{S}/[F]>>")).

test(a_copy_of_a_variable, [ forall(member(Way, [copy_term, findall, global])),
                             error(symidl_mistake(copied_variable('A')))
                           ]) :-
    solver_of(X > 1, Solver),
    copy(Way, X < 1, Formula),
    add_formula(Solver, Formula).

test(a_copy_is_new_to_another_solver_and_without_attributes, Results == [sat, sat]) :-
    solver_of(X > 1, Solver),
    copy_term(X < 1, Copy),
    solver_of((X > 1, Copy), Other),
    copy_term_nat(X < 1, Plain),
    add_formula(Solver, Plain),
    maplist(check_sat, [Solver, Other], Results).

test(foreach_over_known_variables, error(symidl_mistake(copied_variable('A')))) :-
    Xs = [_, _],
    solver_of(between(9, 11, Xs), Solver),
    foreach(member(X, Xs), after(Solver, 9, X)).

test(foreach_over_new_variables, error(symidl_mistake(lost_variable(_)))) :-
    Xs = [_, _],
    new_solver(Solver),
    foreach(member(X, Xs), after(Solver, 20, X)),
    add_formula(Solver, between(9, 11, Xs)),
    check_sat(Solver, _).

test(foreach_over_numbers, Best == optimal(21)) :-
    solver_of(X > 0, Solver),
    foreach(member(Hour, [20, 9]), after(Solver, Hour, X)),
    optimise(Solver, min(X), Best).

test(a_lost_variable, [ forall(member(Goal, [ check_sat(S, _), model_value(S, X, _),
                                              optimise(S, min(X), _), solution(S, [X])
                                            ])),
                        error(symidl_mistake(lost_variable('A')))
                      ]) :-
    solver_of(between(9, 11, X), S),
    check_sat(S, sat),
    del_attrs(X),
    call(Goal).

test(a_variable_that_is_newer_than_the_model, error(symidl_mistake(not_in_model('B')))) :-
    solver_of(_ > 1, Solver),
    check_sat(Solver, sat),
    add_formula(Solver, Y > 5),
    check_sat(Solver, unsat, [assumptions([Y < 0])]),
    model_value(Solver, Y, _).

test(bagof_keeps_the_solver_and_its_variables, Xs-Result == [1, 2]-unsat) :-
    solver_of((between(1, 2, X), Y > X), Solver),
    setof(X, solution(Solver, [X]), Xs),
    bagof(F, N^( member(N, [5, 2]), F = (Y < N) ), Formulas),
    add_formula(Solver, Formulas),
    check_sat(Solver, Result).

test(backtracking_undoes_a_call, Results-After == [unsat, sat]-sat) :-
    solver_of(X > 1, Solver),
    \+ \+ add_formula(Solver, X < 1),
    forall(member(N, [0, 1]), add_formula(Solver, X < N)),
    findall(R, ( member(N, [1, 3]), add_formula(Solver, X < N), check_sat(Solver, R) ), Results),
    check_sat(Solver, After).

test(a_goal_that_a_binding_wakes_sees_the_binding, Result == unsat) :-
    new_solver(Solver),
    freeze(X, check_sat(Solver, Result)),
    add_formula(Solver, X > 3),
    X = 1.

test(two_solvers_do_not_unify, fail) :-
    new_solver(Solver),
    new_solver(Solver).

:- end_tests(copies).

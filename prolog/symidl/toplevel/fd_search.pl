:- module(symidl_fd_search,
          [ solve_fd/2                  % +Options, +Variables
          ]).
:- use_module(library(apply), [include/3, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(error), [instantiation_error/1, must_be/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../support/support', [is_named/2]).
:- use_module('../api/api').
:- use_module(fd_model, [fd_model/5]).
:- use_module(others, [has_users_goals/1, other_constraints/3]).
:- use_module(posted_state, [attribute/4]).
:- use_module(racing, [race/2, take_turns/2]).
:- autoload(library(clpfd), [(#=)/2, fd_size/2, fd_var/1, labeling/2]).

/** <module> solve_fd/2: a learning search for the models of library(clpfd)

The solver searches a relaxation of the model (fd_model.pl), and each of its solutions
is tried on the real variables. So clpfd has the last word on every answer.

Learning does not pay on an easy problem. So labeling/2 goes first, for as long as its
answers come quickly, and after that the two searches race. Each gives all the
solutions, the best first. Their merger does too, once repeats are dropped.

A goal of the user's may rely on its thread, so a model that has any never leaves the
caller's. There the two searches take turns.
*/

%   The inferences that labeling/2 may spend on an answer before the race begins.

patience(200_000).

%   The seconds for which the solver then runs alone, since labeling/2 has had its turn.

head_start(0.1).

%!  solve_fd(+Options, +Variables) is nondet.
%
%   As labeling/2: binds Variables, which have finite domains, to each solution once.
%   With min(Expr) or max(Expr) among Options the best come first, by the leftmost
%   objective first. The order is otherwise open. labeling/2's other options guide its
%   own part in the search, and race(false) leaves the search to the solver alone.
%   An answer is left out if the solver refutes the constraints that it leaves pending.

solve_fd(Options, Variables) :-
    must_be(list(nonvar), Options),
    must_be(list, Variables),
    partition(is_named([race]), Options, Own, Labeling),
    option(race(Race), Own, true),
    must_be(boolean, Race),
    partition(is_objective, Labeling, Objectives, Hints),
    \+ \+ labeling(Hints, []),
    maplist(must_be_finite, Variables),
    (   member(Hint, Hints),
        functor(Hint, upto_in, _)
    ->  labeling(Labeling, Variables)
    ;   trie_new(Seen),
        term_attvars(Variables, Attributed),
        include(is_unknown, Attributed, Unknowns),
        search(Race, Labeling, Objectives, Variables, Seen),
        \+ is_refuted(Unknowns)
    ).

is_unknown(Variable) :-
    ( fd_var(Variable) -> true ; attribute(Variable, _, _, _) ).

is_refuted(Unknowns) :-
    \+ ground(Unknowns),
    other_constraints(Unknowns, Pending, _),
    catch(solve_formula(Pending, [], Outcome, _), error(symidl_refused(_, _, _), _), fail),
    Outcome == unsat.

is_objective(min(_)).
is_objective(max(_)).

must_be_finite(Variable) :-
    (   nonvar(Variable)
    ->  must_be(integer, Variable)
    ;   fd_size(Variable, sup)
    ->  instantiation_error(Variable)
    ;   true
    ).

search(false, Options, Objectives, Variables, Seen) :-
    learning(Options, Objectives, Variables),
    trie_insert(Seen, Variables).
search(true, Options, Objectives, Variables, Seen) :-
    patience(Limit),
    call_with_inference_limit(labeling(Options, Variables), Limit, Result),
    (   Result \== inference_limit_exceeded
    ->  trie_insert(Seen, Variables)
    ;   current_prolog_flag(threads, true),
        \+ has_users_goals(Objectives-Variables)
    ->  head_start(Seconds),
        race(Values, [ ( learning(Options, Objectives, Variables), Values = Variables ),
                       ( sleep(Seconds), labeling(Options, Variables), Values = Variables )
                     ]),
        trie_insert(Seen, Values),
        Variables = Values
    ;   take_turns(Limit, [learning(Options, Objectives, Variables), labeling(Options, Variables)]),
        trie_insert(Seen, Variables)
    ).

%   learning(+Options, +Objectives, +Variables) may give a solution more than once.

learning(Options, Objectives, Variables) :-
    maplist(cost, Objectives, Costs, Signs),
    fd_model(Variables, Costs, Formula, Decisions, Terms),
    pairs_keys_values(Decisions, Decided, Unknowns),
    term_solver(Solver, []),
    add_hard(Solver, Formula),
    (   Objectives == []
    ->  solution(Solver, Unknowns),
        Decided = Unknowns,
        labeling([], Variables)
    ;   maplist(signed, Signs, Terms, Goals),
        best_first(Solver, Goals, Unknowns, Outcome),
        (   Outcome = solution(Values, Level)
        ->  Decided = Values,
            labeling([], Variables),
            must_be(ground, Costs),
            maplist(has_value, Signs, Costs, Level)
        ;   labeling(Options, Variables)
        )
    ).

cost(Objective, Cost, Sign) :-
    Objective =.. [Sense, Expression],
    #=(#(Cost), Expression),
    ( Sense == min -> Sign = 1 ; Sign = -1 ).

signed(Sign, Term, Sign*Term).

has_value(Sign, Cost, Value) :-
    Sign*Cost =:= Value.

%   best_first(+Solver, +Goals, +Unknowns, -Outcome) gives solution(Values, Level) for each
%   solution, in ascending order of the values Level of Goals. Outcome is `unbounded` if
%   the relaxation has lost what bounds a goal.

best_first(Solver, Goals, Unknowns, Outcome) :-
    (   Goals = [Goal]
    ->  optimise(Solver, min(Goal), Result)
    ;   optimise(Solver, min(Goals), Result)
    ),
    (   Result = optimal(_)
    ->  model_value(Solver, Goals, Level),
        (   model_value(Solver, Unknowns, Values),
            Outcome = solution(Values, Level)
        ;   maplist(equation, Goals, Level, Equations),
            add_hard(Solver, Equations),
            solution(Solver, Unknowns),
            Outcome = solution(Unknowns, Level)
        ;   worse(Goals, Level, Worse),
            add_hard(Solver, Worse),
            best_first(Solver, Goals, Unknowns, Outcome)
        )
    ;   memberchk(Result, [unbounded, unknown(incomplete)])
    ->  Outcome = unbounded
    ;   Result = unknown(Reason),
        throw(error(symidl_unknown(Reason), _))
    ).

equation(Goal, Value, Goal =:= Value).

worse([], [], false).
worse([Goal|Goals], [Value|Values], (Goal >= Value, or([Goal > Value, Rest]))) :-
    worse(Goals, Values, Rest).

/*  The public library: solving, packing and the white box.
*/

:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module('../../prolog/symidl').

residual(Term, Formulas) :-
    copy_term(Term, Copy, Goals),
    maplist([_:post(Formula), Formula]>>true, Goals, Formulas),
    numbervars(Copy-Formulas, 23, _).

text(Term, Text) :-
    format(string(Text), "~W", [Term, [numbervars(true)]]).

%   The lines that Goal prints, each with its runs of spaces squeezed.

:- meta_predicate printed(0, -).

printed(Goal, Lines) :-
    with_output_to(string(Output), ignore(Goal)),
    split_string(Output, "\n", "", Raw),
    convlist([Line, Words]>>( Line \== "", normalize_space(string(Words), Line) ), Raw, Lines).

:- begin_tests(posting).

test(a_reifier_propagates, C-Text == true-"[between(0,2,X),between(3,5,Y),X+3=<Y]") :-
    post((between(0, 5, [X, Y]), iff(B, X + 3 =< Y), iff(C, Y > 1))),
    assertion(var(C)),
    B = true,
    residual(X-Y, Formulas),
    text(Formulas, Text).

test(it_does_not_search) :-
    post((between(0, 1, [X, Y, Z]), X =\= Y, Y =\= Z, X =\= Z)),
    \+ solve_posted(X).

test(backtracking_undoes_a_binding, Cs == [true, false]) :-
    post((iff(B, X < Y), iff(C, Y > X))),
    findall(C, member(B, [true, false]), Cs).

test(posts_combine, fail) :-
    post(X < Y),
    post(Z < W),
    post(Y < Z),
    post(W < X).

test(binding_an_integer, B == false) :-
    post((X < Y, iff(B, Y < 3))),
    X = 2.

test(unifying_joins_two_problems, fail) :-
    post(X < Y),
    post(Z < W),
    X-Y = W-Z.

test(binding_and_joining_at_once, D == true) :-
    post((C -> D)),
    post(((A -> B), (_ ; _))),
    A-B = true-C.

test(solve_respects_what_is_posted, X-Y == 8-9) :-
    post((X < Y, Y < 10)),
    solve(X > 7).

test(solutions_respect_what_is_posted, Xs == [1, 2]) :-
    post((X < Y, Y < 4)),
    setof(X, solutions(X > 0, [X]), Xs).

test(a_copy_is_independent, C-Copy == false-true) :-
    post((iff(B, X < Y), iff(C, X - 1 < Y - 1))),
    copy_term(B-C, true-Copy),
    B = false.

test(an_integer_is_no_boolean, error(symidl_refused(true, _, _))) :-
    post((X < _ ; _)),
    X = true.

test(one_value_left_binds_an_integer, X-Y == 4-6) :-
    post(X > 3),
    post(Y =:= X + 2),
    post(X < 5).

test(earlier_bounds_serve_a_linear_constraint, X-Y == 2-1) :-
    post((between(0, 9, Y), X >= 0)),
    post(X =< Y + 1),
    post(2*X + 3*Y =< 7),
    solve_posted(X, [max(X + Y)]).

test(unifying_simplifies_a_conjunct,
     [forall(member(Formula, [A xor B, distinct([A, B]), A - B + _ * 0 > 0])), fail]) :-
    post(Formula),
    A = B.

test(binding_to_a_term, Y-C == 2-true) :-
    post((between(0, 9, X), (B -> C))),
    X = Y + 7,
    B = (Y > 0),
    post(Y >= 2).

test(a_value_that_does_not_fit, [ forall(member(Value, [foo, 1.5, B])),
                                  error(symidl_refused(_, syntax, _))
                                ]) :-
    post((X < _ ; B)),
    X = Value.

test(other_constraints_are_kept, Count == 1) :-
    dif(X, 1),
    post(between(0, 2, X)),
    copy_term(X, _, Goals),
    aggregate_all(count, member(dif(_, _), Goals), Count),
    \+ post(X =:= 1).

test(no_goal_of_the_engine_is_residual, Text == "[(X;Y<Z)]") :-
    post((A ; _ < _)),
    post((\+ A ; X ; Y < Z)),
    A = true,
    residual(X-Y-Z, Formulas),
    text(Formulas, Text).

test(a_copy_has_its_own_matrix, Y == 1) :-
    post((between(0, 9, X), between(0, 9, Y), X > Y)),
    copy_term(X-Y, _-8),
    X = 2,
    post(Y > 0).

test(all_solutions, Pairs-Xs == [1-2, 1-3, 2-3]-[1, 2]) :-
    post(between(1, 3, [X, Y])),
    post(X < Y),
    setof(X-Y, solutions_posted(X-Y), Pairs),
    setof(X, solutions_posted(X, [strategy(learn)]), Xs).

leaves((X > 3, X > 2, X + 1 < 9), X, "[between(4,7,X)]").
leaves((between(1, inf, X), between(-inf, 7, Y)), X-Y, "[X>=1,Y=<7]").
leaves(between(-infinite, 7, X), X, "[X=<7]").
leaves((X < Y, X + 5 < Y, X < Y), X-Y, "[X+5<Y]").
leaves((X < Z, X < Y, Y < Z, (X < Z ; _)), X-Y-Z, "[X<Y,Y<Z]").
leaves((X - Y =< 5, Y - Z =< -2, X - Z =< 2), X-Y-Z, "[X-Y=<5,Y-Z=< -2,X-Z=<2]").
leaves((X - Y =< 5, Y - Z =< -2, X - Z =< 4), X-Y-Z, "[X-Y=<5,Y-Z=< -2]").
leaves((X =:= Y + 1, Y =:= Z + 1, X =< Z + 2, X > Z), X-Y-Z, "[X=:=Y+1,Y=:=Z+1]").
leaves((X > 3, (X < 2 ; X < Y)), X-Y, "[X>=4,Y>=5,X<Y]").
leaves((X > 3, (X < 2 ; Y ; Z)), X-Y-Z, "[X>=4,(Y;Z)]").
leaves((X =< Y, X =\= Y), X-Y, "[X<Y]").
leaves((X =< Y, X =:= Y), X-Y, "[X=:=Y]").
leaves((between(0, 3, [X, Y]), X + Y < 9, distinct([X, 7])), X-Y, "[between(0,3,X),between(0,3,Y)]").
leaves((A, at_most(2, [A, X, Y])), X-Y, "[at_most(1,[X,Y])]").
leaves((A, (A -> X xor Y ; false), or([A, X])), X-Y, "[X xor Y]").

test(residual_goals_leave_out_what_is_decided,
     [forall(leaves(Formula, Term, Expected)), Text == Expected]) :-
    post(Formula),
    residual(Term, Formulas),
    text(Formulas, Text).

%   Inferences stand in for time, since they do not depend on the machine.

chain([_], []).
chain([A, B|Rest], [A < B|Links]) :-
    chain([B|Rest], Links).

inferences(Goal, Count) :-
    statistics(inferences, Before),
    \+ \+ Goal,
    statistics(inferences, After),
    Count is After - Before.

bounded(X) :-
    post(between(0, 1000, X)).

step_by_step(Xs, Links, ( bounded(Xs), maplist(post, Links) )).
step_by_step(Xs, Links, ( maplist(bounded, Xs), maplist(post, Links) )).
step_by_step(Xs, Links, ( bounded(Xs), post(Links), numlist(1, 40, Ns), maplist(=, Xs, Ns) )).
step_by_step(Xs, _, ( bounded(Xs), maplist(=(_), Xs) )).

test(steps_cost_about_as_much_as_one_post, [forall(step_by_step(Xs, Links, Goal)), true(Steps < 4*Once)]) :-
    length(Xs, 40),
    once(chain(Xs, Links)),
    inferences(post([between(0, 1000, Xs), Links]), Once),
    inferences(Goal, Steps).

%   After random bindings, a posted formula and its residual goals must both have the
%   solutions that plain evaluation gives.

random_formula(Depth, Ints, Bools, Formula) :-
    (   ( Depth =:= 0 ; maybe(0.2) )
    ->  (   maybe(0.4)
        ->  random_member(Formula, Bools)
        ;   random_member(X, Ints),
            random_member(Y, [0|Ints]),
            random_between(-2, 2, C),
            random_member(Formula, [X =< Y + C, X > Y + C, X =:= Y + C])
        )
    ;   Below is Depth - 1,
        random_formula(Below, Ints, Bools, F),
        random_formula(Below, Ints, Bools, G),
        random_member(Formula, [(F, G), or([F, G]), (\+ F ; G), (F -> G), iff(F, G), not(F)])
    ).

holds(true).
holds(X =< Y) :- X =< Y.
holds(X > Y) :- X > Y.
holds(X =:= Y) :- X =:= Y.
holds((F, G)) :- holds(F), holds(G).
holds((F ; G)) :- ( holds(F) ; holds(G) ).
holds(X < Y) :- X < Y.
holds(X >= Y) :- X >= Y.
holds(between(Lo, Hi, X)) :- between(Lo, Hi, X).
holds(distinct(Xs)) :- is_set(Xs).
holds(at_most(K, Fs)) :- include(holds, Fs, True), length(True, Count), Count =< K.
holds(or(Fs)) :- member(F, Fs), holds(F).
holds((F -> G)) :- holds((\+ F ; G)).
holds(iff(F, G)) :- holds(((F -> G), (G -> F))).
holds(not(F)) :- \+ holds(F).
holds(\+ F) :- \+ holds(F).

label(Ints, Bools) :-
    maplist(between(0, 2), Ints),
    maplist([Bool]>>member(Bool, [true, false]), Bools).

agrees(Seed) :-
    set_random(seed(Seed)),
    Ints = [_, _],
    Bools = [A, B, C],
    length(Parts, 2),
    maplist(random_formula(2, Ints, Bools), Parts),
    random_formula(0, Ints, Bools, Reified),
    Parts = [F, G],
    Formula = (iff(C, Reified), F, G),
    random_member(Binding, [true, A = true, C = false, A-B = false-true, A = B, Ints = [1, _]]),
    findall(Ints-Bools, ( Binding, label(Ints, Bools), once(holds(Formula)) ), Expected),
    Bounded = (between(0, 2, Ints), Formula),
    findall(Ints-Bools, ( post(Bounded), Binding, label(Ints, Bools) ), Posted),
    assertion(Seed-Posted == Seed-Expected),
    findall(Is-Bs,
            ( post(Bounded), Binding, copy_term(Ints-Bools, Is-Bs, Goals),
              maplist([_:post(Part), Part]>>true, Goals, Residual),
              label(Is, Bs), solve(Residual) ),
            Left),
    assertion(Seed-Left == Seed-Expected),
    findall(Ints-Bools, ( Binding, solve(Bounded, [hook([_, _]>>fail)]) ), Found),
    assertion(( Found = [One] -> \+ \+ memberchk(One, Expected) ; Expected == [] )).

test(random_formulas, forall(between(1, 40, Seed))) :-
    agrees(Seed).

%   A random sequence of posts, bindings and unifications, some of them simultaneous.

random_step(Ints, Bools, Step) :-
    random_permutation(Ints, [X, Y, Z, W]),
    random_permutation(Bools, [A, B, C]),
    random_between(0, 2, N),
    random_formula(2, [X, Y], [A, B], Formula),
    random_member(Step, [ post(Formula), post(Formula), post(iff(A, X =< Y + N)), post(X < Y),
                          post(X + Y > Z + N), post(or([A, distinct([X, Y, Z])])),
                          post(at_most(1, [A, B, X > Y])),
                          X = N, X = Y, A = B, A = true, A = false, X-Z = Y-W, X-Z = N-Y,
                          A-X-C = false-Y-B
                        ]).

stated(post(Formula), Formula).
stated(Left = Right, true) :-
    Left = Right.

agrees_in_steps(Seed) :-
    set_random(seed(Seed)),
    Ints = [_, _, _, _],
    Bools = [_, _, _],
    length(Steps, 5),
    maplist(random_step(Ints, Bools), Steps),
    findall(Ints-Bools,
            ( maplist(stated, Steps, Formulas), label(Ints, Bools), maplist(holds_once, Formulas) ),
            Expected),
    Posting = ( maplist([X]>>post(between(0, 2, X)), Ints), maplist(call, Steps) ),
    findall(Ints-Bools, ( Posting, label(Ints, Bools) ), Posted),
    assertion(Seed-Posted == Seed-Expected),
    findall(Is-Bs,
            ( Posting, copy_term(Ints-Bools, Is-Bs, Goals),
              maplist([_:post(Part), Part]>>true, Goals, Residual),
              label(Is, Bs), maplist(holds_once, Residual) ),
            Left),
    assertion(Seed-Left == Seed-Expected).

holds_once(Formula) :-
    once(holds(Formula)).

test(random_steps, forall(between(1, 60, Seed))) :-
    agrees_in_steps(Seed).

:- end_tests(posting).

:- begin_tests(matrices).

test(figure_1, Lines == ["z A B C D", "z 0 -1 -1 -1 -1", "A 2 0 1 1 1", "B 1 0 0 0 0",
                         "C 2 1 1 0 1", "D 1 0 0 0 0"]) :-
    post((between(1, 2, X1), X2 =:= 1, between(1, 2, Y1), Y2 =:= 1)),
    printed(show_matrix([X1, X2, Y1, Y2]), Lines).

test(separate_problems_and_a_variable_in_no_atom,
     Lines == ["z A B C", "z 0 inf inf inf", "A inf 0 -1 inf",
               "B inf inf 0 inf", "C inf inf inf 0"]) :-
    post(X < Y),
    post(Z - Z < 1),
    printed(show_matrix([X, Y, Z]), Lines).

test(section_2_6, Lines == ["z A B", "z . . .", "A . . [-1-v1]-[1-v2]", "B . [-2-v2]-[0-v1] ."]) :-
    Formula = (X1 - X2 =< -1 ; X2 - X1 =< -2),
    post(Formula),
    printed(show_watches(Formula), Lines).

test(decided_atoms_are_not_watched, Lines == ["z A B", "z . . .", "A . . [-5-C]-[]", "B . []-[4-C] ."]) :-
    post((between(0, 9, [X, Y]), X < Y, iff(_, X + 5 =< Y), iff(_, X =< Y))),
    printed(show_watches([X, Y]), Lines).

test(every_variable_is_bound, Lines == ["z 4 6", "z 0 -4 -6", "4 4 0 -2", "6 6 2 0"]) :-
    post((X =:= 4, Y =:= X + 2)),
    printed(show_matrix(X-Y), Lines).

test(a_boolean_stands_for_its_integers, Count == 4) :-
    post(iff(Less, _ < _)),
    printed(show_matrix(Less), Lines),
    length(Lines, Count).

:- end_tests(matrices).

:- begin_tests(observing).

test(trace, Lines == ["decide 1: X - Y =< -2", "decide 2: B"]) :-
    Options = [trace(true), variable_names(['X'=X, 'Y'=Y, 'B'=B])],
    printed(solve(((X + 2 =< Y ; Y + 2 =< X), (B ; _)), Options), Lines).

test(the_trace_shows_every_count, Counts == [14, 225]) :-
    printed(pack_squares(10, 20, 20, _, [trace(true)]), Lines),
    maplist(count_lines(Lines), [["core"], ["decide", "replay"]], Counts).

count_lines(Lines, Words, Count) :-
    aggregate_all(count,
                  ( member(Line, Lines), member(Word, Words), string_concat(Word, _, Line) ),
                  Count).

%   This hook drops an edge, which leaves a path that is no contradiction.

false_cores(Core, Other) :-
    select(_, Core, Other).

test(a_wrong_hook_changes_nothing, Statistics == [bool-939, th-74]) :-
    pack_squares(11, 19, 27, _, [hook(false_cores), statistics(All)]),
    exclude([Name-_]>>(Name == cpu_ms), All, Statistics).

test(an_endless_hook_with_no_literals_is_timed_out, error(symidl_unknown(timeout))) :-
    pack_squares(8, 15, 14, _, [hook([_, [a-b =< 0]]>>repeat), timeout(0.2)]).

%   The hook knows the tasks by the variables in its own closure.

any_order(Tasks, Core, [0-A =< _, A-B =< _, B-C =< _, C-D =< _, D-0 =< _]) :-
    ground(Tasks-Core),
    permutation(Tasks, [A, B, C, D]).

apart([], []).
apart([X|Ys], [Clauses|Rest]) :-
    maplist(apart(X), Ys, Clauses),
    apart(Ys, Rest).

apart(X, Y, (X + 1 =< Y ; Y + 1 =< X)).

test(a_hook_on_a_formula, true(With < Without)) :-
    length(Tasks, 4),
    apart(Tasks, Apart),
    Formula = (between(0, 2, Tasks), Apart),
    printed(solve(Formula, [trace(true), hook(any_order(Tasks))]), Hooked),
    printed(solve(Formula, [trace(true), strategy(learn)]), Plain),
    count_lines(Hooked, ["core"], With),
    count_lines(Plain, ["core"], Without).

mistake(nothing_posted, show_matrix(_)).
mistake(nothing_posted, solve_posted(_)).
mistake(nothing_posted, solutions_posted(_)).
mistake(needs_paper_engine, solve(_ < _, [trace(true), strategy(cdcl)])).
mistake(hook_needs_sym(learn), solve(_ < _, [hook(false_cores), strategy(learn)])).
mistake(not_observable(minimize/1), solve(X > 0, [trace(true), minimize(X)])).
mistake(not_observable(new_solver/2), new_solver(_, [trace(true)])).
mistake(not_observable(pack_rectangles/5), pack_rectangles([1-1], 1, 1, _, [trace(true)])).
mistake(not_options('$VAR'('A') < 5), solve(X > 3, X < 5)).
mistake(not_variables('$VAR'('A')), solutions(between(1, 2, X), X)).
mistake(no_box, pack_squares(3, _, _, _)).
mistake(bound_output([strategy(sym)]), pack_squares(3, 5, 3, [strategy(sym)])).
mistake(bound_output([at(1, 1, 1, 1)]), pack_rectangles([1-1], 2, 2, [at(1, 1, 1, 1)])).
mistake(bound_output(6), least_box([2-3, 3-2], 6, _, _)).
mistake(bad_proposal(junk), pack_squares(10, 20, 20, _, [hook([_, junk]>>true)])).

test(mistakes, [forall(mistake(Expected, Goal)), What == Expected]) :-
    catch(Goal, error(symidl_mistake(What), _), true).

:- end_tests(observing).

:- begin_tests(solving).

spelling(min(X), X, 2).
spelling(minimize(X), X, 2).
spelling(max(X), X, 5).
spelling(maximize(X), X, 5).

test(each_spelling_of_an_objective, [forall(spelling(Objective, X, Best)), R-X == optimal(Best)-Best]) :-
    new_solver(Solver),
    add_formula(Solver, between(2, 5, X)),
    optimise(Solver, Objective, R),
    solve(between(2, 5, X), [Objective]).

test(an_unbounded_objective_is_named, Shown == max('$VAR'('End') - '$VAR'('A'))) :-
    catch(solve(End > X, [maximize(End - X), variable_names(['End'=End])]),
          error(symidl_unbounded(Shown), _), true).

refuted(pack_squares(10, 20, 20, _, [strategy(sym)])).
refuted(solve([between(0, 1, [X, Y, Z]), X =\= Y, Y =\= Z, Z =\= X], Options)) :-
    member(Options, [[strategy(core)], [trace(true), statistics(_)]]).

test(statistics_outlive_a_failure, [forall(refuted(Goal)), true(Assignments > 0)]) :-
    solve(true, [strategy(core)]),
    printed(\+ Goal, _),
    last_statistics(Pairs),
    memberchk(bool-Assignments, Pairs).

test(statistics_outlive_an_error) :-
    solve(true),
    catch(pack_squares(16, 28, 54, _, [strategy(core), timeout(0.3)]),
          error(symidl_unknown(timeout), _), true),
    last_statistics(Pairs),
    assertion(memberchk(th-_, Pairs)).

test(a_bad_option, [ forall(member(Goal, [ solve(true, [search(foo)]),
                                           solve(true, [trace(true), strategy(foo)]),
                                           solutions(true, [], [difference(foo)]),
                                           new_solver(_, [strategy(foo)]),
                                           pack_squares(1, 1, 1, _, [strategy(foo)])
                                         ])),
                     true(once(sub_string(Text, _, _, _, "choose")))
                   ]) :-
    catch(Goal, error(domain_error(_, _), context(_, Text)), true).

:- end_tests(solving).

:- begin_tests(boxes).

test(squares, forall(member(Strategy, [cdcl, core, learn, sym]))) :-
    pack_squares(3, 5, 3, Squares, [strategy(Strategy)]),
    Squares = [square(1, _, _), square(2, _, _), square(3, _, _)],
    findall(X-Y,
            ( member(square(Side, Left, Bottom), Squares),
              between(1, Side, I), between(1, Side, J), X is Left + I, Y is Bottom + J,
              between(1, 5, X), between(1, 3, Y) ),
            Cells),
    sort(Cells, Distinct),
    length(Distinct, 14),
    \+ pack_squares(3, 4, 4, _, [strategy(Strategy)]).

test(rotation, Places == [at(0, 0, 3, 1)]) :-
    \+ pack_rectangles([1-3], 3, 1, _),
    pack_rectangles([1-3], 3, 1, Places, [rotate(true)]).

test(least_box, Area-Side-Proved == 99-11-true) :-
    least_box(squares(6), Width, Height, _, [proved(Proved)]),
    Area is Width * Height,
    least_box(squares(6), Side, Side, _, [shape(square)]).

test(a_time_out_is_no_failure, error(symidl_unknown(timeout))) :-
    pack_squares(16, 28, 54, _, [strategy(core), timeout(0.05)]).

test(the_best_box_so_far, Proved-Count == false-40) :-
    least_box(squares(40), _, _, Places, [timeout(0.1), proved(Proved)]),
    length(Places, Count).

:- end_tests(boxes).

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
holds(or([F, G])) :- holds((F ; G)).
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
mistake(needs_paper_engine, solve(_ < _, [trace(true), strategy(cdcl)])).
mistake(hook_needs_sym(learn), solve(_ < _, [hook(false_cores), strategy(learn)])).
mistake(not_observable(minimize/1), solve(X > 0, [trace(true), minimize(X)])).
mistake(not_observable(new_solver/2), new_solver(_, [trace(true)])).
mistake(not_observable(pack_rectangles/5), pack_rectangles([1-1], 1, 1, _, [trace(true)])).
mistake(not_options('$VAR'('A') < 5), solve(X > 3, X < 5)).
mistake(not_variables('$VAR'('A')), solutions(between(1, 2, X), X)).
mistake(other_constraints, ( dif(X, 0), solve(between(0, 1, X), [minimize(X)]) )).
mistake(no_box, pack_squares(3, _, _, _)).
mistake(bound_output([strategy(sym)]), pack_squares(3, 5, 3, [strategy(sym)])).
mistake(bound_output([at(1, 1, 1, 1)]), pack_rectangles([1-1], 2, 2, [at(1, 1, 1, 1)])).
mistake(bound_output(6), least_box([2-3, 3-2], 6, _, _)).
mistake(bad_proposal(junk), pack_squares(10, 20, 20, _, [hook([_, junk]>>true)])).

test(mistakes, [forall(mistake(Expected, Goal)), What == Expected]) :-
    catch(Goal, error(symidl_mistake(What), _), true).

:- end_tests(observing).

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

/*  One call of each part of the library, for a host program with flags of its own.
    tour(Before, After) sets the flags Before, loads the library, sets those After, and
    prints the answers. Then it prints what has changed in the host.
*/

:- module(tour, [tour/2]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).

:- dynamic library/1.
:- prolog_load_context(directory, Here),
   absolute_file_name('../../prolog/symidl.pl', File, [relative_to(Here)]),
   assertz(library(File)).

tour(Before, After) :-
    library(File),
    maplist(set_flag, Before),
    host(Loading),
    use_module(File),
    changes(Loading),
    maplist(set_flag, After),
    host(Running),
    forall(stop(Goal), show(Goal)),
    changes(Running).

set_flag(Flag=Value) :-
    user:set_prolog_flag(Flag, Value).

show(Goal) :-
    (   catch(Goal, Error, true)
    ->  ( var(Error) -> copy_term(Goal, Shown, Goals) ; Shown-Goals = Error-[] ),
        copy_term_nat(Shown-Goals, Plain),
        numbervars(Plain, 0, _),
        write_term(Plain, [numbervars(true), max_depth(30)])
    ;   write(false)
    ),
    nl.

%   A library that we load may create flags, but none that the host had may change.

host(State) :-
    findall(Fact, host_fact(Fact), Facts),
    sort(Facts, State).

host_fact(flag(Flag, Value)) :-
    user:current_prolog_flag(Flag, Value).
host_fact(op(Priority, Type, Name)) :-
    current_op(Priority, Type, user:Name).
host_fact(imports(Module)) :-
    import_module(user, Module).
host_fact(visible(Name/Arity)) :-
    current_predicate(Name, user:Head),
    functor(Head, Name, Arity),
    \+ predicate_property(user:Head, multifile),
    \+ current_predicate(system:Name/Arity).
host_fact(random(State)) :-
    random_property(state(State)).

changes(Old) :-
    host(New),
    ord_symdiff(Old, New, Changes),
    forall(( member(Change, Changes), \+ ( Change = flag(_, _), ord_memberchk(Change, New) ) ),
           ( write_canonical(changed(Change)), nl )).

refusal(Goal, Text) :-
    catch(Goal, error(Formal, _), message_to_string(error(Formal, _), Text)).

even(X, [Value], Lemmas) :-
    ( Value mod 2 =:= 0 -> Lemmas = [] ; Lemmas = [X =\= Value] ).

backwards(Core, Other) :-
    findall(Y - X =< _, member(X - Y =< _, Core), Other).

pigeons(N, Options) :-
    length(Holes, N),
    findall(I-J, ( between(1, N, I), between(1, I, J), J < I ), Pairs),
    maplist(apart(Holes), Pairs, Apart),
    \+ solve([between(2, N, Holes)|Apart], Options).

apart(Holes, I-J, X =\= Y) :-
    nth1(I, Holes, X),
    nth1(J, Holes, Y).

%   The least makespan of a job shop, and of the same jobs with two machines in all.

makespan(Resources, End) :-
    Starts = [A, B, C, D, E, F],
    Tasks = [interval(A, 3), interval(B, 2), interval(C, 2), interval(D, 4), interval(E, 1),
             interval(F, 5)],
    Tasks = [TA, TB, TC, TD, TE, TF],
    (   Resources == machines
    ->  Limits = [no_overlap([TA, TD, TE]), no_overlap([TB, TC, TF])]
    ;   Limits = cumulative(Tasks, [1, 1, 1, 1, 1, 1], 2)
    ),
    solve([between(0, 30, Starts), A + 3 =< B, C + 2 =< D, E + 1 =< F, Limits,
           End =:= max([B + 2, D + 4, F + 5])], [minimize(End), timeout(100)]).

session(Result, Core, Best) :-
    new_solver(S),
    add_formula(S, (X + 2 =< Y, between(0, 9, [X, Y]))),
    check_sat(S, Result, [assumptions([X > 5, Y > 1, Y < 7])]),
    unsat_core(S, Assumptions, [minimal(true)]),
    length(Assumptions, Core),
    add_checker(S, [X], even(X)),
    optimise(S, max(X), Best),
    solver_statistics(S, _).

finite_domains(X, Y) :-
    use_module(library(clpfd), []),
    clpfd:ins([X, Y], '..'(0, 9)),
    cumulative_fd([task(X, 3, _, 1, _), task(Y, 2, _, 1, _)]),
    once(solve_fd([race(false), min(X + 2*Y)], [X, Y])).

least_area(Sizes, Area) :-
    least_box(Sizes, Width, Height, _, [rotate(true)]),
    Area is Width*Height.

stop(solve((between(0, 4, [X, Y]), (X + 4 =< Y ; Y + 9 =< X)), Options)) :-
    member(Options, [[], [strategy(core)], [printed(true), strategy(sym)], [trace(true)]]).
stop(solve((between(0, 9, [X, Y]), X*Y =:= 12), [minimize([abs(X - Y), X])])).
stop(solve((X >= 0, Y >= 0, 7*X + 11*Y =< 100, 13*X - 5*Y =< 41), [max(3*X + 4*Y), Option])) :-
    member(Option, [simplex(always), search(bisection)]).
stop(solve((X + 2 =< Y, soft(X =:= 9, [weight(6)]), soft(Y =:= 10), soft(Y =:= 17)))).
stop(solve((between(1, 3, [X, Y, Z]), distinct([X, Y, Z]), X mod 2 =:= 0, Y^2 > Z))).
stop(solve((in_table([X, Y], [[1, 2], [3, 4]]), element([5, 6, 7, 8], X) > Y + 3, X > 1))).
stop(\+ solve((X =:= Y, apply(f, [X]) < apply(f, [Y])))).
stop(setof(X, solutions((between(1, 4, X), X =\= 2), [X]), _)).
stop(pigeons(7, Options)) :-
    member(Options, [[], [workers(2)]]).
stop(makespan(Resources, _)) :-
    member(Resources, [machines, pool]).
stop(session(_, _, _)).
stop(finite_domains(_, _)).
stop(( post((between(0, 5, [X, Y]), iff(B, X + 3 =< Y), (B ; Y < X), iff(_, Y > 1))),
       show_matrix([X, Y, 4]), show_watches([X, Y]) )).
stop(( post((X < Y, Y < Z, X < Z, at_most(1, [_, B, X > 2]))), B = true )).
stop(( post((between(1, 2, [X, Y]), X < Y ; false)), solve_posted(X) )).
stop(\+ \+ pack_squares(5, 9, 7, _, Options)) :-
    member(Options, [[], [hook(backwards), trace(true)]]).
stop(\+ pack_squares(10, 20, 20, _)).
stop(least_area([2-3, 3-2, 1-1, 4-1], _)).
stop(refusal(Goal, _)) :-
    member(Goal, [ solve(_ / 2 < 3), solve(_ < 1.5), solve(X > 0, [maximize(X)]), show_matrix(_),
                   solve(true, [search(foo)]), solve(true, [colour(red)]), post(_*_ > 3)
                 ]).

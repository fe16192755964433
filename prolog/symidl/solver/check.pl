:- module(symidl_check,
          [ assumed_formulas/3,         % +Solver, +Ids, -Assumed
            assumable/2,                % +Solver, +Refs
            check_within/6,             % +Solver, +Cursors, +Assumed, +Deadline, +Budget, -Answer
            check_formulas/6,           % +Solver, +Cursors, +Assumed, +Deadline, +Budget, -Answer
            check_assuming/5            % +Solver, +Cursors, +Assumed, +Deadline, -Answer
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/3]).
:- use_module(library(assoc), [del_assoc/4, ord_list_to_assoc/2]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).
:- use_module('../cdcl/cdcl').
:- use_module('../support/support').
:- use_module('../encode/encode').
:- use_module('../formula/formula').
:- use_module(checkers).
:- use_module(loading).
:- use_module(portfolio).
:- use_module(solver_state).
:- use_module(statistics).
:- autoload(axioms, [check_axioms/6]).
:- autoload(constant_symmetry, [symmetry_breaker/3]).
:- autoload('../paper/paper', [paper_solve/4]).

/** <module> One check, on either engine

The `cdcl` engine is kept from check to check. The paper's solves one problem,
so it is given the whole of it each time.
*/

%!  assumed_formulas(+Solver, +Ids, -Assumed) is det.
%
%   Assumed pairs each of Ids with its formula, which is fit to be assumed.

assumed_formulas(Solver, Ids, Assumed) :-
    solver(nodes, Solver, Nodes),
    node_formulas(Ids, Nodes, Refs),
    assumable(Solver, Refs),
    pairs_keys_values(Assumed, Ids, Refs).

%!  assumable(+Solver, +Refs) is det.
%
%   Refuses those of Refs that cannot be encoded in the current scope.

assumable(Solver, Refs) :-
    solver_graph(Solver, Graph),
    top_group(Solver, Group),
    encodable(Refs, Graph, Group).

%!  check_assuming(+Solver, +Cursors, +Assumed, +Deadline, -Answer) is det.
%
%   Checks the assertions, the groups Cursors, and Assumed, a list of Key-Ref.
%   Answer is sat(Model), unknown(Reason), or unsat(Core) for a part of Assumed.

check_assuming(Solver, Cursors, Assumed, Deadline, Answer) :-
    check_within(Solver, Cursors, Assumed, Deadline, 0, Answer).

%!  check_within(+Solver, +Cursors, +Assumed, +Deadline, +Budget, -Answer) is det.
%
%   As check_assuming/5, but `cdcl` answers unknown(budget) once it has
%   propagated Budget literals, unless that is 0. The last of Assumed may be
%   near-Parts, which narrows the search as encode/decode.pl describes.

check_within(Solver, Cursors, Assumed, Deadline, Budget, Answer) :-
    portfolio_check(Solver, check_formulas(Solver, Cursors, Assumed), Deadline, Budget, Found),
    ( Found = sat(Model) -> model_verdict(Solver, Model, Verdict) ; Verdict = accepted ),
    (   Verdict == accepted
    ->  Answer = Found
    ;   check_within(Solver, Cursors, Assumed, Deadline, Budget, Answer)
    ).

%!  check_formulas(+Solver, +Cursors, +Assumed, +Deadline, +Budget, -Answer) is det.
%
%   As check_within/6, but the model is not shown to users' checkers.

check_formulas(Solver, Cursors, Assumed, Deadline, Budget, Answer) :-
    statistics(cputime, Start),
    solver(strategy, Solver, Strategy),
    catch(( check_deadline(Deadline),
            Search = check(Strategy, Solver, Cursors, Assumed, Deadline, Budget),
            call(Search, First),
            (   First = sat(Model),
                Model = model(Encoder, _, _, _),
                encoder(axioms, Encoder, [_|_])
            ->  Decide = decide_apart(Solver, Deadline),
                check_axioms(Solver, Search, Decide, Deadline, Model, Found)
            ;   Found = First
            )
          ),
          Error,
          gave_up(Error, Solver, Found)),
    add_time_since(Solver, Start),
    Answer = Found.

%   Decides one formula of arithmetic by a solver of its own, with limited work.

:- public decide_apart/5.

decide_apart(Solver, Deadline, Ref, Variables, Answer) :-
    empty_solver([], Other),
    solver(nodes, Solver, Nodes),
    set_solver(nodes, Other, Nodes),
    check_within(Other, [], [claim-Ref], Deadline, 2_000_000, Found),
    check_deadline(Deadline),
    (   Found = sat(Model)
    ->  maplist(integer_value(Model), Variables, Values),
        Answer = sat(Values)
    ;   Found = unsat(_)
    ->  Answer = unsat
    ;   Answer = Found
    ).

gave_up(symidl_timeout, _, unknown(timeout)) :- !.
gave_up(error(resource_error(_), _), Solver, unknown(memory)) :- !,
    set_solver(engine, Solver, none).
gave_up(Error, _, _) :-
    throw(Error).

check(cdcl, Solver, [], [], Deadline, Budget, Answer) :-
    breaks_symmetry(Solver, Ref),
    !,
    check(cdcl, Solver, [], [symmetry-Ref], Deadline, Budget, Found),
    ( Found = unsat(_) -> Answer = unsat([]) ; Answer = Found ).
check(cdcl, Solver, Cursors, Given, Deadline, Budget, Answer) :- !,
    ( append(Assumed, [near-Parts], Given) -> true ; Assumed-Parts = Given-none ),
    pairs_values(Assumed, Refs),
    load_engine(Solver, Cursors, Refs, Deadline, Engine, Selectors, Literals),
    Engine = engine(_, Encoder, Cdcl),
    pairs_keys_values(Keyed, Literals, Assumed),
    (   memberchk(false-Impossible, Keyed)
    ->  Answer = unsat([Impossible])
    ;   include(integer, Literals, Open),
        (   Parts == none
        ->  Narrowed = []
        ;   narrowing_literals(Encoder, Parts, Narrowing),
            Narrowed = [all(Narrowing)]
        ),
        append([Selectors, Open, Narrowed], Assumptions),
        cdcl_check(Cdcl, Assumptions, Deadline, Budget, Result),
        cdcl_booleans(Cdcl, Booleans),          % theories may have added some
        set_encoder(booleans, Encoder, Booleans),
        (   Result = unsat(Failed)
        ->  blamed(Failed, Keyed, Core),
            Answer = unsat(Core)
        ;   answer(Result, Encoder, Answer)
        )
    ),
    cdcl_statistics(Cdcl, Statistics),
    update_statistics(Solver, Statistics),
    solver(begun, Solver, Stamp),
    set_solver(finished, Solver, Stamp).
check(Strategy, Solver, Cursors, Assumed, Deadline, _, Answer) :-
    pairs_values(Assumed, Refs),
    whole_problem(Solver, Cursors, Refs, Deadline, Encoder, Items),
    solver(options, Solver, Options),
    paper_solve(Items, [strategy(Strategy), deadline(Deadline)|Options], Result, Statistics),
    start_statistics(Solver),
    update_statistics(Solver, Statistics),
    (   Result = unsat(_)
    ->  Answer = unsat(Assumed)
    ;   answer(Result, Encoder, Answer)
    ).

%   Ref is only assumed, since later assertions need not be symmetric.

breaks_symmetry(Solver, Ref) :-
    solver_graph(Solver, Graph),
    graph(elements, Graph, true),
    \+ has_checkers(Solver),
    solver(groups, Solver, Groups),
    findall(Entry,
            ( member(Group, Groups), group(entries, Group, Own), member(Entry, Own) ),
            Entries),
    \+ memberchk(clause(_), Entries),
    include(integer, Entries, Asserted),
    symmetry_breaker(Graph, Asserted, Ref).

answer(sat(model(Booleans, Integers)), Encoder,
       sat(model(Encoder, Booleans, Integers, functions([], _)))).
answer(unknown(Reason), _, unknown(Reason)).

%   Of assumptions that share a literal, the first takes the blame.

blamed(Failed, Keyed, Core) :-
    sort(Failed, Sorted),
    pairs_keys_values(Pairs, Sorted, Sorted),
    ord_list_to_assoc(Pairs, Unclaimed),
    foldl(claim, Keyed, Unclaimed-Core, _-[]).

claim(Literal-Assumption, Unclaimed0-Core0, Unclaimed-Core) :-
    (   del_assoc(Literal, Unclaimed0, _, Unclaimed)
    ->  Core0 = [Assumption|Core]
    ;   Unclaimed-Core = Unclaimed0-Core0
    ).

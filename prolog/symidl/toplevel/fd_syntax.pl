:- module(symidl_fd_syntax,
          [ fd_formula/3,               % +Given, -Formula, -Flags
            accepting_fd/3              % +Given, -Formula, :Goal
          ]).
:- use_module(library(apply),
              [foldl/4, foldl/5, include/3, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [append/3, same_length/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).

/** <module> The constraints of library(clpfd), as formulas

This is a rewriting of terms, which does not load clpfd. Its arithmetic needs none,
since ours rounds alike and also makes a comparison of an undefined term false.
Its truth values are the integers 0 and 1.
*/

:- op(760, yfx, #<==>), op(750, xfy, #==>), op(750, yfx, #<==), op(740, yfx, #\/),
   op(730, yfx, #\), op(720, yfx, #/\), op(710, fy, #\), op(450, xfx, ..),
   op(700, xfx, [#>, #<, #>=, #=<, #=, #\=, in, ins]).

:- meta_predicate accepting_fd(+, -, 0).

%!  accepting_fd(+Given, -Formula, :Goal) is nondet.
%
%   Calls Goal with Formula as Given or, if Goal refuses a constraint of clpfd, as its
%   translation. So other formulas are not walked, which would undo their sharing.

accepting_fd(Given, Formula, Goal) :-
    Refusal = error(symidl_refused(Part, syntax, _), _),
    catch(( Formula = Given, Goal ), Refusal, true),
    (   var(Part)
    ->  true
    ;   shared_fd_formula(Given, Main, Flags),
        Main \== Given
    ->  Formula = (between(0, 1, Flags), Main),
        call(Goal)
    ;   throw(Refusal)
    ).

%   As fd_formula/3, but a sum or product that is shared in memory is rewritten once. A
%   variable holds its place meanwhile.

shared_fd_formula(Given, Formula, Flags) :-
    term_variables(Given, Variables),
    copy_term_nat(Variables-Given, Plain),
    duplicate_term(Plain, Copies-Copy),
    '$factorize_term'(Copy, Skeleton, Shared),
    partition(is_arithmetic, Shared, Kept, Others),
    maplist(call, Others),
    maplist(arg(1), Kept, Places),
    maplist(arg(2), Kept, Terms),
    fd_formula([Skeleton|Terms], [Formula|Results], Flags),
    Places-Copies = Results-Variables.

is_arithmetic(_ = Term) :-
    compound_name_arity(Term, Name, _),
    memberchk(Name, [+, -, *, ^, //, div, mod, rem, abs, min, max]).

%!  fd_formula(+Given, -Formula, -Flags) is det.
%
%   Formula is Given with each constraint of clpfd put in our terms. Anything else is
%   left as it is. Flags stand for truth values in it, and so must be 0 or 1.

fd_formula(Given, Formula, Flags) :-
    phrase(rewritten(Given, Formula), Flags).

rewritten(Term, Result) -->
    (   { \+ compound(Term) ; Term = data(_) }
    ->  { Result = Term }
    ;   { Term = theory(Module, Given, Data) }
    ->  { Result = theory(Module, Formulas, Data) },
        rewritten(Given, Formulas)
    ;   { connective(Term, Operands, Formulas, Result) }
    ->  foldl(operand, Operands, Formulas)
    ;   { meaning(Term, Meaning) }
    ->  rewritten(Meaning, Result)
    ;   { compound_name_arguments(Term, Name, Arguments) },
        foldl(rewritten, Arguments, Results),
        { compound_name_arguments(Result, Name, Results) }
    ).

operand(Operand, Formula) -->
    rewritten(Operand, Plain),
    (   { var(Plain) ; integer(Plain) }
    ->  { Formula = (Plain >= 1) },
        [Plain]
    ;   { Formula = Plain }
    ).

connective(#\ P, [P], [F], \+ F).
connective(P #/\ Q, [P, Q], [F, G], (F, G)).
connective(P #\/ Q, [P, Q], [F, G], or([F, G])).
connective(P #\ Q, [P, Q], [F, G], F xor G).
connective(P #==> Q, [P, Q], [F, G], implies(F, G)).
connective(P #<== Q, [P, Q], [F, G], implies(G, F)).
connective(P #<==> Q, [P, Q], [F, G], iff(F, G)).

%   meaning(+Term, -Meaning) fails for a malformed constraint, which is then refused
%   in the user's own words.

meaning(?(X), X).
meaning(#(X), X).
meaning(A #= B, A =:= B).
meaning(A #\= B, A =\= B).
meaning(A #< B, A < B).
meaning(A #> B, A > B).
meaning(A #=< B, A =< B).
meaning(A #>= B, A >= B).
meaning(X in Domain, Formula) :-
    ground(Domain),
    phrase(ranges(Domain), Ranges),
    in_ranges(Ranges, X, Formula).
meaning(Xs ins Domain, Formulas) :-
    is_list(Xs),
    maplist(in_domain(Domain), Xs, Formulas).
meaning(all_different(Xs), distinct(Xs)).
meaning(all_distinct(Xs), distinct(Xs)).
meaning(sum(Xs, Relation, Total), Formula) :-
    related(Relation, sum(Xs), Total, Formula).
meaning(scalar_product(Weights, Xs, Relation, Total), Formula) :-
    maplist(is_list, [Weights, Xs]),
    maplist(product, Weights, Xs, Products),
    related(Relation, sum(Products), Total, Formula).
meaning(chain(Xs, Relation), Formulas) :-
    neighbours(Xs, Lefts, Rights),
    maplist(related(Relation), Lefts, Rights, Formulas).
meaning(lex_chain(Lists), Formulas) :-
    neighbours(Lists, Lefts, Rights),
    maplist(is_list, Lists),
    maplist(lex_at_most, Lefts, Rights, Formulas).
meaning(tuples_in(Tuples, Rows), Formulas) :-
    maplist(is_list, [Tuples, Rows]),
    maplist(is_list, Tuples),
    maplist(tuple_in(Rows), Tuples, Formulas).
meaning(global_cardinality(Xs, Pairs), [sum(Counts) =:= Length|Formulas]) :-
    maplist(is_list, [Xs, Pairs]),
    maplist(nonvar, Pairs),
    length(Xs, Length),
    pairs_keys_values(Pairs, Keys, Counts),
    maplist(occurrences(Xs), Keys, Counts, Formulas).
meaning(serialized(Starts, Durations), no_overlap(Intervals)) :-
    maplist(is_list, [Starts, Durations]),
    maplist(interval, Starts, Durations, Intervals).

in_domain(Domain, X, X in Domain).

product(Weight, X, Weight*X).

interval(Start, Duration, interval(Start, Duration)).

related(Relation, A, B, Formula) :-
    atom(Relation),
    Comparison =.. [Relation, A, B],
    memberchk(Relation, [#=, #\=, #<, #>, #=<, #>=]),
    meaning(Comparison, Formula).

neighbours(List, Lefts, Rights) :-
    is_list(List),
    (   List = [_|Rights]
    ->  once(append(Lefts, [_], List))
    ;   Lefts-Rights = []-[]
    ).

lex_at_most([], [], true).
lex_at_most([X|Xs], [Y|Ys], (X =< Y, or([X < Y, Rest]))) :-
    lex_at_most(Xs, Ys, Rest).

tuple_in(Rows, Tuple, Formula) :-
    include(same_length(Tuple), Rows, Fitting),
    ( Fitting == [] -> Formula = false ; Formula = in_table(Tuple, Fitting) ).

occurrences(Xs, Key, Count, Formula) :-
    (   integer(Count)
    ->  maplist(related(#=, Key), Xs, Equations),
        Formula = exactly(Count, Equations)
    ;   maplist(indicator(Key), Xs, Indicators),
        Formula = (sum(Indicators) =:= Count)
    ).

indicator(Key, X, ite(X =:= Key, 1, 0)).

ranges(N) -->
    { integer(N) },
    [N-N].
ranges(Lo..Hi) -->
    { ( integer(Lo) ; Lo == inf ), ( integer(Hi) ; Hi == sup ) },
    [Lo-Hi].
ranges(A \/ B) -->
    ranges(A),
    ranges(B).

%   Ranges in order, as clpfd prints them, become two bounds and a clause for each gap.

in_ranges(Ranges, X, Formula) :-
    (   Ranges = [Lo-Hi|Rest],
        phrase(gaps(Rest, X, Lo-Hi, Last), Gaps)
    ->  in_range(X, Lo-Last, Bounds),
        Formula = [Bounds|Gaps]
    ;   maplist(in_range(X), Ranges, Cases),
        Formula = or(Cases)
    ).

gaps([], _, _-Last, Last) -->
    [].
gaps([Lo-Hi|Ranges], X, Least-Below, Last) -->
    { ascending(Least, Below), ascending(Lo, Hi), integer(Below), integer(Lo), Below < Lo },
    ( { Lo - Below =:= 2 } -> { Hole is Lo - 1 }, [X =\= Hole] ; [or([X =< Below, X >= Lo])] ),
    gaps(Ranges, X, Lo-Hi, Last).

ascending(Lo, Hi) :-
    ( integer(Lo), integer(Hi) -> Lo =< Hi ; true ).

in_range(X, Lo-Hi, Formula) :-
    (   Lo == inf
    ->  ( Hi == sup -> Formula = (X =:= X) ; Formula = (X =< Hi) )
    ;   Hi == sup
    ->  Formula = (X >= Lo)
    ;   Formula = between(Lo, Hi, X)
    ).

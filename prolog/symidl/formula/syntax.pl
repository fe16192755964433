:- module(symidl_syntax,
          [ syntax/4,                   % +Sort, +Term, -Node, -Operands
            is_open_end/2,              % +Side, +End
            shown_sort/2,               % +Terms, -Sort
            likely_sort/2               % +Terms, -Sort
          ]).
:- reexport(marked).
:- use_module(library(apply), [foldl/4, maplist/3, maplist/4, maplist/5]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(function_syntax).
:- use_module(table_syntax).

/** <module> The syntax of formulas as Prolog terms

  | Integers    | N, A+B, A-B, -A, A*B, sum(List), ite(F, A, B), A^N, abs(A) |
  |             | A div B, A mod B, A // B, A rem B, as is/2 rounds them |
  |             | min(A, B), min(List), max, element(List, Index), which counts from 0 |
  | Comparisons | =<, <, >=, >, =:=, =\=, between(Lo, Hi, AOrList) |
  |             | where Lo may be `inf` or `-inf`, and Hi `inf`, `infinite` or `sup` |
  | Either sort | A = B, A \= B |
  | Connectives | true, false, (F, G), (F ; G), \+ F, not(F), (F -> G), (F -> G ; H), F xor G |
  |             | implies(F, G), iff(F, G), ite(F, G, H), and(List), or(List), a list |
  | Counting    | distinct(List), distinct(List, Mode), element(Index, List, A) as in clpfd |
  |             | at_most(K, List), at_most(K, List, Encoding), at_least, exactly |
  | Theories    | cumulative(Starts, Durations, Demands, Capacity), theory(Module, List, Data) |
  |             | constraint(Module, Arguments) |
  | Intervals   | no_overlap(Intervals), no_overlap(Intervals, Setup) |
  |             | cumulative(Intervals, Demands, Capacity) |
  |             | each is interval(Start, Duration) or interval(Start, Duration, Present) |
  | Functions   | see function_syntax.pl |
  | Tables      | see table_syntax.pl |

Terms arrive with the marks that dictionary.pl puts on variables and shared subterms.
*/

%!  syntax(+Sort, +Term, -Node, -Operands) is nondet.
%
%   Term is Node once Operands are translated; the first solution counts. An
%   operand is one(Sort, Term, Id), all(Sort, List, Ids) or data(Term, Plain).

syntax(int, N, const(N), []) :- integer(N).
syntax(int, A+B, sum([I, J]), [one(int, A, I), one(int, B, J)]).
syntax(int, A-B, sub(I, J), [one(int, A, I), one(int, B, J)]).
syntax(int, A*B, times(I, J), [one(int, A, I), one(int, B, J)]).
syntax(int, -A, neg(I), [one(int, A, I)]).
syntax(int, +A, sum([I]), [one(int, A, I)]).
syntax(int, sum(List), sum(Ids), [all(int, List, Ids)]).
syntax(int, abs(A), abs(I), [one(int, A, I)]).
syntax(int, min(A, B), min([I, J]), [one(int, A, I), one(int, B, J)]).
syntax(int, max(A, B), max([I, J]), [one(int, A, I), one(int, B, J)]).
syntax(int, min(List), min(Ids), [all(int, List, Ids)]) :- List \== [].
syntax(int, max(List), max(Ids), [all(int, List, Ids)]) :- List \== [].
syntax(int, element(List, A), element(Ids, I), [all(int, List, Ids), one(int, A, I)]) :-
    List \== [].
syntax(int, A div B, div(I, J, floor), [one(int, A, I), one(int, B, J)]).
syntax(int, A mod B, mod(I, J, floor), [one(int, A, I), one(int, B, J)]).
syntax(int, A // B, div(I, J, truncate), [one(int, A, I), one(int, B, J)]).
syntax(int, A rem B, mod(I, J, truncate), [one(int, A, I), one(int, B, J)]).
syntax(int, A^N, Node, Operands) :-
    integer(N),
    between(0, 64, N),
    shared(A, Base),
    power(N, Base, Node, Operands).
syntax(Sort, ite(F, A, B), ite(H, I, J), [one(bool, F, H), one(Sort, A, I), one(Sort, B, J)]).
syntax(Sort, (Left ; B), Node, Operands) :-
    unshared(Left, (F -> A)),
    syntax(Sort, ite(F, A, B), Node, Operands).
syntax(bool, true, true, []).
syntax(bool, false, false, []).
syntax(bool, (F, G), and([I, J]), [one(bool, F, I), one(bool, G, J)]).
syntax(bool, (F ; G), or([I, J]), [one(bool, F, I), one(bool, G, J)]).
syntax(bool, [], true, []).
syntax(bool, [F|Fs], and(Ids), [all(bool, [F|Fs], Ids)]).
syntax(bool, and(List), and(Ids), [all(bool, List, Ids)]).
syntax(bool, or(List), or(Ids), [all(bool, List, Ids)]).
syntax(bool, \+ F, not(I), [one(bool, F, I)]).
syntax(bool, not(F), not(I), [one(bool, F, I)]).
syntax(bool, Term, Node, [one(Sort, A, I), one(Sort, B, J)]) :-
    compound(Term),
    compound_name_arguments(Term, Operator, [A, B]),
    (   memberchk(Operator, [=, \=])
    ->  likely_sort([A, B], Sort)
    ;   true
    ),
    (   nonvar(Sort),
        Sort = sort(_)
    ->  memberchk(Operator-Node, [(=)-same(I, J), (\=)-different([I, J])])
    ;   binary(Operator, Sort, Name),
        Node =.. [Name, I, J]
    ).
syntax(bool, between(Lo, Hi, Subject), and(Ids), [all(bool, Bounds, Ids)]) :-
    (   elements(Subject, Terms)
    ->  true
    ;   Terms = [Subject]
    ),
    foldl(within(Lo, Hi), Terms, Bounds, []).
syntax(bool, distinct(List), different(Ids), [all(sort(Name), List, Ids)]) :-
    elements(List, Terms),
    likely_sort(Terms, sort(Name)).
syntax(bool, distinct(List), distinct(Ids, auto), [all(int, List, Ids)]).
syntax(bool, distinct(List, Mode), distinct(Ids, Mode), [all(int, List, Ids)]) :-
    memberchk(Mode, [auto, naive, bounds, matching]).
syntax(bool, element(Index, List, A), Node, Operands) :-
    (   List == []
    ->  syntax(bool, (false, Index =:= A), Node, Operands)
    ;   syntax(bool, element(List, Index - 1) =:= A, Node, Operands)
    ).
syntax(bool, Term, Node, [all(bool, List, Ids)]) :-
    compound(Term),
    compound_name_arguments(Term, Name, [K, List|Rest]),
    memberchk(Name, [at_most, at_least, exactly]),
    integer(K),
    ( Rest == [] -> Encoding = auto ; Rest = [Encoding] ),
    memberchk(Encoding, [auto, pairwise, totalizer, sequential]),
    Node =.. [Name, Ids, K, Encoding].
syntax(bool, cumulative(Starts, Durations, Demands, Capacity), cumulative(Is, Js, Ks, Ps, L),
       [ all(int, Starts, Is), all(int, Durations, Js), all(int, Demands, Ks),
         all(bool, Present, Ps), one(int, Capacity, L)
       ]) :-
    (   elements(Starts, Tasks)
    ->  maplist(always_present, Tasks, Present)
    ;   Present = []
    ).
syntax(bool, cumulative(Intervals, Demands, Capacity), cumulative(Is, Js, Ks, Ps, L), Operands) :-
    intervals(Intervals, Is, Js, Ps, Operands, [all(int, Demands, Ks), one(int, Capacity, L)]).
syntax(bool, no_overlap(Intervals), no_overlap(Is, Js, Ps, none), Operands) :-
    intervals(Intervals, Is, Js, Ps, Operands, []).
syntax(bool, no_overlap(Intervals, Marked), no_overlap(Is, Js, Ps, Setup), Operands) :-
    intervals(Intervals, Is, Js, Ps, Operands, [data(Marked, Setup)]).
syntax(bool, theory(Module, List, Marked), theory(Module, Ids, Data),
       [all(bool, List, Ids), data(Marked, Data)]).
syntax(bool, constraint(Module, List), constraint(Module, Arguments), Operands) :-
    atom(Module),
    elements(List, Marked),
    maplist(unshared, Marked, Given),
    maplist(argument, Given, Arguments, Operands).
syntax(bool, Term, Node, Operands) :-
    table_formula(Term, Node, Operands).
syntax(Sort, Term, Node, Operands) :-
    function_term(Sort, Term, Node, Operands).
syntax(rows, List, Node, Operands) :-
    table_rows(List, Node, Operands).

argument(int(A), int(I), one(int, A, I)).
argument(ints(List), ints(Ids), all(int, List, Ids)).
argument(bool(F), bool(I), one(bool, F, I)).
argument(bools(List), bools(Ids), all(bool, List, Ids)).
argument(data(Marked), data(Term), data(Marked, Term)).

always_present(_, true).

intervals(List, StartIds, DurationIds, PresentIds) -->
    { elements(List, Marked),
      maplist(unshared, Marked, Intervals),
      maplist(interval, Intervals, Starts, Durations, Present)
    },
    [ all(int, Starts, StartIds), all(int, Durations, DurationIds),
      all(bool, Present, PresentIds)
    ].

interval(Interval, Start, Duration, Present) :-
    (   Interval = interval(Start, Duration)
    ->  Present = true
    ;   Interval = interval(Start, Duration, Present)
    ).

%   By squaring, since a square is known not to be negative. The base is marked as shared, so
%   that it is translated once.

power(N, A, Node, Operands) :-
    (   N =:= 0
    ->  syntax(int, 0*A + 1, Node, Operands)
    ;   N =:= 1
    ->  syntax(int, +A, Node, Operands)
    ;   N mod 2 =:= 0
    ->  Half is N // 2,
        Node = times(I, I),
        Operands = [one(int, A^Half, I)]
    ;   Even is N - 1,
        syntax(int, A^Even * A, Node, Operands)
    ).

binary(=<, int, le).
binary(<, int, lt).
binary(>=, int, ge).
binary(>, int, gt).
binary(=:=, int, eq).
binary(=\=, int, ne).
binary(=, int, eq).
binary(\=, int, ne).
binary(=, bool, iff).
binary(\=, bool, xor).
binary(iff, bool, iff).
binary(xor, bool, xor).
binary(->, bool, implies).
binary(implies, bool, implies).

within(Lo, Hi, Term) -->
    (   { is_open_end(below, Lo) }
    ->  ( { is_open_end(above, Hi) } -> [Term =:= Term] ; [Term =< Hi] )
    ;   { is_open_end(above, Hi) }
    ->  [Lo =< Term]
    ;   [Lo =< Term, Term =< Hi]
    ).

%!  is_open_end(+Side, +End) is semidet.
%
%   End, of between/3, is no bound on the Side `below` or `above`. It may be marked,
%   or have variables of its own, which stay unbound.

is_open_end(Side, Marked) :-
    nonvar(Marked),
    unshared(Marked, End),
    open_end(Side, Open),
    Open == End,
    !.

open_end(below, End) :-
    member(End, [inf, -inf, -infinite]).
open_end(above, End) :-
    member(End, [inf, infinite, sup]).

%!  likely_sort(+Terms, -Sort) is det.
%!  shown_sort(+Terms, -Sort) is det.
%
%   The sort of the first of Terms that shows one. Failing that, the likely sort is
%   `int`, and the shown sort is left unbound.

likely_sort(Terms, Sort) :-
    shown_sort(Terms, Shown),
    ( var(Shown) -> Sort = int ; Sort = Shown ).

shown_sort([], _).
shown_sort([Marked|Terms], Sort) :-
    unshared(Marked, Term),
    (   Term = '$variable'(variable(_, Own, _))
    ->  ( var(Own) -> shown_sort(Terms, Sort) ; Sort = Own )
    ;   declared_sort(Term, Own)
    ->  Sort = Own
    ;   syntax(int, Term, Node, Operands)
    ->  (   Node = ite(_, _, _)
        ->  Operands = [_, one(_, Then, _), one(_, Else, _)],
            append(Terms, [Then, Else], Next),
            shown_sort(Next, Sort)
        ;   Sort = int
        )
    ;   number(Term)
    ->  Sort = int
    ;   Sort = bool
    ).

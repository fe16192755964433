:- module(symidl_table_syntax,
          [ table_formula/3,            % +Term, -Node, -Operands
            substituted/4,              % +Variables, +Terms, +Given, -Result
            table_rows/3                % +List, -Node, -Operands
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(marked).

/** <module> The syntax of tables as Prolog terms

  | Formulas | in_table(Terms, Table), exists(Variables, Table, F), exists(Table) |
  | Tables   | a list of rows, each a list of integer terms |
  |          | select(Variables, F, Table), product(A, B), union(A, B) |

Variables name a row's cells in F, and mean nothing outside it. Each formula is
rewritten until it speaks of lists alone, as in section 9.3 of Papavasileiou's thesis.
*/

%!  table_formula(+Term, -Node, -Operands) is semidet.
%
%   As syntax/4, for a formula on a table.

table_formula(in_table(List, Marked), Node, Operands) :-
    elements(List, Terms),
    unshared(Marked, Table),
    (   membership(Table, Terms, Formula)
    ->  Node-Operands = and([Id])-[one(bool, Formula, Id)]
    ;   Node-Operands = member(Ids, Rows)-[all(int, Terms, Ids), one(rows, Marked, Rows)]
    ).
table_formula(exists(Table), Node, Operands) :-
    (   width(Table, Width)
    ->  length(Witnesses, Width),
        maplist(witness('Cell'), Witnesses),
        table_formula(exists(Witnesses, Table, true), Node, Operands)
    ;   table_formula(in_table([0], Table), Node, Operands)
    ).
table_formula(exists(List, Marked, Given), Node, Operands) :-
    elements(List, Variables),
    maplist(renamed, Variables, Witnesses),
    substituted(Variables, Witnesses, Given, Body),
    unshared(Marked, Table),
    (   existence(Table, Witnesses, Body, Formula)
    ->  Node-Operands = and([Id])-[one(bool, Formula, Id)]
    ;   Node = exists(Ids, Rows, Id),
        Operands = [all(int, Witnesses, Ids), one(rows, Marked, Rows), one(bool, Body, Id)]
    ).

membership(union(A, B), Terms, (in_table(Terms, A) ; in_table(Terms, B))).
membership(product(A, B), Terms, Formula) :-
    halves(A, B, Terms, Left, Right, (in_table(Left, A), in_table(Right, B)), Formula).
membership(select(Variables, Given, Table), Terms, (in_table(Terms, Table), Condition)) :-
    condition(Variables, Given, Terms, Condition).

existence(union(A, B), Row, Body, (exists(Row, A, Body) ; exists(Row, B, Body))).
existence(product(A, B), Row, Body, Formula) :-
    halves(A, B, Row, Left, Right, exists(Left, A, exists(Right, B, Body)), Formula).
existence(select(Variables, Given, Table), Row, Body, exists(Row, Table, (Condition, Body))) :-
    condition(Variables, Given, Row, Condition).

condition(List, Given, Row, Condition) :-
    elements(List, Variables),
    same_length(Variables, Row),
    substituted(Variables, Row, Given, Condition).

%   Formula is Split, on the parts Left and Right of Terms. A factor that shows no
%   width has no rows, or is no table, and so decides the matter alone.

halves(A, B, Terms, Left, Right, Split, Formula) :-
    (   member(Factor, [A, B]),
        \+ width(Factor, _)
    ->  Formula = in_table(Terms, Factor)
    ;   width(A, Width),
        length(Left, Width),
        append(Left, Right, Terms),
        Formula = Split
    ).

width(Marked, Width) :-
    unshared(Marked, Table),
    (   Table = [Row|_]
    ->  elements(Row, Cells),
        length(Cells, Width)
    ;   Table = select(Variables, _, _)
    ->  width([Variables], Width)
    ;   Table = union(A, B)
    ->  ( width(A, Width) -> true ; width(B, Width) )
    ;   Table = product(A, B),
        width(A, Left),
        width(B, Right),
        Width is Left + Right
    ).

renamed(Marked, Witness) :-
    unshared(Marked, '$variable'(variable(_, _, Name))),
    witness(Name, Witness).

witness(Name, '$variable'(variable(_, int, Name))).

%!  substituted(+Variables, +Terms, +Given, -Result) is semidet.
%
%   Fails unless Variables are different variables. A subterm that has none of them
%   is kept. Either way, a shared subterm stays shared.

substituted(Variables, Terms, Given, Result) :-
    maplist(variable_entry, Variables, Entries),
    \+ ( append(_, [Entry|Later], Entries), member(Other, Later), same_term(Entry, Other) ),
    pairs_keys_values(Pairs, Entries, Terms),
    replaced(Pairs, Given, Result, Visited, []),
    maplist(restore, Visited).

variable_entry(Marked, Entry) :-
    unshared(Marked, '$variable'(Entry)).

%   During the walk, a shared term that has been visited holds '$replaced'(Term, Result).

replaced(Pairs, Marked, Result) -->
    (   { Marked = '$shared'('$replaced'(_, Known), _, _) }
    ->  { Result = Known }
    ;   { Marked = '$shared'(Term, _, _) }
    ->  replaced(Pairs, Term, New),
        { ( same_term(New, Term) -> Result = Marked ; shared(New, Result) ),
          setarg(1, Marked, '$replaced'(Term, Result))
        },
        [Marked]
    ;   { Marked = '$variable'(Entry) }
    ->  { member(Own-New, Pairs), same_term(Own, Entry) -> Result = New ; Result = Marked }
    ;   { compound(Marked) }
    ->  { compound_name_arguments(Marked, Name, Arguments) },
        foldl(replaced(Pairs), Arguments, Replaced),
        {   maplist(same_term, Arguments, Replaced)
        ->  Result = Marked
        ;   compound_name_arguments(Result, Name, Replaced)
        }
    ;   { Result = Marked }
    ).

restore(Marked) :-
    Marked = '$shared'('$replaced'(Term, _), _, _),
    setarg(1, Marked, Term).

%!  table_rows(+List, -Node, -Operands) is semidet.
%
%   As syntax/4, for a list of rows of one length.

table_rows(List, rows(Width, Constant, Symbolic), Operands) :-
    elements(List, Marked),
    maplist(elements, Marked, Rows),
    (   Rows = [First|_]
    ->  length(First, Width),
        Width > 0,
        maplist(same_length(First), Rows)
    ;   Width = none
    ),
    foldl(row, Rows, Constant-Symbolic-Operands, []-[]-[]).

row(Cells, Constant0-Symbolic0-Operands0, Constant-Symbolic-Operands) :-
    (   maplist(integer, Cells)
    ->  Row =.. [-|Cells],
        Constant0-Symbolic0-Operands0 = [Row|Constant]-Symbolic-Operands
    ;   Constant0-Symbolic0-Operands0 = Constant-[Ids|Symbolic]-[all(int, Cells, Ids)|Operands]
    ).

:- module(symidl_sorts,
          [ infer_sorts/2               % +Requests, +Variables
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(syntax).

/** <module> The sorts that equations pass from one variable to another

Translation gives a variable its sort where it first occurs. But `P = Q` does not say
whether its sides are integers or formulas, and a later part may. This pass reads a
whole formula first. It objects to nothing, and leaves that to the translation.
*/

%!  infer_sorts(+Requests, +Variables) is det.
%
%   Requests is a marked list of Sort-Term, and Variables are its marked variables.
%   Each of them gets the sort that some part of Requests shows, if any does.

infer_sorts(Requests, Variables) :-
    maplist(variable_sort, Variables, Sorts),
    findall(Sorts, maplist(request, Requests), [Sorts]).

variable_sort('$variable'(variable(_, Sort, _)), Sort).

request(Marked) :-
    unshared(Marked, Asked-Term),
    ( Asked == any -> shown_sort([Term], Sort) ; Sort = Asked ),
    visit(Sort, Term).

visit(Sort, Marked) :-
    (   variable_sort(Marked, Own)
    ->  ignore(Own = Sort)
    ;   Marked = '$shared'(Term, Own, Visited)
    ->  ignore(Own = Sort),
        ( var(Visited) -> Visited = true, visit(Sort, Term) ; true )
    ;   ( Marked = (A = B) ; Marked = (A \= B) )
    ->  shown_sort([A, B], Common),
        maplist(visit(Common), [A, B])
    ;   syntax(Sort, Marked, _, Operands)
    ->  maplist(operand, Operands)
    ;   true
    ).

operand(one(Sort, Term, _)) :-
    visit(Sort, Term).
operand(all(Sort, List, _)) :-
    ( elements(List, Terms) -> maplist(visit(Sort), Terms) ; true ).
operand(data(_, _)).

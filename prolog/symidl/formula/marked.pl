:- module(symidl_marked,
          [ shared/2,                   % +Marked, -Shared
            unshared/2,                 % +Marked, -Term
            elements/2                  % +Marked, -Terms
          ]).

/** <module> Reading marked terms

dictionary.pl puts marks on the variables and the shared subterms of a formula.
*/

%!  shared(+Marked, -Shared) is det.
%
%   Shared is translated once, however often it occurs.

shared(Marked, Shared) :-
    (   compound(Marked),
        Marked \= '$shared'(_, _, _),
        Marked \= '$variable'(_)
    ->  Shared = '$shared'(Marked, _, _)
    ;   Shared = Marked
    ).

%!  unshared(+Marked, ?Term) is semidet.

unshared(Marked, Term) :-
    (   Marked = '$shared'(Inner, _, _)
    ->  Term = Inner
    ;   Term = Marked
    ).

%!  elements(+Marked, -Terms) is semidet.
%
%   Fails if Marked is no list.

elements(Marked, Terms) :-
    unshared(Marked, List),
    (   List == []
    ->  Terms = []
    ;   List = [Term|Tail],
        Terms = [Term|Rest],
        elements(Tail, Rest)
    ).

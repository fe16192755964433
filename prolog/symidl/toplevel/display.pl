:- module(symidl_display,
          [ show_matrix/1,              % +Term
            show_watches/1              % +Term
          ]).
:- use_module(library(apply), [convlist/3, foldl/4, foldl/5, include/3, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, member/2, nth1/3, reverse/2, same_length/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../paper/paper').
:- use_module(legend, [label_text/2]).
:- use_module(mistakes, [mistake/1]).
:- use_module(names, [names_with_value/2, query_names/1, variable_labels/3]).
:- use_module(posted, [posted_together/2]).
:- use_module(posted_state).

/** <module> Printing the two matrices, as in the paper's Figure 1

The rows and columns are z and the integer variables of the term that is given,
in their order there. So a list picks part of a large matrix. A term that has
only Booleans stands for all the unbound integers that were posted with them.

Propagation binds a variable that has one value left, so an integer in the list
has a row too. A row is Title-at(Node, Offset), and stands for Node + Offset.
*/

:- meta_predicate show(+, 5).

%!  show_matrix(+Term) is det.
%
%   Prints the Floyd-Warshall matrix of a posted formula. The cell in row X and
%   column Y is the least known C with X - Y =< C, or `inf`.

show_matrix(Term) :-
    \+ \+ show(Term, distance_text).

distance_text(Posted, _, at(X, OffsetX), at(Y, OffsetY), Text) :-
    posted(network, Posted, Network),
    (   network_distance(Network, X, Y, Distance)
    ->  Text is Distance + OffsetX - OffsetY
    ;   Text = inf
    ).

%!  show_watches(+Term) is det.
%
%   Prints the watch matrix of a posted formula. A cell is Entailed-Disentailed,
%   two lists of C-Prop: once X - Y =< C is known, Prop becomes true if it is in
%   the first and false if it is in the second. Atoms that are decided are left
%   out, and a dot is an empty cell.

show_watches(Term) :-
    \+ \+ show(Term, watches_text).

watches_text(Posted, Named, at(X, OffsetX), at(Y, OffsetY), Text) :-
    posted(network, Posted, Network),
    network_watches(Network, X, Y, EntL-DisL),
    Shift is OffsetX - OffsetY,
    maplist(convlist(watch_text(Posted, Named, Shift)), [EntL, DisL], Lists),
    (   Lists == [[], []]
    ->  Text = '.'
    ;   format(atom(Text), "~w-~w", Lists)
    ).

watch_text(Posted, Named, Shift, C-Prop, Text) :-
    var(Prop),
    (   member(Name-bool(Own), Named),
        Own == Prop
    ->  true
    ;   posted(props, Posted, Newest),
        reverse(Newest, Lists),
        append(Lists, Props),
        once(( nth1(V, Props, Own), Own == Prop )),
        atom_concat(v, V, Name)
    ),
    Shifted is C + Shift,
    format(atom(Text), "~d-~w", [Shifted, Name]).

show(Term, CellText) :-
    wanted(Term, Wanted, []),
    (   posted_together(Term, Posted)
    ->  true
    ;   Wanted = [_|_],
        ground(Wanted)
    ->  empty_posted(Posted)
    ;   mistake(nothing_posted)
    ),
    posted(places, Posted, Newest),
    reverse(Newest, Places),
    named_places(Places, Named),
    pairs_keys_values(Places, Values, _),
    pairs_keys_values(Entries, Values, Named),
    foldl(heading(Wanted, Entries), Wanted, Found, [], _),
    append(Found, Chosen),
    (   Chosen == []
    ->  convlist(open_integer, Entries, Headings)
    ;   Headings = Chosen
    ),
    pairs_keys_values([z-at(0, 0)|Headings], Titles, Nodes),
    maplist(row(call(CellText, Posted, Named), Nodes), Titles, Nodes, Rows),
    print_table([[''|Titles]|Rows]).

%   wanted(+Term)// lists its variables, and the integers that stand in it as variables
%   would: alone, in a list or in a pair.

wanted(Term) -->
    (   { integer(Term) }
    ->  [Term]
    ;   { is_list(Term) }
    ->  foldl(wanted, Term)
    ;   { nonvar(Term), Term = Left-Right }
    ->  wanted(Left),
        wanted(Right)
    ;   term_variables(Term)
    ).

%   Named has Name-Place for each of Places. A variable that is bound gets a letter.

named_places(Places, Named) :-
    pairs_keys_values(Places, Values, Where),
    maplist(stand_in, Values, Variables),
    query_names(Bindings),
    variable_labels(Variables, Bindings, Labels),
    maplist(label_text, Labels, Names),
    pairs_keys_values(Named, Names, Where).

stand_in(Value, Variable) :-
    (   var(Value)
    ->  Variable = Value
    ;   true
    ).

%   heading(+Wanted, +Entries, +Item, -Headings, +Seen0, -Seen) gives Item's row, if it
%   has one. Equal integers take, in turn, the variables that have that value. If the
%   query has more or fewer such variables, their names cannot be told, and the title
%   is the integer.

heading(Wanted, Entries, Item, Headings, Seen, [Item|Seen]) :-
    include(==(Item), [Item|Seen], Occurrences),
    length(Occurrences, Turn),
    convlist(with_value(Item), Entries, Matches),
    (   var(Item)
    ->  ( Turn =:= 1, Matches = [Heading|_] -> Headings = [Heading] ; Headings = [] )
    ;   ( nth1(Turn, Matches, Letter-At) -> true ; Letter-At = Item-at(0, Item) ),
        names_with_value(Item, Names),
        include(==(Item), Wanted, Equal),
        (   Names == []
        ->  Title = Letter
        ;   same_length(Names, Equal)
        ->  nth1(Turn, Names, Title)
        ;   Title = Item
        ),
        Headings = [Title-At]
    ).

with_value(Item, Value-(Name-int(Node)), Name-at(Node, 0)) :-
    Value == Item.

open_integer(Entry, Heading) :-
    Entry = Value-_,
    var(Value),
    with_value(Value, Entry, Heading).

row(CellText, Nodes, Title, X, [Title|Cells]) :-
    maplist(call(CellText, X), Nodes, Cells).

print_table([First|Rows]) :-
    maplist(string_length, First, Widths0),
    foldl(maplist(wider), Rows, Widths0, Widths),
    forall(member(Row, [First|Rows]),
           ( maplist(print_cell, Widths, Row), nl )).

wider(Cell, Width0, Width) :-
    string_length(Cell, Length),
    Width is max(Width0, Length).

print_cell(Width, Cell) :-
    string_length(Cell, Length),
    Padding is Width + 2 - Length,
    format("~*c~w", [Padding, 0'\s, Cell]).

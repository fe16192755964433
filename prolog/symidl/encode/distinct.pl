:- module(symidl_distinct,
          [ encodable_distinct/5,       % +Graph, +Bounds, +Items, +Mode, +Node
            encode_distinct//4,         % +Encoder, +Items, +Mode, +Unless
            one_value//2,               % +Encoder, +Variable
            encode_clash//3             % +Encoder, +Items, +Unless
          ]).
:- use_module(library(apply), [convlist/3, foldl/4, foldl/5, foldl/6, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, max_list/2, member/2, min_list/2, nth1/3, numlist/3]).
:- use_module(library(ordsets), [ord_intersection/3]).
:- use_module(library(pairs),
              [group_pairs_by_key/2, pairs_keys/2, pairs_keys_values/3, pairs_values/2]).
:- use_module('../support/support').
:- use_module('../formula/formula').
:- use_module('../theories/theories').
:- use_module(encoder).
:- use_module(cardinality).
:- use_module(literals).
:- use_module(propagators).
:- use_module(distances).
:- use_module(equality).
:- use_module(equations).
:- set_prolog_flag(optimise, true).

/** <module> Distinct

There are five ways to say that terms differ, and the mode chooses among them.

  - _Pairs_: each two terms differ. This is mode `naive`.
  - _Values_: each value is taken at most once. It needs small domains, and has
    the clauses of Soh, Tamura, Banbara, Le Berre and Roussel's Scarab (Pragmatics
    of SAT 2013): if there are just N values for N terms then each is taken, and
    N terms do not fit in the N-1 least or greatest (pigeonhole).
  - Mode `matching` adds to those the theory theories/distinct/matching.pl.
    Over wider domains it is mode `bounds`.
  - Mode `bounds` is the propagator theories/distinct/hall.pl.
  - _Late pairs_ are those that a model breaks (theories/distinct/apart.pl).

Mode `auto` takes values where the terms compete for a few. Failing that it takes
bounds, if the terms compete or are computed by propagators. Otherwise it stays
within difference logic, with pairs for few terms and late pairs for many. The
paper's strategies have only pairs and values, whatever the mode.
*/

%   From so many terms on, a clause for each pair is too dear.

many_terms(32).

%   Values take less search than bounds, which past this no longer pays for their clauses.

most_terms_by_values(64).

%   Fixing N terms one by one moves N^2/2 bounds, so past this `auto` does not.

most_terms_by_bounds(200).

%!  encodable_distinct(+Graph, +Bounds, +Items, +Mode, +Node) is det.
%
%   Refuses Node if it must be encoded by clauses, and they are too many.

encodable_distinct(Graph, Bounds, Items, Mode, Node) :-
    length(Items, Count),
    (   Mode == naive
    ->  pairs_within_limit(Count, 4, Node)
    ;   graph(propagators, Graph, true)
    ->  true
    ;   maplist(bounded_item(Graph, Bounds), Items, Ranges),
        crowded(Ranges, Width)
    ->  EachPair is 16*Width // Count,
        pairs_within_limit(Count, EachPair, Node)
    ;   pairs_within_limit(Count, 4, Node)
    ).

widest(Lo-Hi, Width0, Width) :-
    Width is max(Width0, Hi - Lo + 1).

%   The ranges are narrow enough for the terms to compete for values.

crowded(Ranges, Width) :-
    maplist(is_small, Ranges),
    foldl(widest, Ranges, 1, Width),
    length(Ranges, Count),
    Width =< 4*Count.

bounded_item(Graph, Bounds, Variable-Offset, Range) :-
    bounded_range(Graph, Bounds, Variable, Lo, Hi),
    total_range([Lo-Hi, Offset-Offset], Range).

item_domain(Encoder, Anchor, Variable-Offset, Range) :-
    domain(Encoder, Variable, Anchor, Own),
    total_range([Own, Offset-Offset], Range).

%!  encode_distinct(+Encoder, +Items, +Mode, +Unless)// is det.

encode_distinct(Encoder, Items, naive, Unless) --> !,
    (   { too_many_values(Encoder, Items) }
    ->  all_apart(Encoder, Items, Unless)
    ;   each_pair(Items, items_differ(Encoder, Unless))
    ).
encode_distinct(Encoder, Items, Asked, Unless) -->
    { has_theories(Encoder) -> Mode = Asked ; Mode = auto },
    (   { Mode \== bounds,
          maplist(item_domain(Encoder, Anchor), Items, Ranges),
          (   Mode == matching
          ->  true
          ;   crowded(Ranges, _),
              suits_values(Encoder, Items)
          )
        }
    ->  each_value_once(Encoder, Anchor, Items, Ranges, Unless),
        pigeonhole(Encoder, Anchor, Items, Ranges, Unless),
        ( { Mode == matching } -> by_matching(Encoder, Anchor, Items, Ranges, Unless) ; [] )
    ;   { Mode \== auto ; suits_bounds(Encoder, Items) }
    ->  by_bounds(Encoder, Items, Unless)
    ;   (   { has_many(Encoder, Items) }
        ->  late_pairs(Encoder, Items, Unless)
        ;   encode_distinct(Encoder, Items, naive, Unless)
        ),
        (   { item_ranges(Encoder, Items, Ranges) }
        ->  pigeonhole(Encoder, 0, Items, Ranges, Unless)
        ;   []
        )
    ).

has_theories(Encoder) :-
    encoder(graph, Encoder, Graph),
    graph(propagators, Graph, true).

has_many(Encoder, Items) :-
    has_theories(Encoder),
    length(Items, Count),
    many_terms(Many),
    Count >= Many.

item_ranges(Encoder, Items, Ranges) :-
    encoder_bounds(Encoder, Graph, Bounds),
    maplist(bounded_item(Graph, Bounds), Items, Ranges).

is_computed(Encoder, Items) :-
    encoder(graph, Encoder, Graph),
    member(Term-_, Items),
    Term > 0,
    definition(Graph, Term, function(_, _)),
    !.
is_computed(Encoder, Items) :-
    defined_variables(Encoder, Defined),
    pairs_keys(Items, Terms),
    sort(Terms, Variables),
    ord_intersection(Variables, Defined, Computed),
    length(Items, Count),
    length(Computed, Many),
    2*Many > Count.

suits_values(Encoder, Items) :-
    (   has_theories(Encoder)
    ->  length(Items, Count),
        most_terms_by_values(Most),
        Count =< Most,
        \+ is_computed(Encoder, Items)
    ;   true
    ).

suits_bounds(Encoder, Items) :-
    has_theories(Encoder),
    length(Items, Count),
    most_terms_by_bounds(Most),
    Count =< Most,
    (   is_computed(Encoder, Items)
    ->  true
    ;   encoder_bounds(Encoder, Graph, Bounds),
        convlist(bounded_item(Graph, Bounds), Items, Ranges),
        some_compete(Ranges)
    ).

%   Enough of the ranges are crowded for pairs to take long over a pigeonhole.

some_compete(Ranges) :-
    maplist(width, Ranges, Widths),
    msort(Widths, Rising),
    nth1(Count, Rising, Width),
    Count >= 6,
    Width =< 2*Count,
    !.

width(Lo-Hi, Width) :-
    Width is Hi - Lo + 1.

%   The propagator is exact once its terms are fixed. Trying the values of a wide
%   domain could take for ever, so there late pairs have the last word.

by_bounds(Encoder, Items, Unless) -->
    bound_distances(Encoder, Items),
    (   { item_ranges(Encoder, Items, Ranges),
          length(Items, Count),
          foldl(widest, Ranges, 1, Width),
          Width =< 8*Count
        }
    ->  foldl(fixed_integer(Encoder), Items, Integers)
    ;   foldl(engine_integer(Encoder), Items, Integers),
        late_pairs(Encoder, Items, Unless)
    ),
    post_theory(Encoder, hall, Integers, Unless).

late_pairs(Encoder, Items, Unless) -->
    engine_items(Encoder, Items, EngineItems),
    post_theory(Encoder, apart, EngineItems, Unless).

%   The small-model bound must count the constants of atoms that come later.

engine_items(Encoder, Items, EngineItems) -->
    { pairs_keys_values(Items, Terms, Offsets),
      min_list(Offsets, Least),
      max_list(Offsets, Most),
      Constant is Most - Least + 1,
      note_constant(Encoder, Constant)
    },
    foldl(term_variable(Encoder), Terms, Variables),
    { pairs_keys_values(EngineItems, Variables, Offsets) }.

by_matching(Encoder, Anchor, Items, Ranges, Unless) -->
    { findall(Value, ( member(Lo-Hi, Ranges), between(Lo, Hi, Value) ), All),
      sort(All, Values)
    },
    foldl(matching_row(Encoder, Anchor, Values), Items, Ranges, Rows),
    post_theory(Encoder, matching, Rows, Unless).

matching_row(Encoder, Anchor, Values, Item, Lo-Hi, Row) -->
    { item_values(Encoder, Anchor, Item, Lo-Hi, Pairs, []),
      pairs_values(Pairs, Refs),
      once(nth1(First, Values, Lo)),
      Last is First + Hi - Lo,
      numlist(First, Last, Numbers)
    },
    watched_literals(Refs, Encoder, Literals),
    { pairs_keys_values(Row, Numbers, Literals) }.

post_theory(Encoder, Name, Spec, Unless) -->
    { theory_module(Name, Module) },
    post_propagator(Encoder, Module, Spec, Unless).

%   A clause for each pair and value would pass the limit.

too_many_values(Encoder, Items) :-
    convlist(small_domain(Encoder), Items, Ranges),
    foldl(widest, Ranges, 0, Width),
    length(Ranges, Count),
    limit(clauses, Limit),
    Width*Count*(Count - 1) // 2 > Limit.

small_domain(Encoder, Variable-_, Range) :-
    domain(Encoder, Variable, _, Range).

items_differ(Encoder, Unless, A, B) -->
    { items_equal(Encoder, A, B, [Equal], []),
      negation(Equal, Ref),
      encoder(graph, Encoder, Graph)
    },
    (   { Ref > 1,
          definition(Graph, Ref, eq(X, Y, C)),
          \+ is_value_test(Encoder, X, Y)
        }
    ->  encode_unequal(Encoder, X, Y, C, Unless)
    ;   any_of(Encoder, Unless, [Ref])
    ).

items_equal(Encoder, X-A, Y-B) -->
    { encoder(graph, Encoder, Graph),
      poll(Encoder),
      C is B - A,
      difference(Graph, eq, X, Y, C, Ref)
    },
    [Ref].

each_value_once(Encoder, Anchor, Items, Ranges, Unless) -->
    { foldl(item_values(Encoder, Anchor), Items, Ranges, Pairs, []),
      keysort(Pairs, Sorted),
      group_pairs_by_key(Sorted, ByValue),
      pairs_values(ByValue, Takers),
      length(Items, Count),
      length(Takers, Values)
    },
    (   { Values < Count }
    ->  emit_folded(Encoder, Unless)
    ;   foldl(at_most_one(Encoder, Unless), Takers),
        (   { Values =:= Count }
        ->  foldl(any_of(Encoder, Unless), Takers)
        ;   []
        )
    ).

item_values(Encoder, Anchor, Item, Lo-Hi) -->
    { numlist(Lo, Hi, Values) },
    foldl(item_value(Encoder, Anchor, Item), Values).

item_value(Encoder, Anchor, Item, Value) -->
    { items_equal(Encoder, Item, Anchor-Value, [Ref], []) },
    [Value-Ref].

at_most_one(Encoder, Unless, Refs) -->
    encode_at_most(Encoder, Refs, 1, auto, Unless).

any_of(Encoder, Unless, Refs) -->
    sufficient_all(Refs, Encoder, Literals),
    { append(Literals, Unless, Clause) },
    emit_folded(Encoder, Clause).

pigeonhole(Encoder, Anchor, Items, Ranges, Unless) -->
    { pairs_keys_values(Ranges, Los, His),
      min_list(Los, Lo),
      max_list(His, Hi),
      length(Items, Count),
      Low is Lo + Count - 2,
      High is Hi - Count + 1,
      encoder(graph, Encoder, Graph),
      maplist(item_at_most(Graph, Anchor, Low), Items, AreLow),
      negations(AreLow, NotLow),
      maplist(item_at_most(Graph, Anchor, High), Items, NotHigh)
    },
    any_of(Encoder, Unless, NotLow),
    any_of(Encoder, Unless, NotHigh).

item_at_most(Graph, Anchor, Bound, Variable-Offset, Ref) :-
    C is Bound - Offset,
    difference(Graph, le, Variable, Anchor, C, Ref).

%!  one_value(+Encoder, +Variable)// is det.
%
%   Says of a small domain's value literals that exactly one holds. The bounds
%   imply it, but this way a reason can be given in value literals alone.

one_value(Encoder, Variable) -->
    (   { domain(Encoder, Variable, 0, Range) }
    ->  { item_values(Encoder, 0, Variable-0, Range, Pairs, []),
          pairs_values(Pairs, Refs)
        },
        any_of(Encoder, [], Refs),
        at_most_one(Encoder, [], Refs)
    ;   []
    ).

%!  encode_clash(+Encoder, +Items, +Unless)// is det.
%
%   Two of Items are equal.

encode_clash(Encoder, Items, Unless) -->
    (   { has_many(Encoder, Items) }
    ->  engine_items(Encoder, Items, [First|Others]),
        { fresh_integer(Encoder, Witness) },
        meets(Encoder, Witness, First, Once),
        meets_twice(Others, Encoder, Witness, Once, Twice),
        { append(Twice, Unless, Clause) },
        emit_folded(Encoder, Clause)
    ;   { each_pair(Items, items_equal(Encoder), Refs, []) },
        any_of(Encoder, Unless, Refs)
    ).

%   Among many items, two equal a new variable. Before implies that an earlier
%   item does, and each of Twice that its own item does as well.

meets_twice([], _, _, _, []) -->
    [].
meets_twice([Item|Items], Encoder, Witness, Before, [Twice|Later]) -->
    meets(Encoder, Witness, Item, Here),
    { maplist(fresh_literal(Encoder), [Twice, SoFar]),
      negations([Twice, SoFar], [NotTwice, NotSoFar])
    },
    foldl(emit(Encoder), [[NotTwice, Here], [NotTwice, Before], [NotSoFar, Here, Before]]),
    meets_twice(Items, Encoder, Witness, SoFar, Later).

meets(Encoder, Witness, Variable-Offset, Equal) -->
    { fresh_literal(Encoder, Equal),
      negation(Equal, Unless),
      Negated is -Offset,
      note_constant(Encoder, Offset)
    },
    engine_atom(Encoder, Variable, Witness, Negated, Unless),
    engine_atom(Encoder, Witness, Variable, Offset, Unless).

engine_atom(Encoder, X, Y, C, Unless) -->
    { fresh_literal(Encoder, Literal),
      literal_variable(Literal, Variable)
    },
    [atom(Variable, X, Y, C)],
    emit(Encoder, [Unless, Literal]).

fresh_integer(Encoder, Variable) :-
    encoder(integers, Encoder, Last),
    Variable is Last + 1,
    set_encoder(integers, Encoder, Variable).

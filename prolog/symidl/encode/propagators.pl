:- module(symidl_propagators,
          [ encode_inequality//4,       % +Encoder, +Terms, +K, +Unless
            post_sum//5,                % +Encoder, +Terms, +Weights, +K, +Unless
            post_propagator//4,         % +Encoder, +Module, +Spec, +Unless
            guard_literals/3,           % +Encoder, +Unless, -Guard
            presence//3,                % +Encoder, +Ref, -Literal
            relaxed_objective//3,       % +Encoder, +Term-Sign, +Kind
            typed_arguments//3,         % +Arguments, +Encoder, -Typed
            engine_integer//3,          % +Encoder, +Item, -Integer
            engine_time//3,             % +Encoder, +Item, -Integer
            fixed_integer//3,           % +Encoder, +Item, -Integer
            watched_literals//3,        % +Refs, +Encoder, -Literals
            are_bounded/2               % +Encoder, +Items
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).
:- use_module('../formula/formula').
:- use_module('../support/support').
:- use_module('../theories/theories').
:- use_module(decode).
:- use_module(encoder).
:- use_module(literals).
:- use_module(order_encoding).
:- use_module(sum_plan).
:- set_prolog_flag(optimise, true).

/** <module> Constraints as propagators on the engine's bounds

A propagator's size does not depend on its numbers. The scope's selector is its
guard (cdcl/theory.pl), so it comes and goes with the scope.
*/

%   An order encoding keeps a sum within difference logic, which is decided
%   however wide the domains are. For unbounded variables that is worth much.

most_clauses_for_unbounded(20_000).

%!  encode_inequality(+Encoder, +Terms, +K, +Unless)// is det.
%
%   The sum of Terms is at most K: by its order encoding if that is small, or
%   if the engine has no propagators.

encode_inequality(Encoder, Terms, K, Unless) -->
    (   { suits_order_encoding(Encoder, Terms, K) }
    ->  encode_sum(Encoder, linear(Terms), K, Unless),
        relax_clauses(Encoder, Terms, K, Unless)
    ;   { encoder(graph, Encoder, Graph),
          split_terms(Terms, Graph, K, Room, Weights, Integers, [])
        },
        post_sum(Encoder, Integers, Weights, Room, Unless)
    ).

suits_order_encoding(Encoder, Terms, K) :-
    encoder_bounds(Encoder, Graph, Bounds),
    (   graph(propagators, Graph, false)
    ->  true
    ;   encoder(clause_budget, Encoder, EachTerm),
        EachTerm > 0,
        \+ ( member(Term-_, Terms), term_shape(Graph, Term, shape(_, Cases, sum)), Cases > 64 ),
        linear_plan(Graph, Bounds, Terms, K-K, Size-_),
        length(Terms, Count),
        (   are_bounded(Encoder, Terms)
        ->  Size =< EachTerm*Count
        ;   most_clauses_for_unbounded(Most),
            Size =< Most
        )
    ).

%   The simplex is told of an order-encoded sum too, if that needs no new variable.
%   Unlike a difference, a sum does not hold from another origin.

relax_clauses(Encoder, Terms, K, Unless) -->
    (   { encoder(graph, Encoder, Graph),
          graph(propagators, Graph, true),
          \+ encoder(bounds, Encoder, barred),
          \+ is_anchored(Encoder),
          maplist(known_product(Encoder), Terms, Products)
        }
    ->  relaxed_row(Encoder, clauses, Products, [], K, Unless)
    ;   []
    ).

known_product(Encoder, Term-Coefficient, Product) :-
    gate_slot(Encoder, Term, Slot),
    nonvar(Slot),
    ( Slot = tied(Variable, _) -> true ; Variable = Slot ),
    variable_view(Variable, View),
    signed_product(Coefficient, View, Product).

relaxed_row(Encoder, Keeper, Products, Weights, K, Unless) -->
    (   { guard_literals(Encoder, Unless, Guard) }
    ->  { theory_module(simplex, Module) },
        [constraint(Module, row(Keeper, Products, Weights, K, Guard))]
    ;   []
    ).

%!  relaxed_objective(+Encoder, +Signed, +Kind)// is det.
%
%   The simplex is to minimise Term times Sign, where Signed is Term-Sign.

relaxed_objective(Encoder, Term-Sign, Kind) -->
    (   { term_view(Encoder, Term, Sign, View) }
    ->  { theory_module(simplex, Module) },
        [constraint(Module, objective(View, Kind))]
    ;   []
    ).

%!  are_bounded(+Encoder, +Items) is semidet.
%
%   Each Term-_ of Items has a lower and an upper bound.

are_bounded(Encoder, Items) :-
    encoder_bounds(Encoder, Graph, Bounds),
    all_bounded(Items, Graph, Bounds).

all_bounded([], _, _).
all_bounded([Term-_|Items], Graph, Bounds) :-
    term_range(Graph, Bounds, Term, Lo-Hi),
    integer(Lo),
    integer(Hi),
    all_bounded(Items, Graph, Bounds).

%   A choice between two constants becomes Weight-Formula, and needs no variable.

split_terms([], _, K, K, []) -->
    [].
split_terms([Term-Coefficient|Terms], Graph, K0, K, Weights0) -->
    (   { definition(Graph, Term, choice(If, []+Then, []+Else, _)) }
    ->  { Weight is abs(Coefficient*(Then - Else)),
          K1 is K0 - min(Coefficient*Then, Coefficient*Else),
          ( Coefficient*(Then - Else) > 0 -> Costly = If ; negation(If, Costly) ),
          Weights0 = [Weight-Costly|Weights]
        }
    ;   { term_shape(Graph, Term, shape(_, _, sum)) }
    ->  { opaque_choice(Graph, Term, Opaque),
          scale_form(Coefficient, Opaque, Scaled+Constant),
          K1 is K0 - Constant,
          Weights0 = Weights
        },
        Scaled
    ;   { K1 = K0, Weights0 = Weights },
        [Term-Coefficient]
    ),
    split_terms(Terms, Graph, K1, K, Weights).

%!  post_sum(+Encoder, +Terms, +Weights, +K, +Unless)// is det.
%
%   The sum of Terms, and of each Weight-Formula whose formula holds, is at most K.

post_sum(Encoder, Uncollected, Weights, K, Unless) -->
    (   { conditions(Unless, Conditions) }
    ->  { collect_terms(Uncollected, Terms) },
        foldl(sum_term(Encoder), Terms, Products),
        { pairs_keys_values(Weights, Factors, Refs),
          negations(Refs, Negated)
        },
        sufficient_all(Negated, Encoder, Excuses),
        { maplist(weighted, Factors, Excuses, Weighted),
          negations(Conditions, Open),
          note_row(Encoder, Terms, Factors, K),
          theory_module(sum, Module)
        },
        [mention(Excuses), mention(Open)],
        post_propagator(Encoder, Module, sum(Products, Weighted, K, Conditions), []),
        (   { Terms == [], Conditions \== [], \+ ( member(Factor, Factors), Factor > 1 ) }
        ->  []                          % a conditional count says little to the simplex
        ;   relaxed_row(Encoder, propagator, Products, Weighted, K, Unless)
        )
    ;   []
    ).

%   Fails if one of Unless is the constant `true`.

conditions(Unless, Conditions) :-
    \+ memberchk(true, Unless),
    exclude(==(false), Unless, Open),
    sort(Open, Unique),
    negations(Unique, Conditions).

sum_term(Encoder, Term-Coefficient, Product) -->
    fixed_integer(Encoder, Term-0, View+0),
    { signed_product(Coefficient, View, Product) }.

weighted(Weight, Excuse, Weight*Literal) :-
    negation(Excuse, Literal).

note_row(Encoder, Terms, Factors, K) :-
    (   are_bounded(Encoder, Terms)
    ->  true
    ;   pairs_values(Terms, Coefficients),
        append([1, K|Factors], Coefficients, Numbers),
        foldl(add_magnitude, Numbers, 0, Norm),
        Bits is msb(Norm) + 1,
        note_growth(Encoder, Bits)
    ).

add_magnitude(Number, Sum0, Sum) :-
    Sum is Sum0 + abs(Number).

%!  post_propagator(+Encoder, +Module, +Spec, +Unless)// is det.
%
%   The theory Module keeps its constraint, unless one of Unless is true.

post_propagator(Encoder, Module, Spec, Unless) -->
    (   { guard_literals(Encoder, Unless, Guard) }
    ->  { negations(Guard, Open),
          note_constraint(Encoder)
        },
        ( { Open == [] } -> [] ; [mention(Open)] ),
        [theory(Module, Spec, Guard)]
    ;   []
    ).

%!  guard_literals(+Encoder, +Unless, -Guard) is semidet.
%
%   A constraint of the current group must hold when all of Guard are true.
%   Fails if it never must.

guard_literals(Encoder, Unless, Guard) :-
    conditions(Unless, Conditions),
    encoder(guard, Encoder, Off),
    negations(Off, Selectors),
    append(Selectors, Conditions, Guard).

%!  presence(+Encoder, +Ref, -Literal)// is det.
%
%   Literal is `true`, or says whether a task is present.

presence(Encoder, Ref, Literal) -->
    (   { truth(true, Ref) }
    ->  { Literal = true }
    ;   watched_literals([Ref], Encoder, [Literal])
    ).

%!  typed_arguments(+Arguments, +Encoder, -Typed)// is det.
%
%   Arguments are int(Item), ints(Items), bool(Ref), bools(Refs) or data(Term).
%   Typed has the engine's integers and literals in their places.

typed_arguments(Arguments, Encoder, Typed) -->
    foldl(typed_argument(Encoder), Arguments, Typed).

typed_argument(Encoder, Argument, Typed) -->
    typed(Argument, Encoder, Typed).

typed(int(Item), Encoder, int(Integer)) -->
    fixed_integer(Encoder, Item, Integer).
typed(ints(Items), Encoder, ints(Integers)) -->
    foldl(fixed_integer(Encoder), Items, Integers).
typed(bool(Ref), Encoder, bool(Literal)) -->
    watched_literals([Ref], Encoder, [Literal]).
typed(bools(Refs), Encoder, bools(Literals)) -->
    watched_literals(Refs, Encoder, Literals).
typed(data(Data), _, data(Data)) -->
    [].

%!  watched_literals(+Refs, +Encoder, -Literals)// is det.
%
%   Literals are equivalent to Refs, and a theory may rely on either value.

watched_literals(Refs, Encoder, Literals) -->
    engine_literals(Refs, Encoder, Literals),
    { negations(Literals, Negated) },
    [mention(Literals), mention(Negated)].

%!  engine_integer(+Encoder, +Item, -Integer)// is det.
%!  fixed_integer(+Encoder, +Item, -Integer)// is det.
%
%   Integer is View+Offset for the item Term-Offset. The second also has the
%   search fix it: declared variables in their order, and then the terms that
%   are defined by them.
%
%   @throws symidl_needs_bounds if the encoder's engine cannot have them.

engine_integer(Encoder, Item, Integer) -->
    { is_anchored(Encoder) -> throw(symidl_needs_bounds) ; true },
    engine_time(Encoder, Item, Integer).

%!  engine_time(+Encoder, +Item, -Integer)// is det.
%
%   As engine_integer//3, for a constraint that holds from any origin.

engine_time(Encoder, Term-Offset, View+Offset) -->
    { use_bounds(Encoder),
      note_constant(Encoder, Offset)
    },
    term_variable(Encoder, Term, Variable),
    { variable_view(Variable, View) }.

fixed_integer(Encoder, Item, View+Offset) -->
    engine_integer(Encoder, Item, View+Offset),
    { Item = Term-_,
      encoder(proxies, Encoder, Proxies),
      slot(Proxies, View, Proxy)
    },
    (   { Term =:= 0 ; nonvar(Proxy) }
    ->  []
    ;   { fresh_literal(Encoder, Literal),
          literal_variable(Literal, Proxy),
          encoder(graph, Encoder, Graph),
          ( definition(Graph, Term, int(_, _, _)) -> Rank = 0-Term ; Rank = 1-Term )
        },
        [branch(View, Proxy, Rank)]
    ).

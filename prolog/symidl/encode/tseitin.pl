:- module(symidl_tseitin,
          [ encode_entries//2,          % +Entries, +Encoder
            encode_assumptions//3,      % +Refs, +Encoder, -Literals
            definitions//1              % +Encoder
          ]).
:- use_module(library(apply), [foldl/4, foldl/5]).
:- use_module(library(lists), [reverse/2]).
:- use_module('../support/support').
:- use_module(encoder).
:- use_module('../formula/formula').
:- use_module(cardinality).
:- use_module(constraints).
:- use_module(distinct).
:- use_module(equality).
:- use_module(literals).
:- use_module(propagators).
:- use_module(sequencing).
:- use_module(table_constraints).
:- use_module(uninterpreted).
:- set_prolog_flag(optimise, true).

/** <module> From gates to clauses

Tseitin's transformation, with Plaisted and Greenbaum's refinement: a gate's
literal is tied to it only in the directions in which it is used. A gate that
has a single use gets no literal where it can be written out in place, so
nested conjunctions and disjunctions are flattened. Each gate is expanded a
bounded number of times, and the output is linear in the graph.

An encoding asks literals.pl for the literals of its inputs, which notes that
they are still to be defined. Only this file defines them, so no encoding has
to call back here.
*/

%!  encode_entries(+Entries, +Encoder)// is det.
%
%   The items for the entries of the encoder's current group.

encode_entries(Entries, Encoder) -->
    encode_machines(Entries, Encoder, Others),
    definitions(Encoder),
    { encoder(graph, Encoder, Graph),
      ( graph(propagators, Graph, true) -> implied_differences(Graph, Others, Refs) ; Refs = [] )
    },
    entries(Refs, Encoder),
    entries(Others, Encoder).

entries([], _) --> [].
entries([Entry|Entries], Encoder) -->
    (   { integer(Entry) }
    ->  require(Encoder, Entry, []),
        { encoder(graph, Encoder, Graph),
          common_equalities(Graph, Entry, Implied)
        },
        require_each(Implied, Encoder, [])
    ;   { Entry = lemma(Refs, Terms) }
    ->  foldl(place(Encoder), Terms, _),
        entries([clause(Refs)], Encoder)
    ;   { Entry = clause(Refs) }
    ->  sufficient_all(Refs, Encoder, Literals),
        emit_folded(Encoder, Literals)
    ;   { Entry = hint(Hint) },
        hint(Hint, Encoder)
    ),
    definitions(Encoder),
    entries(Entries, Encoder).

hint(priority(Ref, Weight), Encoder) -->
    engine_literals([Ref], Encoder, [Literal]),
    { literal_variable(Literal, Variable) },
    [priority(Variable, Weight)].
hint(phase(Ref), Encoder) -->
    engine_literals([Ref], Encoder, [Literal]),
    [phase(Literal)].
hint(order(Refs), Encoder) -->
    engine_literals(Refs, Encoder, Literals),
    [order(Literals)].

%!  encode_assumptions(+Refs, +Encoder, -Literals)// is det.
%
%   Each of Literals implies its formula in Refs, or is `true` or `false`.

encode_assumptions(Refs, Encoder, Literals) -->
    sufficient_all(Refs, Encoder, Literals),
    definitions(Encoder).

%!  definitions(+Encoder)// is det.
%
%   Defines the literals and terms that were handed out, and those that their
%   definitions use in turn.

definitions(Encoder) -->
    { encoder(undefined, Encoder, Newest) },
    (   { Newest == [] }
    ->  []
    ;   { set_encoder(undefined, Encoder, []),
          reverse(Newest, Undefined)
        },
        define_each(Undefined, Encoder)
    ).

define_each([], _) --> [].
define_each([First|Undefined], Encoder) -->
    define(First, Encoder),
    definitions(Encoder),
    define_each(Undefined, Encoder).

define(gate(Ref, Unless), Encoder) -->
    { encoder(graph, Encoder, Graph),
      definition(Graph, Ref, Definition)
    },
    expand(Definition, Ref, Encoder, [Unless]),
    (   { is_atomic(Definition, Encoder) }
    ->  { negation(Ref, Negated) },
        sufficient(Encoder, Negated, _)
    ;   []
    ).
define(term(Term), Encoder) -->
    { encoder(graph, Encoder, Graph),
      definition(Graph, Term, Definition)
    },
    (   { Definition = choice(If, Then, Else, _) }
    ->  define_choice(Encoder, Term, If, Then, Else)
    ;   { Definition = apply(_, _) }
    ->  encode_application(Encoder, Term, Definition)
    ;   { Definition = select(If, Then, Else) }
    ->  { same(Graph, Term, Then, IsThen),
          same(Graph, Term, Else, IsElse)
        },
        expand(ite(If, IsThen, IsElse), 0, Encoder, [])
    ;   { in_time(Encoder, function_formula(Graph, Term, Ref)) }
    ->  require(Encoder, Ref, []),
        state_range(Encoder, Term)
    ;   { Definition = function(times, Forms) },
        encode_product(Encoder, Term, Forms),
        state_range(Encoder, Term)
    ).

define_choice(Encoder, Term, If, Then, Else) -->
    { item_form(A-OffsetA, Then),
      item_form(B-OffsetB, Else),
      encoder(graph, Encoder, Graph)
    },
    (   { shares_equalities(Encoder) }
    ->  { difference(Graph, eq, Term, A, OffsetA, IsThen),
          difference(Graph, eq, Term, B, OffsetB, IsElse)
        },
        expand(ite(If, IsThen, IsElse), 0, Encoder, [])
    ;   equivalent(Encoder, If, Holds),
        { negation(Holds, Fails) },
        encode_equal(Encoder, Term, A, OffsetA, [Fails]),
        encode_equal(Encoder, Term, B, OffsetB, [Holds])
    ),
    (   { choice_extreme(Graph, Term, Extreme) }
    ->  foldl(beyond(Extreme, Encoder, Term), [A-OffsetA, B-OffsetB])
    ;   []
    ),
    ( { encoder(bounds, Encoder, used) } -> state_range(Encoder, Term) ; [] ).

%   A maximum is no less than either branch, whichever is chosen.

beyond(Extreme, Encoder, Term, Branch-Offset) -->
    { encoder(graph, Encoder, Graph),
      (   Extreme == min
      ->  difference(Graph, le, Term, Branch, Offset, Ref)
      ;   Gap is -Offset,
          difference(Graph, le, Branch, Term, Gap, Ref)
      )
    },
    require(Encoder, Ref, []).

state_range(Encoder, Term) -->
    { encoder_bounds(Encoder, Graph, Bounds),
      term_range(Graph, Bounds, Term, Lo-Hi),
      range_atoms(Graph, Term, Lo, Hi, Refs)
    },
    require_each(Refs, Encoder, []).

%   require(+Encoder, +Ref, +Unless)//
%
%   Clauses that make Ref hold, unless one of the literals Unless does.

require(Encoder, Ref, Unless) -->
    (   { truth(Value, Ref) }
    ->  emit_folded(Encoder, [Value|Unless])
    ;   { encoder(graph, Encoder, Graph),
          definition(Graph, Ref, Definition)
        },
        (   { is_atomic(Definition, Encoder) }
        ->  sufficient(Encoder, Ref, Literal),
            emit_folded(Encoder, [Literal|Unless])
        ;   expand(Definition, Ref, Encoder, Unless)
        )
    ).

is_atomic(bool(_), _).
is_atomic(le(_, _, _), _).
is_atomic(eq(X, Y, _), Encoder) :-
    ( shares_equalities(Encoder) -> true ; is_value_test(Encoder, X, Y) ).
is_atomic(apply(_, _), _).
is_atomic(same(_, _), _).
is_atomic(axiom(_, _, _), _).

expand(and(Refs), Ref, Encoder, Unless) -->
    (   { positive(Ref) }
    ->  require_each(Refs, Encoder, Unless)
    ;   disjuncts(Refs, Encoder, Literals, Unless),
        emit_folded(Encoder, Literals)
    ).
expand(iff(A, B), Ref, Encoder, Unless) -->
    equivalent(Encoder, A, Left),
    equivalent(Encoder, B, Literal),
    { signed_like(Ref, Literal, Right),
      negations([Left, Right], [NotLeft, NotRight])
    },
    emit_folded(Encoder, [NotLeft, Right|Unless]),
    emit_folded(Encoder, [Left, NotRight|Unless]).
expand(ite(If, A, B), Ref, Encoder, Unless) -->
    equivalent(Encoder, If, Holds),
    { negation(Holds, Fails),
      signed_like(Ref, A, Then),
      signed_like(Ref, B, Else)
    },
    require_input(Encoder, Then, [Fails|Unless]),
    require_input(Encoder, Else, [Holds|Unless]).
expand(eq(X, Y, C), Ref, Encoder, Unless) -->
    (   { C =:= 0, is_deferred(Encoder, X, Y) }
    ->  { unsigned(Ref, Gate) },
        encode_equality(Encoder, Gate, int(X-0), int(Y-0), true)
    ;   { positive(Ref) }
    ->  encode_equal(Encoder, X, Y, C, Unless),
        (   { shares_equalities(Encoder) }
        ->  encode_equality(Encoder, Ref, int(X-0), int(Y-C), false)
        ;   []
        )
    ;   encode_unequal(Encoder, X, Y, C, Unless)
    ).
expand(linear(Terms, K), Ref, Encoder, Unless) -->
    (   { positive(Ref) }
    ->  encode_inequality(Encoder, Terms, K, Unless)
    ;   { scale_terms(Terms, -1, Negated),
          Below is -K - 1
        },
        encode_inequality(Encoder, Negated, Below, Unless)
    ).
expand(at_most(Refs, K, Encoding), Ref, Encoder, Unless) -->
    (   { positive(Ref) }
    ->  encode_at_most(Encoder, Refs, K, Encoding, Unless)
    ;   encode_more_than(Encoder, Refs, K, Encoding, Unless)
    ).
expand(distinct(Items, Mode), Ref, Encoder, Unless) -->
    (   { positive(Ref) }
    ->  encode_distinct(Encoder, Items, Mode, Unless)
    ;   encode_clash(Encoder, Items, Unless)
    ).
expand(cumulative(Tasks, Capacity), Ref, Encoder, Unless) -->
    (   { positive(Ref) }
    ->  encode_cumulative(Encoder, Tasks, Capacity, Unless)
    ;   { encoder(graph, Encoder, Graph),
          in_time(Encoder, overload(Graph, Tasks, Capacity, Overload))
        },
        require(Encoder, Overload, Unless)
    ).
expand(no_overlap(Tasks, Setup), Ref, Encoder, Unless) -->
    (   { positive(Ref) }
    ->  encode_no_overlap(Encoder, Tasks, Setup, Unless)
    ;   { encoder(graph, Encoder, Graph),
          in_time(Encoder, pairwise_apart(Graph, Tasks, Setup, Apart)),
          negation(Apart, Overlap)
        },
        require(Encoder, Overlap, Unless)
    ).
expand(member(Items, Stored), Ref, Encoder, Unless) -->
    encode_member(Encoder, Ref, Items, Stored, Unless).
expand(exists(_, _, _, _), Ref, Encoder, Unless) -->
    { exists_conjuncts(Encoder, Ref, Refs) },
    foldl(require_unless(Encoder, Unless), Refs).
expand(apply(Symbol, Arguments), Ref, Encoder, _) -->
    ( { positive(Ref) } -> encode_application(Encoder, Ref, apply(Symbol, Arguments)) ; [] ).
expand(same(X, Y), Ref, Encoder, _) -->
    ( { positive(Ref) } -> encode_equality(Encoder, Ref, element(X), element(Y), false) ; [] ).
expand(different(Elements), Ref, Encoder, Unless) -->
    (   { positive(Ref) }
    ->  encode_different(Encoder, Elements, Unless)
    ;   { encoder(graph, Encoder, Graph),
          in_time(Encoder, pairwise_different(Graph, Elements, Different)),
          negation(Different, Clash)
        },
        require(Encoder, Clash, Unless)
    ).
expand(axiom(_, _, Parameters), Ref, Encoder, _) -->
    ( { positive(Ref) } -> encode_axiom(Encoder, Ref, Parameters) ; [] ).
expand(theory(Module, Refs, Data), _, Encoder, []) -->
    encode_own(Encoder, theory(Module, Refs, Data)).
expand(constraint(Module, Arguments), _, Encoder, []) -->
    encode_own(Encoder, constraint(Module, Arguments)).

require_unless(Encoder, Unless, Ref) -->
    require(Encoder, Ref, Unless).

require_each([], _, _) --> [].
require_each([Ref|Refs], Encoder, Unless) -->
    require_input(Encoder, Ref, Unless),
    require_each(Refs, Encoder, Unless).

%   Unless is copied into every clause below, so it is kept short.

require_input(Encoder, Ref, Unless) -->
    (   { Unless \= [_, _, _|_],
          used_once(Encoder, Ref, _)
        }
    ->  require(Encoder, Ref, Unless)
    ;   sufficient(Encoder, Ref, Literal),
        emit_folded(Encoder, [Literal|Unless])
    ).

used_once(Encoder, Ref, Definition) :-
    encoder(graph, Encoder, Graph),
    gate_of(Graph, Ref, Gate),
    gate(uses, Gate, 1),
    gate(definition, Gate, Definition).

%   Literals-Tail says that one of Refs is false.

disjuncts([], _, Tail, Tail) --> [].
disjuncts([Ref|Refs], Encoder, Literals, Tail) -->
    (   { positive(Ref),
          used_once(Encoder, Ref, Definition),
          as_conjunction(Definition, Encoder, Inputs)
        }
    ->  disjuncts(Inputs, Encoder, Literals, Rest)
    ;   { negation(Ref, Negated),
          Literals = [Literal|Rest]
        },
        sufficient(Encoder, Negated, Literal)
    ),
    disjuncts(Refs, Encoder, Rest, Tail).

as_conjunction(and(Refs), _, Refs).
as_conjunction(eq(X, Y, C), Encoder, Refs) :-
    \+ shares_equalities(Encoder),
    equality_atoms(Encoder, X, Y, C, Refs).

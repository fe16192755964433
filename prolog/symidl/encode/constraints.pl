:- module(symidl_constraints,
          [ encode_cumulative//4,       % +Encoder, +Tasks, +Capacity, +Unless
            encode_product//3,          % +Encoder, +Term, +Forms
            encode_own//2,              % +Encoder, +Definition
            is_own/1                    % +Definition
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../formula/formula').
:- use_module('../support/support').
:- use_module('../theories/theories').
:- use_module(encoder).
:- use_module(propagators).
:- set_prolog_flag(optimise, true).

/** <module> Gates that only a theory can keep
*/

%!  encode_cumulative(+Encoder, +Tasks, +Capacity, +Unless)// is det.

encode_cumulative(Encoder, Tasks, Capacity, Unless) -->
    foldl(engine_task(Encoder), Tasks, EngineTasks),
    fixed_integer(Encoder, Capacity, Limit),
    { foldl(sizes, Tasks, Sizes, [Capacity]),
      note_sizes(Encoder, Sizes),
      theory_module(cumulative, Module)
    },
    post_propagator(Encoder, Module, cumulative(EngineTasks, Limit), Unless).

engine_task(Encoder, task(Start, Duration, Demand, Present), task(S, D, R, Literal)) -->
    foldl(fixed_integer(Encoder), [Start, Duration, Demand], [S, D, R]),
    presence(Encoder, Present, Literal).

sizes(task(_, Duration, Demand, _)) -->
    [Duration, Demand].

%   With open sizes it is still a choice among linear rows, which add up at most all the
%   sizes and two starts. No more of them are independent than they have terms.

note_sizes(Encoder, Sizes) :-
    (   are_bounded(Encoder, Sizes)
    ->  true
    ;   length(Sizes, Count),
        encoder(largest, Encoder, Largest),
        Bits is 2*Count*(msb((Count + 2)*(Largest + 1)) + 1),
        note_growth(Encoder, Bits)
    ).

%!  encode_product(+Encoder, +Term, +Forms)// is det.

encode_product(Encoder, Term, Forms) -->
    { maplist(item_form, [A, B], Forms),
      note_factors(Encoder, A, B),
      theory_module(product, Module)
    },
    typed_arguments([int(A), int(B), int(Term-0)], Encoder, Arguments),
    post_propagator(Encoder, Module, Arguments, []).

%   With one factor fixed, a product is a linear row.

note_factors(Encoder, A, B) :-
    encoder_bounds(Encoder, Graph, Bounds),
    (   are_bounded(Encoder, [A, B])
    ->  true
    ;   member(Factor-(_-Offset), [A-B, B-A]),
        item_form(Factor, Form),
        form_range(Graph, Bounds, Form, Lo-Hi),
        integer(Lo),
        integer(Hi)
    ->  Furthest is max(abs(Lo), abs(Hi)),
        note_constant(Encoder, Furthest),
        Bits is msb((Furthest + 1)*(abs(Offset) + 1)) + 1,
        note_growth(Encoder, Bits)
    ;   note_growth(Encoder, none)
    ).

%!  is_own(+Definition) is semidet.
%
%   It is a user's theory, which can only be a top-level conjunct.

is_own(theory(_, _, _)).
is_own(constraint(_, _)).

%!  encode_own(+Encoder, +Definition)// is det.

encode_own(Encoder, theory(Module, Refs, Data)) -->
    watched_literals(Refs, Encoder, Literals),
    post_propagator(Encoder, Module, spec(Literals, Data), []).
encode_own(Encoder, constraint(Module, Arguments)) -->
    typed_arguments(Arguments, Encoder, Typed),
    { foldl(argument_items, Arguments, Items, []),
      linear_if_bounded(Encoder, Items)
    },
    post_propagator(Encoder, Module, Typed, []).

argument_items(Argument) -->
    (   { Argument = int(Item) }
    ->  [Item]
    ;   { Argument = ints(Items) }
    ->  Items
    ;   []
    ).

linear_if_bounded(Encoder, Items) :-
    (   are_bounded(Encoder, Items)
    ->  true
    ;   note_growth(Encoder, none)
    ).

:- module(symidl_portable,
          [ portable_model/3,           % +Model, +Gates, -Portable
            adopt_model/2,              % +Portable, +Graph
            pinning_parts/3             % +Encoder, +Values, -Parts
          ]).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module('../formula/formula').
:- use_module('../support/support').
:- use_module(encoder).
:- set_prolog_flag(optimise, true).

/** <module> Models that travel between solvers

A model holds its encoder, and so the whole problem. To another thread goes a model
with an encoder that has only what reading it needs. From another machine come only
the values of the variables, of which the engine must make a model again.
*/

%!  portable_model(+Model, +Gates, -Portable) is det.
%!  adopt_model(+Portable, +Graph) is det.
%
%   Once adopted, Portable reads as Model does in any Graph that has the same first
%   Gates gates.

portable_model(model(Encoder, Booleans, Integers, Functions), Gates,
               model(Hollow, Booleans, Integers, Functions)) :-
    encoder(origin, Encoder, Origin),
    empty_encoder(none, Origin, [], Hollow),
    maplist(copy_field(Encoder, Hollow), [integers, bounds, applications]),
    Last is 2*Gates,
    copy_slots(Last, Encoder, Hollow).

copy_field(From, To, Field) :-
    encoder(Field, From, Value),
    set_encoder(Field, To, Value).

copy_slots(Ref, From, To) :-
    (   Ref < 0
    ->  true
    ;   gate_slot(From, Ref, Slot),
        (   var(Slot)
        ->  true
        ;   ( compound(Slot) -> arg(1, Slot, Number) ; Number = Slot ),
            gate_slot(To, Ref, Number)
        ),
        Previous is Ref - 2,
        copy_slots(Previous, From, To)
    ).

adopt_model(model(Hollow, _, _, _), Graph) :-
    set_encoder(graph, Hollow, Graph).

%!  pinning_parts(+Encoder, +Values, -Parts) is det.
%
%   Values has Ref-Value for the gates of variables. Parts narrow a search to them, as
%   narrowing_literals/3 describes. An engine with no bounds is given its atoms' truth.

pinning_parts(Encoder, Values, Parts) :-
    list_to_assoc([0-0|Values], Known),
    encoder(origin, Encoder, origin(Anchor, _)),
    ( get_assoc(Anchor, Known, Zero) -> true ; Zero = 0 ),
    foldl(pinned_variable(Zero), Values, Parts, Atoms),
    (   encoder(bounds, Encoder, used)
    ->  Atoms = []
    ;   encoder(graph, Encoder, Graph),
        encoder(encoded, Encoder, Encoded),
        foldl(pinned_atom(Graph, Known), Encoded, Atoms, [])
    ).

pinned_variable(Zero, Ref-Value) -->
    (   { integer(Value) }
    ->  { Position is Value - Zero },
        [range(Ref, Position, Position)]
    ;   pinned_formula(Value, Ref)
    ).

pinned_atom(Graph, Known, Ref-_) -->
    (   { definition(Graph, Ref, le(X, Y, C)),
          get_assoc(X, Known, Left),
          get_assoc(Y, Known, Right)
        }
    ->  { Left - Right =< C -> Truth = true ; Truth = false },
        pinned_formula(Truth, Ref)
    ;   []
    ).

pinned_formula(true, Ref) -->
    [Ref].
pinned_formula(false, Ref) -->
    { negation(Ref, Negated) },
    [Negated].

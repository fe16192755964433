:- module(symidl_variables,
          [ allocate_atom//6,           % +Encoder, +Ref, +X, +Y, +C, -Slot
            engine_variable//3,         % +Encoder, +Ref, -Index
            integer_variable//3,        % +Encoder, +Term, -Slot
            facts//1,                   % +Literals
            tie//2                      % +Encoder, +Term
          ]).
:- use_module('../literal', [negation/2, literal_variable/2]).
:- use_module(bounds).
:- use_module(encoder).
:- use_module(graph).
:- use_module(group).
:- use_module(linear, [item_form/2]).
:- use_module(clauses).
:- use_module(equality).
:- set_prolog_flag(optimise, true).

/** <module> An engine's integer variables and difference atoms

An integer term gets an engine variable when an atom first mentions it. Its
slot in the encoder holds that variable, or for an if-then-else term
tied(Variable, Group), where Group has the clauses that give it its value.
*/

%!  allocate_atom(+Encoder, +Ref, +X, +Y, +C, -Slot)// is det.
%
%   Fills the Slot of the gate Ref, which is X - Y =< C.

allocate_atom(Encoder, Ref, X, Y, C, Slot) -->
    integer_variable(Encoder, Y, Right),
    integer_variable(Encoder, X, Left),
    (   { nonvar(Slot) }                % it is a declared bound
    ->  []
    ;   new_atom(Encoder, Ref, Left, Right, C, Slot)
    ).

new_atom(Encoder, Ref, Left, Right, C, Slot) -->
    { gate_literal(Encoder, Ref, Literal),
      literal_variable(Literal, Variable),
      (   integer(Left),
          integer(Right)
      ->  Slot = Literal,
          X-Y = Left-Right
      ;   Slot = defined(Literal, none, none),
          untied(Left, X),
          untied(Right, Y)
      ),
      note_constant(Encoder, C)
    },
    [atom(Variable, X, Y, C)].

untied(Slot, Variable) :-
    (   Slot = tied(Variable, _)
    ->  true
    ;   Variable = Slot
    ).

%!  engine_variable(+Encoder, +Ref, -Index)// is det.
%
%   Index is the number of an integer variable, or the literal of a Boolean.

engine_variable(Encoder, Ref, Index) -->
    (   { encoder(graph, Encoder, Graph),
          definition(Graph, Ref, bool(_))
        }
    ->  sufficient(Encoder, Ref, Index)
    ;   integer_variable(Encoder, Ref, Index)
    ).

%!  integer_variable(+Encoder, +Term, -Slot)// is det.
%
%   Declared bounds hold in every scope, so they have no guard.

integer_variable(Encoder, Term, Slot) -->
    { gate_slot(Encoder, Term, Slot) },
    (   { nonvar(Slot) }
    ->  []
    ;   { encoder(integers, Encoder, Last),
          Variable is Last + 1,
          set_encoder(integers, Encoder, Variable),
          encoder(graph, Encoder, Graph)
        },
        (   { Term =:= 0 }
        ->  { Slot = Variable }
        ;   { definition(Graph, Term, int(_, Lo, Hi)) }
        ->  { Slot = Variable,
              range_atoms(Graph, Term, Lo, Hi, Refs)
            },
            sufficient_all(Refs, Encoder, Literals),
            facts(Literals)
        ;   { Slot = tied(Variable, none) }
        )
    ).

%!  facts(+Literals)// is det.
%
%   Unit clauses with no guard.

facts([]) --> [].
facts([Literal|Literals]) -->
    [clause([Literal])],
    facts(Literals).

%!  tie(+Encoder, +Term)// is det.
%
%   An if-then-else term in an atom is a variable equal to the chosen branch.

tie(Encoder, Term) -->
    (   { gate_slot(Encoder, Term, Slot),
          Slot = tied(_, Earlier),
          \+ alive(Earlier)
        }
    ->  { encoder(group, Encoder, Group),
          setarg(2, Slot, Group),
          encoder(graph, Encoder, Graph),
          definition(Graph, Term, choice(If, Then, Else, _)),
          item_form(A-OffsetA, Then),
          item_form(B-OffsetB, Else)
        },
        equivalent(Encoder, If, Holds),
        { negation(Holds, Fails) },
        encode_equal(Encoder, Term, A, OffsetA, [Fails]),
        encode_equal(Encoder, Term, B, OffsetB, [Holds])
    ;   []
    ).

:- module(symidl_encoder,
          [ empty_encoder/4,            % +Graph, +Origin, +Options, -Encoder
            encoder/3, set_encoder/3,
            enter_group/3,              % +Encoder, +Group, +Guard
            encoder_bounds/3,           % +Encoder, -Graph, -Bounds
            encoder_size/2,             % +Encoder, -Size
            totals/2,                   % +Encoder, -Item
            gate_slot/3,                % +Encoder, +Ref, -Slot
            fresh_literal/2,            % +Encoder, -Literal
            gate_literal/3,             % +Encoder, +Ref, -Literal
            note_constraint/1,          % +Encoder
            note_growth/2,              % +Encoder, +Bits
            is_anchored/1,              % +Encoder
            use_bounds/1,               % +Encoder
            note_constant/2,            % +Encoder, +Constant
            opposite_literal/2,         % +Literal, -Opposite
            poll/1,                     % +Encoder
            in_time/2,                  % +Encoder, :Goal
            emit//2,                    % +Encoder, +Literals
            emit_folded//2              % +Encoder, +Literals
          ]).
:- use_module(library(lists), [append/3]).
:- use_module('../support/support').
:- use_module('../formula/formula').
:- set_prolog_flag(optimise, true).

/** <module> The state of clause generation

An encoder knows what one engine has been told. Only gates that are needed get
engine variables, so a new encoder sheds all that is dead.

Every clause, definitions included, carries the guard of the current group.
That is why an encoding may rely on the group's bounds: it goes when they go.
Where an encoding meets a constant, its literal is `true` or `false`.
*/

%!  encoder(+Field, +Encoder, -Value) is det.
%!  set_encoder(+Field, +Encoder, +Value) is det.

:- record(encoder,
          [ graph,
            origin,                     % see origin.pl
            slots,                      % an array by gate (see literals.pl)
            undefined,                  % what tseitin.pl has still to define
            booleans, integers, clauses,   % how many the engine has
            encoded,                    % Ref-Literal for each gate that has a literal
            largest,                    % the greatest magnitude of an atom's constant
            growth,                     % see note_growth/2
            bounds,                     % whether it has bounds: `used`, `unused` or `barred`
            clause_budget,              % for each term of a sum, to order-encode it
            machines,                   % whether to recognise them (see sequencing.pl)
            proxies,                    % an array by view (see propagators.pl)
            sums,                       % a table of encoded sums (see order_encoding.pl)
            applications, axioms,       % those encoded so far (see uninterpreted.pl)
            group,                      % the one being encoded
            guard,                      % [] or the negation of its selector in a list
            deadline
          ]).

%!  empty_encoder(+Graph, +Origin, +Options, -Encoder) is det.

empty_encoder(Graph, Origin, Options, Encoder) :-
    new_array(Slots),
    new_array(Proxies),
    new_table(Sums),
    Origin = origin(Anchor, _),
    option_value(order_encoding, Options, Budget),
    new_encoder([ graph-Graph, origin-Origin, slots-Slots, undefined-[], booleans-0, integers-0,
                  clauses-0, encoded-[], largest-0, growth-0, bounds-unused, clause_budget-Budget,
                  machines-false, proxies-Proxies, sums-Sums, applications-[], axioms-[],
                  group-none, guard-[], deadline-none
                ], Encoder),
    gate_slot(Encoder, Anchor, 0).

%!  enter_group(+Encoder, +Group, +Guard) is det.

enter_group(Encoder, Group, Guard) :-
    set_encoder(group, Encoder, Group),
    set_encoder(guard, Encoder, Guard).

%!  encoder_bounds(+Encoder, -Graph, -Bounds) is det.

encoder_bounds(Encoder, Graph, Bounds) :-
    encoder(graph, Encoder, Graph),
    encoder(group, Encoder, Group),
    group(bounds, Group, Bounds).

%!  encoder_size(+Encoder, -Size) is det.
%
%   Size measures the burden on the engine: its variables and clauses.

encoder_size(Encoder, Size) :-
    totals(Encoder, variables(Booleans, Integers)),
    encoder(clauses, Encoder, Clauses),
    Size is Booleans + Integers + Clauses.

%!  totals(+Encoder, -Item) is det.

totals(Encoder, variables(Booleans, Integers)) :-
    encoder(booleans, Encoder, Booleans),
    encoder(integers, Encoder, Integers).

%!  gate_slot(+Encoder, +Ref, -Slot) is det.
%
%   The integer term 0 has a slot too.

gate_slot(Encoder, Ref, Slot) :-
    encoder(slots, Encoder, Slots),
    Index is (Ref >> 1) + 1,
    slot(Slots, Index, Slot).

%!  fresh_literal(+Encoder, -Literal) is det.

fresh_literal(Encoder, Literal) :-
    encoder(booleans, Encoder, Last),
    Variable is Last + 1,
    set_encoder(booleans, Encoder, Variable),
    Literal is 2*Variable,
    (   Variable /\ 255 =:= 0
    ->  poll(Encoder)
    ;   true
    ).

%!  gate_literal(+Encoder, +Ref, -Literal) is det.
%
%   Literal is fresh, and is recorded as standing for the positive Ref.

gate_literal(Encoder, Ref, Literal) :-
    fresh_literal(Encoder, Literal),
    encoder(encoded, Encoder, Encoded),
    set_encoder(encoded, Encoder, [Ref-Literal|Encoded]).

%!  note_constant(+Encoder, +Constant) is det.
%
%   The problem has an atom with this Constant.

note_constant(Encoder, Constant) :-
    encoder(largest, Encoder, Largest),
    (   abs(Constant) > Largest
    ->  Larger is abs(Constant),
        set_encoder(largest, Encoder, Larger)
    ;   true
    ).

%!  note_constraint(+Encoder) is det.
%
%   The engine has one more propagator, which weighs as much as a few clauses.

note_constraint(Encoder) :-
    encoder(clauses, Encoder, Last),
    Count is Last + 8,
    set_encoder(clauses, Encoder, Count),
    poll(Encoder).

%!  note_growth(+Encoder, +Bits) is det.
%
%   A constraint on unbounded terms can make the least solution longer by so many
%   Bits than differences alone would. Bits is `none` if there is no telling.

note_growth(Encoder, Bits) :-
    encoder(growth, Encoder, Before),
    ( ( Before == none ; Bits == none ) -> After = none ; After is Before + Bits ),
    set_encoder(growth, Encoder, After).

%!  is_anchored(+Encoder) is semidet.
%
%   The engine measures its integers from a variable (origin.pl).

is_anchored(Encoder) :-
    encoder(origin, Encoder, origin(Anchor, _)),
    Anchor > 0.

%!  use_bounds(+Encoder) is det.
%
%   @throws symidl_needs_bounds if the engine was made for difference logic alone.

use_bounds(Encoder) :-
    encoder(bounds, Encoder, Use),
    (   Use == used
    ->  true
    ;   Use == unused
    ->  set_encoder(bounds, Encoder, used)
    ;   throw(symidl_needs_bounds)
    ).

%!  opposite_literal(+Literal, -Opposite) is det.
%
%   Negates a literal that may be `true` or `false`.

opposite_literal(true, false) :- !.
opposite_literal(false, true) :- !.
opposite_literal(Literal, Opposite) :-
    negation(Literal, Opposite).

%!  poll(+Encoder) is det.
%
%   @throws symidl_timeout once the deadline has passed.

poll(Encoder) :-
    encoder(deadline, Encoder, Deadline),
    check_deadline(Deadline).

%!  in_time(+Encoder, :Goal) is semidet.
%
%   Goal writes a constraint out in gates, which formula/ does without polling.
%
%   @throws symidl_timeout

:- meta_predicate in_time(+, 0).

in_time(Encoder, Goal) :-
    encoder(deadline, Encoder, Deadline),
    within_deadline(Deadline, Goal).

%!  emit(+Encoder, +Literals)// is det.
%
%   A clause of the current group.

emit(Encoder, Literals) -->
    { encoder(guard, Encoder, Guard),
      (   Guard == []
      ->  Clause = Literals
      ;   append(Literals, Guard, Clause)
      ),
      encoder(clauses, Encoder, Last),
      Count is Last + 1,
      set_encoder(clauses, Encoder, Count),
      (   Count /\ 255 =:= 0
      ->  poll(Encoder)
      ;   true
      )
    },
    [clause(Clause)].

%!  emit_folded(+Encoder, +Literals)// is det.
%
%   As emit//2, for Literals that may repeat or be `true` or `false`.

emit_folded(Encoder, Literals) -->
    (   { sort(Literals, Sorted),
          open_literals(Sorted, 0, Open)
        }
    ->  emit(Encoder, Open)
    ;   []
    ).

%   Fails for a clause that always holds. Numbers sort before atoms.

open_literals([], _, []).
open_literals([Literal|Literals], Previous, Open) :-
    (   integer(Literal)
    ->  Literal xor Previous =\= 1,
        Open = [Literal|Rest],
        open_literals(Literals, Literal, Rest)
    ;   Literal == false,
        open_literals(Literals, Previous, Open)
    ).

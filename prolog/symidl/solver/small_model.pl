:- module(symidl_small_model,
          [ small_model_bound/2         % +Run, -Floor
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../encode/encode').
:- use_module('../formula/formula').
:- use_module('../support/support').
:- use_module(check).
:- use_module(checkers).
:- use_module(loading).
:- use_module(run).
:- use_module(solver_state).

/** <module> How low an optimum can lie

Fix the truth of each atom that gave a model, and of those in the conditions of the
objective, and fix the bounded terms. What remains is a linear objective over
linear constraints. If they are all differences, a minimum is reached where each
variable is the weight of a simple path: at most the number of variables times the
largest weight. A weight is an atom's constant, or in a global constraint the sum of
two offsets and a duration.

Any other row multiplies the subdeterminants of the system by at most its norm, as
expanding along that row shows. That bounds a best vertex, by Cramer's rule, and an
integer optimum is within the number of variables times the largest subdeterminant
of it. So a model below the floor proves that there is no least value.

The sizes come from encoding the problem afresh. The engine's own encoder would not
do: it lacks any assumption that no check has needed yet, and may still have the
products or axioms of a popped scope.
*/

%!  small_model_bound(+Run, -Floor) is det.
%
%   If Run's objective has a least value, it is not below Floor. Floor is `none`
%   if the problem is not linear in its unbounded terms, or if a checker may yet add
%   any lemma.
%
%   @throws symidl_timeout

small_model_bound(Run, Floor) :-
    run(solver, Run, Solver),
    run(objective, Run, objective(_, _, Form, _)),
    run(deadline, Run, Deadline),
    solver_graph(Solver, Graph),
    new_table(Known),
    magnitude(Form, Graph, Known, Scale-Offset, Conditions, []),
    assumable(Solver, Conditions),
    negations(Conditions, Negated),
    run(assumed, Run, Assumed),
    pairs_values(Assumed, Held),
    append([Held, Conditions, Negated], Refs),
    (   \+ has_checkers(Solver),
        whole_problem(Solver, [], Refs, Deadline, Encoder, _),
        encoder(growth, Encoder, Bits),
        Bits \== none
    ->  encoder(integers, Encoder, Integers),
        encoder(largest, Encoder, Largest),
        Variables is Integers + 1,
        ( Bits =:= 0 -> Growth = 1 ; Growth is (Variables + 1) << Bits ),
        Floor is -(Scale*Variables*(3*Largest + 1)*Growth + Offset)
    ;   Floor = none
    ).

%   If no variable's magnitude passes M, the form's is at most Scale*M + Offset.
%   Lists the conditions of its if-then-else terms, and an atom on each function.

magnitude(Terms+Constant, Graph, Known, Magnitude) -->
    { Offset is abs(Constant) },
    magnitudes(Terms, Graph, Known, 0-Offset, Magnitude).

magnitudes([], _, _, Magnitude, Magnitude) --> [].
magnitudes([Term-Coefficient|Terms], Graph, Known, Scale0-Offset0, Magnitude) -->
    term_magnitude(Term, Graph, Known, OwnScale-OwnOffset),
    { Scale is Scale0 + abs(Coefficient)*OwnScale,
      Offset is Offset0 + abs(Coefficient)*OwnOffset
    },
    magnitudes(Terms, Graph, Known, Scale-Offset, Magnitude).

term_magnitude(Term, Graph, Known, Magnitude) -->
    { entry(Known, Term, Slot),
      definition(Graph, Term, Definition)
    },
    (   { nonvar(Slot) }
    ->  []
    ;   { Definition = choice(If, Then, Else, _) }
    ->  [If],
        magnitude(Then, Graph, Known, ScaleA-OffsetA),
        magnitude(Else, Graph, Known, ScaleB-OffsetB),
        { Scale is max(ScaleA, ScaleB),
          Offset is max(OffsetA, OffsetB),
          Slot = Scale-Offset
        }
    ;   { Definition = function(_, _) ; Definition = apply(_, _) }
    ->  { difference(Graph, le, Term, 0, 0, Ref),
          Slot = 1-0
        },
        [Ref]
    ;   { Definition = int(_, Lo, Hi),
          foldl(further, [Lo, Hi], 0, Offset),
          Slot = 1-Offset
        }
    ),
    { Magnitude = Slot }.

further(Bound, Distance0, Distance) :-
    (   Bound == none
    ->  Distance = Distance0
    ;   Distance is max(Distance0, abs(Bound))
    ).

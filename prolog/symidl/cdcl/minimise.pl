:- module(symidl_cdcl_minimise,
          [ minimise/3                  % +Lower, +Assignments, -Kept
          ]).
:- use_module(reasons).
:- use_module(state).
:- set_prolog_flag(optimise, true).

/** <module> Learnt clause minimisation

Drops the literals that the rest of a learnt clause implies (Sorensson and
Biere, 2009). An assignment's mark caches the verdict: `seen` if it is in the
clause or follows from it, `needed` if it does not. Verdicts are returned and
not signalled by failure, which would unbind the marks.
*/

%!  minimise(+Lower, +Assignments, -Kept) is det.
%
%   Lower are the marked assignments of the clause below the conflict's
%   level, and Kept those among them that do not follow from the others.

minimise(Lower, Assignments, Kept) :-
    level_set(Lower, 0, Levels),
    keep_needed(Lower, Levels, Assignments, Kept).

%   The clause's levels, hashed into the bits of a small integer. Nothing on
%   another level can follow from the clause.

level_set([], Levels, Levels).
level_set([at(_, Level, _, _)|Lower], Levels0, Levels) :-
    Levels1 is Levels0 \/ 1 << (Level mod 53),
    level_set(Lower, Levels1, Levels).

keep_needed([], _, _, []).
keep_needed([Assignment|Lower], Levels, Assignments, Kept) :-
    Assignment = at(Literal, _, Reason, _),
    verdict(Reason, Literal, Levels, Assignments, Verdict),
    (   Verdict == seen
    ->  Kept = Rest
    ;   Kept = [Assignment|Rest]
    ),
    keep_needed(Lower, Levels, Assignments, Rest).

verdict(Reason, Literal, Levels, Assignments, Verdict) :-
    (   Reason == decision
    ->  Verdict = needed
    ;   antecedents(Reason, Literals),
        all_follow(Literals, Literal, Levels, Assignments, Verdict)
    ).

all_follow([], _, _, _, seen).
all_follow([Literal|Literals], Implied, Levels, Assignments, Verdict) :-
    assignment(Assignments, Literal, Assignment),
    Assignment = at(True, Level, Reason, Mark),
    (   Mark == seen
    ->  all_follow(Literals, Implied, Levels, Assignments, Verdict)
    ;   Level == 0
    ->  all_follow(Literals, Implied, Levels, Assignments, Verdict)
    ;   True == Implied
    ->  all_follow(Literals, Implied, Levels, Assignments, Verdict)
    ;   nonvar(Mark)
    ->  Verdict = needed
    ;   Levels >> (Level mod 53) /\ 1 =:= 0
    ->  Verdict = needed
    ;   verdict(Reason, True, Levels, Assignments, Own),
        Mark = Own,
        (   Own == seen
        ->  all_follow(Literals, Implied, Levels, Assignments, Verdict)
        ;   Verdict = needed
        )
    ).

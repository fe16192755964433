:- module(symidl_cdcl_analyse,
          [ analyse/3                   % +Literal, +Reason, +Step
          ]).
:- use_module('../support/support').
:- use_module(activity).
:- use_module(bounds).
:- use_module(creep).
:- use_module(minimise).
:- use_module(reasons).
:- use_module(state).
:- use_module(symmetric_clauses).
:- set_prolog_flag(optimise, true).

/** <module> First-UIP conflict analysis

Resolves the conflict with the reasons of the current level's assignments,
latest first, until one of them is left: the first unique implication point.

A conflict may need less of a bound than was assigned. So the mark of a bound is
the strongest literal that is needed of it, and only that is explained or learnt.
*/

%!  analyse(+Literal, +Reason, +Step) is failure.
%
%   Reason implies Literal, which is false or is the atom `false`. Learns a
%   clause whose literals are all false, exactly one of them at this level,
%   and jumps to the highest level of the others, where it implies that one.

analyse(Literal, Reason, Step) :-
    Step = step(Level, _, _, _, Engine, _, _),
    antecedents(Reason, Literal, Antecedents),
    (   Literal == false
    ->  Conflict = Antecedents
    ;   complement(Literal, Negated),
        Conflict = [Negated|Antecedents]
    ),
    highest_level(Conflict, Engine, Level, 0, Highest),
    (   Highest =:= 0
    ->  count(conflicts, Engine, 1),
        jump(Engine, -1, refuted)
    ;   Highest < Level                 % a theory noticed late
    ->  jump(Engine, Highest, conflict(Conflict))
    ;   count(conflicts, Engine, 1),
        ( Reason = by(_, _) -> count(theory_conflicts, Engine, 1) ; true ),
        learn(Conflict, Reason, Step)
    ).

highest_level([], _, _, Level, Level).
highest_level([Literal|Literals], Engine, Current, Level0, Level) :-
    assignment_of(Engine, Literal, at(_, Own, _, _)),
    (   Own == Current
    ->  Level = Own
    ;   Level1 is max(Level0, Own),
        highest_level(Literals, Engine, Current, Level1, Level)
    ).

learn(Conflict, Reason, Step) :-
    step(engine, Step, Engine),
    engine(symmetries, Engine, Symmetries),
    (   Symmetries == []
    ->  first_uip(Conflict, Reason, Step, Target, Glue, Clause),
        Mappable = none
    ;   findall(T-G-C, first_uip(Conflict, Reason, Step, T, G, C), [Target-Glue-Clause]),
        mappable_clause(Clause, Symmetries, Engine, Mappable)
    ),
    jump(Engine, Target, learn(Clause, Glue, Mappable)).

first_uip(Conflict, Reason, Step, Target, Glue, [Asserted|Others]) :-
    Step = step(Level, Assignments, _, _, Engine, Trail, _),
    engine(history, Engine, History),
    counter(conflicts, Engine, Now),
    note_use(Reason, Now),
    mark(Conflict, Level, Assignments, History, 0, Open, [], Lower0),
    latest_first(Trail, [], Latest),
    resolve(Latest, Open, Level, Assignments, History, Now, Lower0, Lower, Resolved, Uip),
    complement(Uip, Asserted),
    minimise(Lower, Assignments, History, Minimal),
    without_weaker_bounds(Minimal, Uip, Engine, Kept),
    negated(Kept, Others, Levels0),
    sort(0, @>, Levels0, Levels),
    Levels = [Target|_],
    engine(floor, Engine, Floor),
    glue(Levels, Floor, 1, Glue),
    Trail = [at(Decision, _, _, _)|_],
    bump(Resolved, Lower, Decision, Engine),
    ( integer(Decision) -> true ; note_progress(Asserted, Target, Reason, Resolved, Engine) ).

latest_first(Trail, Latest0, Latest) :-
    (   var(Trail)
    ->  Latest = Latest0
    ;   Trail = [Assignment|Rest],
        latest_first(Rest, [Assignment|Latest0], Latest)
    ).

%   Open counts the marked assignments of this level that are unresolved, and
%   Lower collects those of earlier levels.

mark([], _, _, _, Open, Open, Lower, Lower).
mark([Literal|Literals], Level, Assignments, History, Open0, Open, Lower0, Lower) :-
    (   integer(Literal)
    ->  assignment(Assignments, Literal, Assignment),
        Seen = seen
    ;   bound_assignment(History, Literal, Assignment),
        Seen = Literal
    ),
    Assignment = at(_, Own, _, Mark),
    (   nonvar(Mark)
    ->  (   Mark == seen
        ->  true
        ;   Seen @> Mark
        ->  setarg(4, Assignment, Seen)
        ;   true
        ),
        mark(Literals, Level, Assignments, History, Open0, Open, Lower0, Lower)
    ;   Own == Level
    ->  Mark = Seen,
        Open1 is Open0 + 1,
        mark(Literals, Level, Assignments, History, Open1, Open, Lower0, Lower)
    ;   Own == 0
    ->  mark(Literals, Level, Assignments, History, Open0, Open, Lower0, Lower)
    ;   Mark = Seen,
        mark(Literals, Level, Assignments, History, Open0, Open, [Assignment|Lower0], Lower)
    ).

resolve([Assignment|Earlier], Open0, Level, Assignments, History, Now, Lower0, Lower,
        Resolved, Uip) :-
    Assignment = at(Literal, _, Reason, Mark),
    (   var(Mark)
    ->  resolve(Earlier, Open0, Level, Assignments, History, Now, Lower0, Lower, Resolved, Uip)
    ;   needed_literal(Literal, Mark, Needed),
        (   Open0 == 1
        ->  Uip = Needed,
            Lower = Lower0,
            Resolved = [Assignment]
        ;   Resolved = [Assignment|More],
            note_use(Reason, Now),
            antecedents(Reason, Needed, Literals),
            Open1 is Open0 - 1,
            mark(Literals, Level, Assignments, History, Open1, Open, Lower0, Lower1),
            resolve(Earlier, Open, Level, Assignments, History, Now, Lower1, Lower, More, Uip)
        )
    ).

note_use(Reason, Now) :-
    (   ( Reason = clause(_, _, _, _) ; Reason = mixed(_, _, _, _, _) )
    ->  nb_linkarg(4, Reason, Now)
    ;   true
    ).

%   Of two bounds on one view, the later implies the earlier.

without_weaker_bounds(Assignments, Uip, Engine, Kept) :-
    (   engine(integers, Engine, 0)
    ->  Kept = Assignments
    ;   sort(4, @>=, Assignments, BoundsFirst),
        ( Uip = ge(View, _) -> true ; View = none ),
        first_of_each_view(BoundsFirst, View, none, Kept)
    ).

first_of_each_view([], _, _, []).
first_of_each_view([Assignment|Assignments], UipView, Previous, Kept) :-
    (   Assignment = at(ge(View, _), _, _, _)
    ->  (   ( View == Previous ; View == UipView )
        ->  Kept = Rest
        ;   Kept = [Assignment|Rest]
        ),
        first_of_each_view(Assignments, UipView, View, Rest)
    ;   Kept = [Assignment|Assignments]
    ).

%   Levels has the level of each literal, and 0 for the root.

negated([], [], [0]).
negated([at(Literal, Level, _, Mark)|Kept], [Negated|Others], [Level|Levels]) :-
    needed_literal(Literal, Mark, Needed),
    complement(Needed, Negated),
    negated(Kept, Others, Levels).

%   Glue counts the clause's decision levels, leaving out those of assumptions.

glue([Level|Levels], Floor, Glue0, Glue) :-
    (   Level > Floor
    ->  Glue1 is Glue0 + 1,
        glue(Levels, Floor, Glue1, Glue)
    ;   Glue = Glue0
    ).

:- module(symidl_cdcl_state,
          [ engine/3,                   % +Field, +Engine, -Value
            set_engine/3,               % +Field, +Engine, +Value
            keep_engine/3,              % +Field, +Engine, +Value
            grow_engine/4,              % +Field, +Engine, +Size, +Filler
            step/3,                     % +Field, +Step, -Value
            new_step/5,                 % +Engine, +Level, +Trail, +Queue, -Step
            empty_engine/2,             % +Settings, -Engine
            make_room/2,                % +Engine, +Variables
            setting/3,                  % +Name, +Engine, -Value
            counter/3,                  % +Name, +Engine, -Count
            count/3,                    % +Name, +Engine, +Amount
            assignment/3,               % +Assignments, +Literal, -Assignment
            needed_literal/3,           % +Literal, +Mark, -Needed
            theories_with/3,            % +Callback, +Engine, -Theories
            add_later/3,                % +Engine, +Theory, +Additions
            jump/3                      % +Engine, +Level, +Action
          ]).
:- use_module(library(nb_set), [empty_nb_set/1]).
:- use_module('../support/support').
:- set_prolog_flag(optimise, true).

/** <module> All the state of the cdcl engine

The assignment lives in logic variables, and a decision level is a Prolog
choice point, so a backjump is a failure and undoes nothing by hand. What has
to outlive a backjump is changed non-backtrackably and marked (kept) below.

Term shapes:

  - at(Literal, Level, Reason, Mark): an assignment. Conflict analysis binds
    Mark, and the backjump that follows unbinds it. Literal may be a bound (bounds.pl).
  - A Reason is `decision`; the false literal of a binary clause; a clause; a
    mixed clause (bound_clauses.pl); lemma(Literals), a clause that is not
    stored; or by(Theory, Why), which the theory explains on demand.
  - A trail is the open list of one level's assignments, oldest first. Its
    unread end is the propagation queue.
  - clause(Literals, Watched, Glue, Used): Literals never changes. Watched is
    the sum of the two watched literals, so each gives the other. Glue is 0
    for a clause of the problem and `forgotten` for one that is to go. Used
    is the last conflict that it took part in.
  - w(Blocker, Clause, Next): a link in a watch list, which ends in []. While
    Blocker is true, the clause need not be looked at. The first link is a
    dummy, and holds the literal's list of mixed clauses, or `none`.
  - A listener is Theory-Tag, view(Theory, Tag), wake(Theory) or guard(Theory):
    see the requests of theory.pl.

A kept term must not depend on a binding that backtracking can undo. So it is
either copied, or built from the inside out, as an accumulator builds a list.
*/

:- record(engine,
          [ values,             % literal -> true, false or unbound
            assignments,        % variable -> at/4 or unbound
            binaries,           % literal -> literals implied when it is false (kept)
            watches,            % literal -> the dummy first link of its watch list (kept)
            listeners,          % literal -> those to tell when it is true
            history,            % view -> its assignments (bounds.pl)
            view_watches,       % view -> its watch list of mixed clauses, or `none` (kept)
            view_listeners,     % view -> those to tell when it rises
            branchings,         % view -> its branching (branch.pl), or `none`
            to_fix,             % Rank-Branching for each
            phases,             % variable -> the literal that it last made true (kept)
            guides,             % variable -> its literal in the best solution, or 0 (kept)
            hinted,             % variable -> `true` if the model gave its phase, or a branching
            activities,         % variable -> integer (kept)
            ranking,            % Activity-Variable pairs, most active first (kept)
            outdated,           % how many of those a later bump has replaced (kept)
            increment,          % what the next bump adds (kept)
            preferred,          % literals to decide before any other
            booleans,           % the number of Boolean variables
            integers,           % the number of integer variables
            theories,           % a dict: callback -> the theories that define it
            queue,              % those whose propagate//2 is due (propagate.pl)
            additions,          % Theory-Additions that wait for the root (kept)
            creep,              % whether this search creeps (creep.pl; kept)
            rules,              % a set of those that theories have stated for it (kept)
            symmetries,         % arrays: literal -> its image, or unbound
            learnts,            % learnt clauses of three or more literals (kept)
            until_forget,       % learnt clauses left before the next forgetting (kept)
            next_restart,       % the conflict count at which to restart (kept)
            next_rephase,       % and at which to rephase (kept)
            rephase_gap,        % the conflicts from the last rephasing to that one (kept)
            floor,              % the level of the last assumption
            target,             % the level that the current backjump goes to (kept)
            action,             % what to do on arrival; `refuted` is final (kept)
            deadline,           % of the current call (kept)
            searching,          % whether that call is a search (kept)
            last_conflict,      % the conflict count at which this check gives up (kept)
            last_propagation,   % and the count of propagations (kept)
            peers,              % the copies with which it shares clauses (share.pl)
            breakers,           % the clauses that break symmetries (breakers.pl)
            breakers_due,       % when this check is to look for some
            audit,              % whether to check explanations
            settings,           % a dict of the options' values
            counters            % a dict (kept)
          ]).

%   A step is the context of one round of propagation.

:- record(step,
          [ level,
            assignments,
            values,
            watches,
            engine,
            trail,              % of this level
            queue               % the part of the trail that this round added
          ]).

%!  engine(+Field, +Engine, -Value) is det.
%!  set_engine(+Field, +Engine, +Value) is det.
%!  keep_engine(+Field, +Engine, +Value) is det.
%!  grow_engine(+Field, +Engine, +Size, +Filler) is det.
%!  step(+Field, +Step, -Value) is det.
%
%   The accessors that record/2 defines.

%!  new_step(+Engine, +Level, +Trail, +Queue, -Step) is det.

:- inline(new_step/5).
new_step(Engine, Level, Trail, Queue, Step) :-
    engine(assignments, Engine, Assignments),
    engine(values, Engine, Values),
    engine(watches, Engine, Watches),
    Step = step(Level, Assignments, Values, Watches, Engine, Trail, Queue).

%!  empty_engine(+Settings, -Engine) is det.

empty_engine(Settings, Engine) :-
    array(0, unbound, None),
    get_dict(forget_interval, Settings, UntilForget),
    get_dict(check_explanations, Settings, Audit),
    duplicate_term(counters{conflicts: 0, decisions: 0, propagations: 0, restarts: 0,
                            theory_conflicts: 0, clauses: 0, learnt: 0, symmetric: 0,
                            forgettings: 0, forgotten: 0, shakes: 0, symmetries: 0, creeps: 0},
                   Counters),
    Zero = was(0, at(ge(2, 0), 0, decision, _), none, 0, []),
    duplicate_term(start(array(array(array(none, 0, 0), 0, 0)), array([], Zero, Zero),
                         queue([], [], [], [], [], [], [], [])),
                   start(Values, History, Queue)),
    empty_nb_set(Rules),
    new_engine([ values-Values, assignments-None, binaries-None, watches-None, listeners-None,
                 history-History, view_watches-None, view_listeners-None, branchings-None,
                 to_fix-[], phases-None, guides-None, hinted-None, activities-None, ranking-[],
                 outdated-0, increment-0x100000, preferred-[], booleans-0, integers-0,
                 theories-theories{}, queue-Queue, additions-[], symmetries-[], learnts-[],
                 until_forget-UntilForget, next_restart-0, next_rephase-0, rephase_gap-0,
                 floor-0, target-none, action-none, deadline-none, searching-false,
                 last_conflict-none, last_propagation-none, peers-none,
                 breakers-held(none, none, 1), breakers_due-never, creep-none, rules-Rules,
                 audit-Audit, settings-Settings, counters-Counters
               ],
               Engine).

%!  make_room(+Engine, +Variables) is det.
%
%   Makes room in every array for this many Boolean variables.

make_room(Engine, Variables) :-
    Literals is 2*Variables + 1,
    grow_engine(values, Engine, Literals, unbound),
    grow_engine(binaries, Engine, Literals, same([])),
    grow_engine(watches, Engine, Literals, copy(w(0, none, []))),
    grow_engine(listeners, Engine, Literals, same([])),
    grow_engine(assignments, Engine, Variables, unbound),
    grow_engine(phases, Engine, Variables, same(0)),
    grow_engine(guides, Engine, Variables, same(0)),
    grow_engine(hinted, Engine, Variables, unbound),
    grow_engine(activities, Engine, Variables, same(0)),
    set_engine(booleans, Engine, Variables).

%!  setting(+Name, +Engine, -Value) is det.

setting(Name, Engine, Value) :-
    engine(settings, Engine, Settings),
    get_dict(Name, Settings, Value).

%!  counter(+Name, +Engine, -Count) is det.

:- inline(counter/3).
counter(Name, Engine, Count) :-
    engine(counters, Engine, Counters),
    get_dict(Name, Counters, Count).

%!  count(+Name, +Engine, +Amount) is det.

:- inline(count/3).
count(Name, Engine, Amount) :-
    engine(counters, Engine, Counters),
    get_dict(Name, Counters, Count0),
    Count is Count0 + Amount,
    nb_set_dict(Name, Counters, Count).

%!  assignment(+Assignments, +Literal, -Assignment) is det.
%
%   Assignment is the at/4 term of Literal's variable, or unbound.

:- inline(assignment/3).
assignment(Assignments, Literal, Assignment) :-
    literal_variable(Literal, Variable),
    arg(Variable, Assignments, Assignment).

%!  needed_literal(+Literal, +Mark, -Needed) is det.
%
%   Needed is what a conflict needs of a marked assignment (analyse.pl).

:- inline(needed_literal/3).
needed_literal(Literal, Mark, Needed) :-
    (   Mark == seen
    ->  Needed = Literal
    ;   Needed = Mark
    ).

%!  theories_with(+Callback, +Engine, -Theories) is det.
%
%   Theories are those that define the optional callback of this name.

:- inline(theories_with/3).
theories_with(Callback, Engine, Theories) :-
    engine(theories, Engine, ByCallback),
    (   get_dict(Callback, ByCallback, Found)
    ->  Theories = Found
    ;   Theories = []
    ).

%!  add_later(+Engine, +Theory, +Additions) is det.
%
%   A copy of Additions waits for the root.

add_later(Engine, Theory, Additions) :-
    duplicate_term(Additions, Copy),
    engine(additions, Engine, Earlier),
    keep_engine(additions, Engine, [Theory-Copy|Earlier]).

%!  jump(+Engine, +Level, +Action) is failure.
%
%   Fails back to the choice point of Level, where search.pl carries out a
%   copy of Action.

jump(Engine, Level, Action) :-
    duplicate_term(Action, Copy),
    keep_engine(target, Engine, Level),
    keep_engine(action, Engine, Copy),
    fail.

:- module(symidl_cdcl_propagate,
          [ propagate/6,                % +Implied, +Engine, +Level, +Trail, ?Tail0, -Tail
            propagate_at_root/3,        % +Implied, +Listeners, +Engine
            propagate_consequences/7    % +Consequences, +Theory, +Engine, +Level, +Trail, ?T0, -T
          ]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module('../support/support').
:- use_module(audit).
:- use_module(bounds).
:- use_module(creep).
:- use_module(state).
:- use_module(theory).
:- use_module(units).
:- set_prolog_flag(optimise, true).

/** <module> Propagation to a fixpoint

Cheap steps run first: unit propagation, then one assignment for the theories
that listen for it, and only when both are exhausted a theory's own propagate//2.
Those wait in a queue for each priority, of two lists: the front, and the back
in reverse.

As in units.pl, failure means a conflict, and the last two arguments extend the
trail.
*/

%!  propagate(+Implied, +Engine, +Level, +Trail, ?Tail0, -Tail) is semidet.
%
%   Assigns the Literal-Reason pairs of Implied and all that follows from
%   them. Tail0 is the open end of Level's Trail before, and Tail after.

propagate(Implied, Engine, Level, Trail, Tail0, Tail) :-
    new_step(Engine, Level, Trail, Tail0, Step),
    assign_all(Implied, Step, Tail0, Tail1),
    fixpoint(Tail0, Step, Tail1, Tail).

%!  propagate_at_root(+Implied, +Listeners, +Engine) is semidet.
%
%   As propagate/6 at level 0. Listeners are told first: they began to listen
%   after their event.
%
%   @throws symidl_timeout

propagate_at_root(Implied, Listeners, Engine) :-
    new_step(Engine, 0, Trail, Trail, Step),
    assign_all(Implied, Step, Trail, Tail0),
    tell(Listeners, none, Step, Tail0, Tail1),
    fixpoint(Trail, Step, Tail1, _).

%!  propagate_consequences(+Consequences, +Theory, +Engine, +Level, +Trail, ?Tail0, -Tail)
%!      is semidet.
%
%   As propagate/6, for what a Theory has emitted.

propagate_consequences(Consequences, Theory, Engine, Level, Trail, Tail0, Tail) :-
    new_step(Engine, Level, Trail, Tail0, Step),
    consequences(Consequences, Theory, Step, Tail0, Tail1),
    fixpoint(Tail0, Step, Tail1, Tail).

fixpoint(Queue, Step, Tail0, Tail) :-
    units(Queue, Step, Tail0, Tail1),
    step(engine, Step, Engine),
    theories(Queue, Engine, Step, Tail1, Tail),
    count_propagations(Step).

%   Untold is the part of the trail that the theories have not yet been told.

theories(Untold, Engine, Step, Tail0, Tail) :-
    (   nonvar(Untold)
    ->  Untold = [at(Literal, _, Reason, _)|Rest],
        (   integer(Literal)
        ->  engine(listeners, Engine, Listeners),
            arg(Literal, Listeners, Watching)
        ;   Literal = ge(View, _),
            engine(view_listeners, Engine, Listeners),
            arg(View, Listeners, Watching)
        ),
        (   Watching == []
        ->  theories(Rest, Engine, Step, Tail0, Tail)
        ;   tell(Watching, Reason, Step, Tail0, Tail1),
            (   var(Tail0)
            ->  Tail2 = Tail1
            ;   units(Tail0, Step, Tail1, Tail2)
            ),
            theories(Rest, Engine, Step, Tail2, Tail)
        )
    ;   engine(queue, Engine, Queue),
        (   Queue = queue([], [], [], [], [], [], [], [])
        ->  fail
        ;   dequeue(1, Queue, Theory)
        )
    ->  set_theory(pending, Theory, false),
        step(values, Step, Values),
        keep_time(Step),
        theory_propagate(Theory, Values, Implied),
        (   Implied == []
        ->  theories(Untold, Engine, Step, Tail0, Tail)
        ;   consequences(Implied, Theory, Step, Tail0, Tail1),
            units(Tail0, Step, Tail1, Tail2),
            theories(Untold, Engine, Step, Tail2, Tail)
        )
    ;   Tail = Tail0
    ).

tell([], _, _, Tail, Tail).
tell([Listener|Listeners], Reason, Step, Tail0, Tail) :-
    (   Listener = wake(Theory)
    ->  (   Theory = theory(_, _, false, active, _, _, _)
        ->  enqueue(Theory, Step)
        ;   true
        ),
        Tail1 = Tail0
    ;   Listener = Theory-Tag
    ->  keep_time(Step),
        tell_theory(Theory, Tag, Step, Tail0, Tail1)
    ;   Listener = view(Theory, Tag)
    ->  (   Reason = by(Source, _),
            same_term(Source, Theory)
        ->  Tail1 = Tail0
        ;   tell_theory(Theory, Tag, Step, Tail0, Tail1)
        )
    ;   Listener = guard(Theory),
        release(Theory, Step, Tail0, Tail1)
    ),
    tell(Listeners, Reason, Step, Tail1, Tail).

tell_theory(Theory, Tag, Step, Tail0, Tail) :-
    Theory = theory(_, _, Pending, Held, _, _, _),
    (   Held == active
    ->  (   Pending == false
        ->  enqueue(Theory, Step)
        ;   true
        ),
        step(values, Step, Values),
        theory_assert(Theory, Tag, Values, Implied),
        (   Implied == []
        ->  Tail = Tail0
        ;   consequences(Implied, Theory, Step, Tail0, Tail)
        )
    ;   set_theory(held, Theory, [Tag|Held]),
        Tail = Tail0
    ).

%   Once its whole guard is true, a theory catches up with what was held back.

release(Theory, Step, Tail0, Tail) :-
    theory(held, Theory, Held),
    theory(guard, Theory, Guard),
    step(values, Step, Values),
    (   Held \== active,
        \+ ( member(Literal, Guard), value(Values, Literal, Value), Value \== true )
    ->  set_theory(held, Theory, active),
        held_listeners(Held, Theory, [wake(Theory)], Listeners),
        tell(Listeners, none, Step, Tail0, Tail)
    ;   Tail = Tail0
    ).

held_listeners([], _, Listeners, Listeners).
held_listeners([Tag|Held], Theory, Later, Listeners) :-
    held_listeners(Held, Theory, [Theory-Tag|Later], Listeners).

enqueue(Theory, Step) :-
    set_theory(pending, Theory, true),
    theory(priority, Theory, Priority),
    step(engine, Step, Engine),
    engine(queue, Engine, Queue),
    Back is 2*Priority + 2,
    arg(Back, Queue, Others),
    setarg(Back, Queue, [Theory|Others]).

dequeue(Front, Queue, Theory) :-
    arg(Front, Queue, Waiting),
    (   Waiting = [Theory|Rest]
    ->  setarg(Front, Queue, Rest)
    ;   Back is Front + 1,
        arg(Back, Queue, Reversed),
        (   Reversed == []
        ->  Next is Front + 2,
            dequeue(Next, Queue, Theory)
        ;   setarg(Back, Queue, []),
            (   Reversed = [Theory]
            ->  true
            ;   reverse(Reversed, [Theory|Rest]),
                setarg(Front, Queue, Rest)
            )
        )
    ).

consequences(Consequences, Theory, Step, Tail0, Tail) :-
    Step = step(_, _, Values, _, Engine, _, _),
    engine(audit, Engine, Audit),
    theory(priority, Theory, Priority),
    consequences(Consequences, Theory, Priority, Audit, Values, Step, Tail0, Tail).

consequences([], _, _, _, _, _, Tail, Tail).
consequences([Consequence|Consequences], Theory, Priority, Audit, Values, Step, Tail0, Tail) :-
    (   Consequence = Literal-Why0
    ->  (   Audit == true
        ->  step(engine, Step, Engine),
            audited(Theory, Literal, Why0, Engine, Why)
        ;   Why = Why0
        ),
        (   Priority > 0,
            Literal = ge(View, _),
            is_creeping(View, Step),
            literal_truth(Values, Literal, Value),
            var(Value)
        ->  note_dropped(Literal, Step),
            Tail1 = Tail0
        ;   imply(Literal, by(Theory, Why), Values, Step, Tail0, Tail1)
        )
    ;   Consequence = extend(Additions),
        step(engine, Step, Engine),
        add_later(Engine, Theory, Additions),
        Tail1 = Tail0
    ),
    consequences(Consequences, Theory, Priority, Audit, Values, Step, Tail1, Tail).

%   One round can be long, so it watches the deadline itself. The root has no
%   choice point to retreat to: a search lets it finish, and loading gives up
%   the engine.

keep_time(Step) :-
    step(engine, Step, Engine),
    engine(deadline, Engine, Deadline),
    (   Deadline == none
    ->  true
    ;   \+ expired(Deadline)
    ->  true
    ;   engine(searching, Engine, false)
    ->  check_deadline(Deadline)
    ;   step(level, Step, Level),
        Level > 0
    ->  jump(Engine, 0, answer(unknown(timeout)))
    ;   true
    ).

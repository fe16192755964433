:- module(symidl_cdcl_load,
          [ load_items/2,               % +Items, +Engine
            load_in_search/2,           % +Items, +Engine
            load_additions/1            % +Engine
          ]).
:- use_module(library(apply), [foldl/4, maplist/2, partition/4]).
:- use_module(library(error), [domain_error/2]).
:- use_module(library(lists), [append/3, member/2, reverse/2, same_length/2]).
:- use_module('../support/support').
:- use_module(activity).
:- use_module(bounds).
:- use_module(branch).
:- use_module(requests).
:- use_module(state).
:- use_module(symmetric_clauses).
:- use_module(theory).
:- set_prolog_flag(optimise, true).

/** <module> Adding items to the engine, at the root

Clauses go in before the theories are told of the batch, so that a theory meets
the new facts all together, in the order in which it asks to watch them.
*/

%!  load_items(+Items, +Engine) is semidet.
%
%   Fails if propagation refutes the problem.
%
%   @throws symidl_timeout

load_items(Items, Engine) :-
    engine(deadline, Engine, Deadline),
    items(Items, Engine, Deadline, Plugins, Priorities),
    seed_activities(Priorities, Engine),
    theories_with(extend, Engine, Theories),
    maplist(extend(Items, Engine), Theories),
    maplist(plug_in(Engine, Deadline), Plugins),
    theories_with(extend, Engine, All),
    same_length(Theories, Earlier),
    append(Earlier, Started, All),
    maplist(catch_up(Items, Engine), Started).

%   A theory that a constraint has started hears of that batch too.

catch_up(Items, Engine, Theory) :-
    theory(module, Theory, Module),
    ( memberchk(constraint(Module, _), Items) -> extend(Items, Engine, Theory) ; true ).

items([], _, _, [], []).
items([Item|Items], Engine, Deadline, Plugins0, Priorities0) :-
    check_deadline(Deadline),
    (   is_plugin(Item)
    ->  Plugins0 = [Item|Plugins],
        items(Items, Engine, Deadline, Plugins, Priorities0)
    ;   Item = priority(Variable, Weight)
    ->  Priorities0 = [Variable-Weight|Priorities],
        items(Items, Engine, Deadline, Plugins0, Priorities)
    ;   item(Item, Engine),
        items(Items, Engine, Deadline, Plugins0, Priorities0)
    ).

is_plugin(theory(_, _)).
is_plugin(theory(_, _, _)).
is_plugin(constraint(_, _)).

item(clause(Literals), Engine) :-
    !,
    count(clauses, Engine, 1),
    root_clause(Literals, Engine).
item(variables(Booleans, Integers), Engine) :-
    !,
    engine(booleans, Engine, Known),
    (   Booleans > Known
    ->  make_room(Engine, Booleans),
        First is Known + 1,
        rank_variables(First, Booleans, Engine)
    ;   true
    ),
    set_engine(integers, Engine, Integers),
    make_room_for_integers(Engine, Integers).
item(phase(Literal), Engine) :-
    !,
    engine(phases, Engine, Phases),
    literal_variable(Literal, Variable),
    nb_setarg(Variable, Phases, Literal),
    engine(hinted, Engine, Hinted),
    arg(Variable, Hinted, true).
item(order(Literals), Engine) :-
    !,
    engine(preferred, Engine, Earlier),
    append(Earlier, Literals, Preferred),
    set_engine(preferred, Engine, Preferred).
item(branch(View, Proxy, Rank), Engine) :-
    !,
    add_branching(View, Proxy, Rank, Engine).
item(low(View), Engine) :-
    !,
    prefer_low(View, Engine).
item(guide(Model), Engine) :-
    !,
    guide(Model, Engine).
item(symmetries(Maps), Engine) :-
    !,
    set_symmetries(Maps, Engine).
item(Item, _) :-
    (   for_theories(Item)
    ->  true
    ;   domain_error(item, Item)
    ).

for_theories(atom(_, _, _, _)).
for_theories(edge(_, _, _, _)).
for_theories(mention(_)).

guide(Model, Engine) :-
    (   Model = model(Booleans, Integers)
    ->  true
    ;   Booleans-Integers = none-none
    ),
    set_targets(Integers, Engine),
    engine(booleans, Engine, Count),
    engine(guides, Engine, Guides),
    forall(between(1, Count, Variable),
           (   (   compound(Booleans),
                   arg(Variable, Booleans, Value),
                   nonvar(Value)
               ->  literal(Variable, Value, Guide)
               ;   Guide = 0
               ),
               nb_setarg(Variable, Guides, Guide)
           )).

extend(Items, Engine, Theory) :-
    engine(values, Engine, Values),
    theory_emits(Theory, extend(Items, state, Values), Requests, []),
    serve(Requests, Theory, Engine).

plug_in(Engine, Deadline, Item) :-
    check_deadline(Deadline),
    plug_in(Item, Engine).

plug_in(theory(Module, Spec), Engine) :-
    start_theory(Module, Spec, [], Engine, _).
plug_in(theory(Module, Spec, Guard), Engine) :-
    start_theory(Module, Spec, Guard, Engine, _).
plug_in(constraint(Module, Constraint), Engine) :-
    theories_with(post, Engine, Theories),
    (   member(Theory, Theories),
        theory(module, Theory, Module)
    ->  true
    ;   engine(settings, Engine, Settings),
        start_theory(Module, Settings, [], Engine, Theory)
    ),
    engine(values, Engine, Values),
    theory_emits(Theory, post(Constraint, state, Values), Requests, []),
    serve(Requests, Theory, Engine).

start_theory(Module, Spec, Guard, Engine, Theory) :-
    new_theory(Module, Spec, Guard, Theory, Requests, []),
    theory(defined, Theory, Defined),
    engine(theories, Engine, ByCallback0),
    foldl(register(Theory), Defined, ByCallback0, ByCallback),
    set_engine(theories, Engine, ByCallback),
    serve([start|Requests], Theory, Engine).

%   The engine goes through the theories that define one of these in turn.

register(Theory, Name/_, ByCallback0, ByCallback) :-
    (   memberchk(Name, [propagate, explain, entails, generalise])
    ->  ByCallback = ByCallback0
    ;   ( get_dict(Name, ByCallback0, Earlier) -> true ; Earlier = [] ),
        append(Earlier, [Theory], Theories),
        put_dict(Name, ByCallback0, Theories, ByCallback)
    ).

%!  load_in_search(+Items, +Engine) is semidet.
%
%   As load_items/2, but the deadline cannot leave the batch half loaded.

load_in_search(Items, Engine) :-
    uninterrupted(load_items(Items, Engine), Engine).

:- meta_predicate uninterrupted(0, +).

uninterrupted(Goal, Engine) :-
    engine(deadline, Engine, Deadline),
    keep_engine(deadline, Engine, none),
    call(Goal),
    keep_engine(deadline, Engine, Deadline).

%!  load_additions(+Engine) is semidet.
%
%   Loads what theories have asked to add during the search.

load_additions(Engine) :-
    engine(additions, Engine, Newest),
    (   Newest == []
    ->  true
    ;   keep_engine(additions, Engine, []),
        reverse(Newest, Waiting),
        engine(booleans, Engine, Booleans0),
        foldl(addition_items, Waiting, Booleans0-Items, Booleans-[]),
        engine(integers, Engine, Integers),
        uninterrupted(( load_items([variables(Booleans, Integers)|Items], Engine),
                        maplist(serve_additions(Engine), Waiting)
                      ), Engine),
        load_additions(Engine)
    ).

addition_items(Theory-Additions, State0, State) :-
    theory(guard, Theory, Guard),
    negations(Guard, Unless),
    foldl(addition_item(Unless), Additions, State0, State).

addition_item(Unless, Addition, Last0-Items0, Last-Items) :-
    (   Addition = boolean(Literal)
    ->  Last is Last0 + 1,
        literal(Last, true, Literal),
        Items0 = Items
    ;   Addition = boolean(Literal, Negated)
    ->  Last is Last0 + 1,
        literal(Last, true, Literal),
        negation(Literal, Negated),
        Items0 = Items
    ;   Addition = atom(Literal, X, Y, C)
    ->  Last is Last0 + 1,
        literal(Last, true, Literal),
        Items0 = [atom(Last, X, Y, C)|Items]
    ;   Addition = atom(Literal, Negated, X, Y, C)
    ->  addition_item(Unless, atom(Literal, X, Y, C), Last0-Items0, Last-Items),
        negation(Literal, Negated)
    ;   Last = Last0,
        (   Addition = clause(Literals)
        ->  append(Unless, Literals, Guarded),
            Items0 = [clause(Guarded)|Items]
        ;   is_item(Addition)
        ->  Items0 = [Addition|Items]
        ;   Items0 = Items
        )
    ).

serve_additions(Engine, Theory-Additions) :-
    partition(is_item, Additions, _, Requests),
    serve(Requests, Theory, Engine).

is_item(Addition) :-
    functor(Addition, Name, _),
    memberchk(Name, [boolean, atom, clause, edge, mention, phase, theory, constraint]).

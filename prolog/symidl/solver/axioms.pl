:- module(symidl_axioms,
          [ check_axioms/6              % +Solver, :Search, :Decide, +Deadline, +Model, -Answer
          ]).
:- use_module(library(apply), [convlist/3, foldl/4, maplist/3, maplist/4]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [append/2, member/2, nextto/3, nth1/3]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2, pairs_values/2]).
:- use_module(library(solution_sequences), []).     % support.pl has a limit/2 too
:- use_module('../encode/encode').
:- use_module('../formula/formula').
:- use_module('../support/support').
:- use_module(extension).
:- use_module(solver_state).
:- set_prolog_flag(optimise, true).

/** <module> Instantiating axioms, as the model demands

Each round takes a model of the instances so far, and adds some that it breaks. An
instance also counts as broken if one of its applications is missing from the model. Its
variables take the arguments of applications that exist, so there are finitely many.

When none is broken, extension.pl tries to make whole functions of the tables. Where it
cannot, it names values at which to instantiate, and only those rounds are limited.

An instance is a lemma, `the axiom implies this`, so it may stay as long as its scope.
*/

:- meta_predicate check_axioms(+, 1, 3, +, +, -).

most_failed_extensions(8).
most_tuples(20_000).

%!  check_axioms(+Solver, :Search, :Decide, +Deadline, +Model, -Answer) is det.
%
%   Model is the first that call(Search, Answer) has given. Decide is as in extension.pl.
%
%   @throws symidl_timeout

check_axioms(Solver, Search, Decide, Deadline, Model, Answer) :-
    new_table(Added),
    most_failed_extensions(Tries),
    rounds(sat(Model), task(Solver, Search, Decide, Deadline, Added), Tries, Answer).

rounds(Found, Task, Tries, Answer) :-
    (   Found = sat(Model)
    ->  active_axioms(Model, Axioms),
        tables(Model, Tables),
        Task = task(_, _, _, Deadline, _),
        within_deadline(Deadline, foldl(broken_instances(Tables), Axioms, Instances, [])),
        (   Instances == []
        ->  extend(Model, Axioms, Tables, Task, Tries, Answer)
        ;   next_round(Instances, Task, Tries, Answer)
        )
    ;   Answer = Found
    ).

extend(Model, Axioms, Tables, Task, Tries, Answer) :-
    Task = task(Solver, _, Decide, Deadline, _),
    solver_graph(Solver, Graph),
    model_functions(Model, Rows),
    extension(Axioms, context(Graph, Rows, Decide, Deadline), Outcome),
    (   Outcome = rules(Rules)
    ->  Model = model(Encoder, Booleans, Integers, _),
        Answer = sat(model(Encoder, Booleans, Integers, functions(Rules, Rows)))
    ;   Outcome = failed(_, [First|Others]),
        Tries > 0
    ->  maplist(instance_at(Tables), [First|Others], Instances),
        Left is Tries - 1,
        next_round(Instances, Task, Left, Answer)
    ;   Outcome = failed(Symbols, _),
        maplist(arg(1), Symbols, Names),
        atomic_list_concat(Names, ', ', Listed),
        format(atom(Reason), "axioms: no way was found to extend the model of ~w to all integers",
               [Listed]),
        Answer = unknown(Reason)
    ).

next_round(Instances, Task, Tries, Answer) :-
    Task = task(Solver, Search, _, Deadline, Added),
    solver_graph(Solver, Graph),
    convlist(lemma(Graph, Deadline, Added), Instances, Entries),
    ( Entries == [] -> unexpected_failure(instantiation) ; true ),
    top_group(Solver, Group),
    add_entries(Group, Entries),
    call(Search, Found),
    rounds(Found, Task, Tries, Answer).

lemma(Graph, Deadline, Added, Axiom-Arguments, lemma([Unless, Instance], Terms)) :-
    check_deadline(Deadline),
    entry(Added, Axiom-Arguments, Mark),
    var(Mark),
    Mark = added,
    definition(Graph, Axiom, axiom(Schema, _, Parameters)),
    schema_gate(Graph, Arguments-Parameters, Schema, Instance),
    negation(Axiom, Unless),
    schema_applications(Schema, Patterns),
    maplist(schema_gate(Graph, Arguments-Parameters), Patterns, Meanings),
    maplist(typed_term, Meanings, Terms).

typed_term(Meaning, Term) :-
    ( integer(Meaning) -> Term = bool(Meaning) ; item_form(Item, Meaning), Term = int(Item) ).

schema_applications(Schema, Patterns) :-
    findall(apply(Symbol, Parts), part_of(Schema, apply(Symbol, Parts)), All),
    sort(All, Patterns).

%   Each is axiom(Ref, Count, Schema, Patterns), with the model's values for its parameters.
%   Patterns are its applications.

active_axioms(Model, Axioms) :-
    Model = model(Encoder, _, _, _),
    encoder(axioms, Encoder, Stated),
    encoder(graph, Encoder, Graph),
    convlist(active_axiom(Model, Graph), Stated, Found),
    sort(1, @<, Found, Axioms).

active_axiom(Model, Graph, stated(Ref, Group, Places), axiom(Ref, Count, Schema, Patterns)) :-
    alive(Group),
    holds_in(Model, Ref),
    definition(Graph, Ref, axiom(Open, Count, _)),
    maplist(place_value(Model), Places, Values),
    rewritten(parameter_value(Values), Open, Schema),
    schema_applications(Schema, Patterns).

parameter_value(Values, parameter(I), Value) :-
    nth1(I, Values, Value).

%   Tables is tables(Points, Results): each symbol's points, and its value at given values.

tables(Model, tables(Points, Results)) :-
    model_points(Model, All),
    keysort(All, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    ord_list_to_assoc(Grouped, Points),
    findall([Symbol|Values]-Value, member(Symbol-point(Values, Value, _), All), Pairs),
    sort(Pairs, Unique),
    ord_list_to_assoc(Unique, Results).

result(tables(_, Results), Symbol, Values, Value) :-
    get_assoc([Symbol|Values], Results, Value).

points(tables(Points, _), Symbol, List) :-
    ( get_assoc(Symbol, Points, Found) -> List = Found ; List = [] ).

%   A tuple has Value-Argument for each variable. Families of linear size are added whole
%   if one member is broken, since the next model would break another.

broken_instances(Tables, Axiom) -->
    { Axiom = axiom(Ref, _, _, _),
      (   linear_family(Axiom, Tables, Family),
          member(Witness, Family),
          is_broken(Axiom, Tables, Witness)
      ->  Tuples = Family
      ;   most_tuples(Most),
          findall(Tuple,
                  ( solution_sequences:limit(Most, symidl_axioms:tuple(Axiom, Tables, Tuple)),
                    is_broken(Axiom, Tables, Tuple)
                  ),
                  Tuples)
      ),
      findall(Ref-Arguments, ( member(Tuple, Tuples), pairs_values(Tuple, Arguments) ), Instances)
    },
    Instances.

is_broken(axiom(_, _, Schema, _), Tables, Tuple) :-
    pairs_keys(Tuple, Values),
    \+ schema_value(Schema, Values, result(Tables), true).

%   Where each application has all the variables, there is a tuple for each point. Where
%   each has half, as in monotonicity, the pairs that matter are mostly neighbours, in the
%   order of the results or of the arguments.

linear_family(Axiom, Tables, Family) :-
    Axiom = axiom(_, Count, _, Patterns),
    (   forall(( member(apply(_, Parts), Patterns), between(1, Count, I) ),
               memberchk(var(I), Parts))
    ->  findall(Tuple, tuple(Axiom, Tables, Tuple), Family)
    ;   Patterns = [apply(Symbol, Parts), apply(Symbol, _)],
        length(Parts, Arity),
        Count =:= 2*Arity,
        points(Tables, Symbol, Points),
        member(Key, [2, 1]),
        sort(Key, @=<, Points, InOrder),
        findall(Tuple, neighbours(InOrder, Tuple), Family)
    ).

neighbours(Points, Tuple) :-
    nextto(A, B, Points),
    member(Pair, [[A, B], [B, A]]),
    maplist(point_tuple, Pair, Halves),
    append(Halves, Tuple).

point_tuple(point(Values, _, Arguments), Tuple) :-
    maplist(paired, Values, Arguments, Tuple).

paired(Value, Argument, Value-Argument).

%   The first open variable is matched by any application that has it, and so on.

tuple(axiom(_, Count, _, Patterns), Tables, Tuple) :-
    length(Tuple, Count),
    fill(Tuple, Patterns, Tables).

fill(Tuple, Patterns, Tables) :-
    (   nth1(I, Tuple, Open),
        var(Open)
    ->  member(apply(Symbol, Parts), Patterns),
        memberchk(var(I), Parts),
        points(Tables, Symbol, Points),
        member(point(Values, _, Arguments), Points),
        matches(Parts, Values, Arguments, Tuple, Tables),
        fill(Tuple, Patterns, Tables)
    ;   true
    ).

matches([], [], [], _, _).
matches([Part|Parts], [Value|Values], [Argument|Arguments], Tuple, Tables) :-
    (   Part = var(I)
    ->  nth1(I, Tuple, Value-Own),
        ( var(Own) -> Own = Argument ; true )
    ;   schema_value(Part, [], result(Tables), Value)
    ),
    matches(Parts, Values, Arguments, Tuple, Tables).

%   A value is named by an argument that has it now, if there is one.

instance_at(Tables, axiom(Ref, _, _, Patterns)-Values, Ref-Arguments) :-
    maplist(argument_for(Tables, Patterns), Values, Arguments).

argument_for(Tables, Patterns, Value, Argument) :-
    (   member(apply(Symbol, _), Patterns),
        points(Tables, Symbol, Points),
        member(Point, Points),
        point_tuple(Point, Tuple),
        memberchk(Value-Found, Tuple)
    ->  Argument = Found
    ;   Argument = int(0-Value)
    ).

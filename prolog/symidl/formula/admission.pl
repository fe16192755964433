:- module(symidl_admission,
          [ admit/3,                    % +Refs, +Graph, +Group
            admit_conjuncts/4           % +Refs, +Graph, +Group, +Strategy
          ]).
:- use_module(cardinality).
:- use_module(distinct).
:- use_module(graph).
:- use_module(group).
:- use_module(limits).
:- use_module(plugins).
:- use_module(sum_plan).
:- set_prolog_flag(optimise, true).

/** <module> Refusing at once what could not be encoded later

Clauses are generated at the next check, under its deadline. So when a formula
is added, each gate whose encoding depends on bounds is planned and its size
estimated. Bounds only tighten while a group lives, so a verdict lasts as long.
*/

%!  admit(+Refs, +Graph, +Group) is det.
%
%   @error symidl_refused(Node, Kind, Message) unless Refs can be encoded
%   under the bounds of Group.

admit([], _, _).
admit([Ref|Refs], Graph, Group) :-
    (   Ref > 1,
        gate_of(Graph, Ref, Gate),
        gate(status, Gate, check(Node, Admitted)),
        \+ alive(Admitted)
    ->  gate(definition, Gate, Definition),
        group(bounds, Group, Bounds),
        admit_gate(Definition, Graph, Bounds, Node),
        set_gate(status, Gate, check(Node, Group)),
        inputs(Definition, Inputs),
        admit(Inputs, Graph, Group)
    ;   true
    ),
    admit(Refs, Graph, Group).

admit_gate(linear(Terms, K), Graph, Bounds, Node) :- !,
    admit_linear(Graph, Bounds, Terms, K, Node).
admit_gate(at_most(Refs, K, Encoding), _, _, Node) :- !,
    admit_cardinality(Refs, K, Encoding, Node).
admit_gate(distinct(Items, Mode), Graph, Bounds, Node) :- !,
    admit_distinct(Graph, Bounds, Items, Mode, Node).
admit_gate(Definition, _, _, Node) :-
    (   is_plugin(Definition)
    ->  refuse(Node, unsupported, "it cannot be negated, assumed or part of another formula: \c
                                   add it as a constraint of its own", [])
    ;   true
    ).

%!  admit_conjuncts(+Refs, +Graph, +Group, +Strategy) is det.
%
%   As admit/3, for top-level conjuncts, which may be theory plug-ins.

admit_conjuncts([], _, _, _).
admit_conjuncts([Ref|Refs], Graph, Group, Strategy) :-
    (   Ref > 1,
        gate_of(Graph, Ref, Gate),
        gate(status, Gate, check(Node, _))
    ->  gate(definition, Gate, Definition),
        (   positive(Ref),
            is_plugin(Definition)
        ->  group(bounds, Group, Bounds),
            admit_plugin(Definition, Graph, Bounds, Strategy, Node),
            inputs(Definition, Inputs)
        ;   Inputs = [Ref]
        ),
        admit(Inputs, Graph, Group)
    ;   true
    ),
    admit_conjuncts(Refs, Graph, Group, Strategy).

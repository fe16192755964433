:- module(symidl_normalise,
          [ node_formula/3,             % +Nodes, +Id, -Ref
            node_formulas/3,            % +Ids, +Nodes, -Refs
            node_defined/3,             % +Nodes, +Id, -Ref
            node_form/3                 % +Nodes, +Id, -Form
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4, maplist/5]).
:- use_module(library(assoc), [list_to_assoc/2, del_max_assoc/4, get_assoc/3, put_assoc/4]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [member/2, same_length/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../support/support').
:- use_module(applications).
:- use_module(comparison).
:- use_module(connectives).
:- use_module(definedness).
:- use_module(functions).
:- use_module(globals).
:- use_module(graph).
:- use_module(limits).
:- use_module(linear).
:- use_module(machines).
:- use_module(magnitudes).
:- use_module(nodes).
:- use_module(quantifiers).
:- use_module(relations).
:- set_prolog_flag(optimise, true).

/** <module> From nodes to gates

Each node is normalised once. A formula's meaning is a reference to a gate,
and an integer term's is its linear form. To keep a form for every step of a
long sum would be quadratic, so a long one stays as long(Parts), a list of
Id-Coefficient, until a comparison needs it.
*/

%!  node_formula(+Nodes, +Id, -Ref) is det.
%
%   @error symidl_refused(Id, Kind, Message) for a node outside the logic.

node_formula(Nodes, Id, Ref) :-
    node(Nodes, Id, node(Term, Meaning)),
    (   integer(Meaning)
    ->  Ref = Meaning
    ;   var(Meaning),
        nodes(graph, Nodes, Graph),
        formula(Term, Id, Nodes, Graph, Total)
    ->  where_defined(Nodes, Term, Total, Meaning),
        Ref = Meaning
    ;   refuse(Id, unsupported, "a formula is needed here", [])
    ).

%!  node_formulas(+Ids, +Nodes, -Refs) is det.

node_formulas([], _, []).
node_formulas([Id|Ids], Nodes, [Ref|Refs]) :-
    node_formula(Nodes, Id, Ref),
    node_formulas(Ids, Nodes, Refs).

formula(true, _, _, _, Ref) :-
    truth(true, Ref).
formula(false, _, _, _, Ref) :-
    truth(false, Ref).
formula(not(A), _, Nodes, _, Ref) :-
    node_formula(Nodes, A, Negated),
    negation(Negated, Ref).
formula(and(Ids), _, Nodes, Graph, Ref) :-
    node_formulas(Ids, Nodes, Refs),
    conjunction(Graph, Refs, Ref).
formula(or(Ids), _, Nodes, Graph, Ref) :-
    node_formulas(Ids, Nodes, Refs),
    disjunction(Graph, Refs, Ref).
formula(implies(A, B), _, Nodes, Graph, Ref) :-
    node_formulas([A, B], Nodes, [If, Then]),
    negation(If, Unless),
    disjunction(Graph, [Unless, Then], Ref).
formula(iff(A, B), _, Nodes, Graph, Ref) :-
    node_formulas([A, B], Nodes, [Left, Right]),
    equivalence(Graph, Left, Right, Ref).
formula(xor(A, B), Id, Nodes, Graph, Ref) :-
    formula(iff(A, B), Id, Nodes, Graph, Same),
    negation(Same, Ref).
formula(ite(C, A, B), _, Nodes, Graph, Ref) :-
    node_formulas([C, A, B], Nodes, [If, Then, Else]),
    conditional(Graph, If, Then, Else, Ref).
formula(le(A, B), Id, Nodes, Graph, Ref) :-
    compare_nodes(le, A, B, Id, Nodes, Graph, Ref).
formula(ge(A, B), Id, Nodes, Graph, Ref) :-
    compare_nodes(le, B, A, Id, Nodes, Graph, Ref).
formula(eq(A, B), Id, Nodes, Graph, Ref) :-
    compare_nodes(eq, A, B, Id, Nodes, Graph, Ref).
formula(gt(A, B), Id, Nodes, Graph, Ref) :-
    compare_nodes(le, A, B, Id, Nodes, Graph, Negated),
    negation(Negated, Ref).
formula(lt(A, B), Id, Nodes, Graph, Ref) :-
    formula(gt(B, A), Id, Nodes, Graph, Ref).
formula(ne(A, B), Id, Nodes, Graph, Ref) :-
    compare_nodes(eq, A, B, Id, Nodes, Graph, Negated),
    negation(Negated, Ref).
formula(distinct(Ids, Mode), Id, Nodes, Graph, Ref) :-
    must_be(oneof([auto, naive, bounds, matching]), Mode),
    maplist(node_form(Nodes), Ids, Forms),
    set_graph(origin, Graph, Id),
    distinct(Graph, Forms, Mode, Ref).
formula(at_most(Ids, K, Encoding), Id, Nodes, Graph, Ref) :-
    counted(Ids, K, Encoding, Id, Nodes, Graph, Refs),
    at_most(Graph, Refs, K, Encoding, Ref).
formula(at_least(Ids, K, Encoding), Id, Nodes, Graph, Ref) :-
    counted(Ids, K, Encoding, Id, Nodes, Graph, Refs),
    at_least(Graph, Refs, K, Encoding, Ref).
formula(exactly(Ids, K, Encoding), Id, Nodes, Graph, Ref) :-
    counted(Ids, K, Encoding, Id, Nodes, Graph, Refs),
    at_most(Graph, Refs, K, Encoding, AtMost),
    at_least(Graph, Refs, K, Encoding, AtLeast),
    conjunction(Graph, [AtMost, AtLeast], Ref).
formula(cumulative(Starts, Durations, Demands, Presences, Capacity), Id, Nodes, Graph, Ref) :-
    (   maplist(same_length(Starts), [Durations, Demands, Presences])
    ->  maplist(maplist(node_form(Nodes)), [Starts, Durations, Demands], [Ss, Ds, Rs]),
        node_form(Nodes, Capacity, Limit),
        node_formulas(Presences, Nodes, Refs)
    ;   refuse(Id, unsupported, "each task needs a start, a duration and a demand", [])
    ),
    (   member(Sizes, [Durations, Demands, [Capacity]]),
        member(Given, Sizes),
        node_term(Nodes, Given, const(Size)),
        Size < 0
    ->  refuse(Id, unsupported, "no duration, demand or capacity may be negative", [])
    ;   tasks(Ss, Ds, Rs, Refs, Tasks)
    ),
    set_graph(origin, Graph, Id),
    cumulative(Graph, Tasks, Limit, Ref).
formula(no_overlap(Starts, Durations, Presences, Setup), Id, Nodes, Graph, Ref) :-
    (   \+ maplist(same_length(Starts), [Durations, Presences])
    ->  refuse(Id, unsupported, "each task needs a start and a duration", [])
    ;   Setup \== none,
        \+ ( is_list(Setup),
             maplist(same_length(Starts), [Setup|Setup]),
             maplist(maplist(natural), Setup)
           )
    ->  refuse(Id, unsupported, "set-up times need a row and a column for each task, \c
                                 of integers of 0 or more", [])
    ;   maplist(interval(Nodes), Starts, Durations, Presences, Tasks)
    ),
    set_graph(origin, Graph, Id),
    no_overlap(Graph, Tasks, Setup, Ref).
formula(member(Ids, Rows), Id, Nodes, Graph, Ref) :-
    node_table(Nodes, Rows, Ids, Id, Table),
    operand_forms(Ids, Id, Nodes, Graph, Forms),
    membership(Graph, Forms, Table, Ref).
formula(exists(Ids, Rows, Condition), Id, Nodes, Graph, Ref) :-
    node_table(Nodes, Rows, Ids, Id, Table),
    node_formula(Nodes, Condition, Body),
    operand_forms(Ids, Id, Nodes, Graph, Forms),
    existence(Graph, Forms, Table, Body, Ref).
formula(apply(Function, Ids), Id, Nodes, _, Ref) :-
    applied(Function, Ids, bool, Id, Nodes, Ref).
formula(same(A, B), _, Nodes, Graph, Ref) :-
    maplist(node_element(Nodes, _), [A, B], [X, Y]),
    same(Graph, X, Y, Ref).
formula(different(Ids), _, Nodes, Graph, Ref) :-
    maplist(node_element(Nodes, _), Ids, Elements),
    different(Graph, Elements, Ref).
formula(forall(Ids, Body), Id, Nodes, Graph, Ref) :-
    maplist(node_item(Id, Nodes, Graph), Ids, Items),
    pairs_keys(Items, Variables),
    node_formula(Nodes, Body, Open),
    set_graph(origin, Graph, Id),
    axiom(Graph, Variables, Open, Ref).
formula(theory(Module, Ids, Data), Id, Nodes, Graph, Ref) :-
    node_formulas(Ids, Nodes, Refs),
    own_gate(theory(Module, Refs, Data), Id, Graph, Ref).
formula(constraint(Module, Given), Id, Nodes, Graph, Ref) :-
    maplist(argument(Id, Nodes, Graph), Given, Arguments),
    own_gate(constraint(Module, Arguments), Id, Graph, Ref).

node_table(Nodes, Id, Cells, Parent, Table) :-
    node(Nodes, Id, node(rows(Width, Constant, Symbolic), Table)),
    length(Cells, Count),
    (   Width \== none,
        Width =\= Count
    ->  refuse(Parent, unsupported, "the table's rows have ~d cells, not ~d", [Width, Count])
    ;   var(Table)
    ->  nodes(graph, Nodes, Graph),
        constant_rows(Graph, Width, Constant, Stored),
        maplist(symbolic_row(Nodes, Graph), Symbolic, Rows),
        Table = table(Stored, Rows)
    ;   true
    ).

symbolic_row(Nodes, Graph, Ids, Forms-Defined) :-
    maplist(node_form(Nodes), Ids, Forms),
    maplist(node_defined(Nodes), Ids, Refs),
    conjunction(Graph, Refs, Defined).

interval(Nodes, S, D, P, task(Start, Duration, Present)) :-
    maplist(node_form(Nodes), [S, D], [Start, Duration]),
    node_formula(Nodes, P, Present).

tasks([], [], [], [], []).
tasks([S|Ss], [D|Ds], [R|Rs], [Present|Refs], [task(S, D, R, Present)|Tasks]) :-
    tasks(Ss, Ds, Rs, Refs, Tasks).

own_gate(Definition, Id, Graph, Ref) :-
    arg(1, Definition, Module),
    (   atom(Module),
        current_predicate(Module:new/4)
    ->  inputs(Definition, Inputs),
        use(Inputs, Graph, plain, _),
        new_gate(Graph, Definition, check(Id, none), Ref)
    ;   refuse(Id, unsupported, "~q is no theory: load a module that defines new//2", [Module])
    ).

argument(Parent, Nodes, Graph, Given, Argument) :-
    (   Given = int(Id)
    ->  Argument = int(Item),
        node_item(Parent, Nodes, Graph, Id, Item)
    ;   Given = ints(Ids)
    ->  Argument = ints(Items),
        maplist(node_item(Parent, Nodes, Graph), Ids, Items)
    ;   Given = bool(Id)
    ->  Argument = bool(Ref),
        node_formula(Nodes, Id, Ref)
    ;   Given = bools(Ids)
    ->  Argument = bools(Refs),
        node_formulas(Ids, Nodes, Refs)
    ;   Argument = Given
    ).

node_item(Parent, Nodes, Graph, Id, Item) :-
    node_form(Nodes, Id, Form),
    set_graph(origin, Graph, Parent),
    form_item(Graph, Form, Item).

applied(Function, Ids, Range, Id, Nodes, Gate) :-
    node_term(Nodes, Function, Symbol),
    Symbol = function(_, Domain, Range),
    nodes(graph, Nodes, Graph),
    maplist(sorted_argument(Id, Nodes, Graph), Domain, Ids, Arguments),
    set_graph(origin, Graph, Id),
    application(Graph, Symbol, Arguments, Gate).

sorted_argument(Parent, Nodes, Graph, Sort, Id, Argument) :-
    (   Sort = sort(_)
    ->  node_element(Nodes, Sort, Id, Element),
        Argument = element(Element)
    ;   Given =.. [Sort, Id],
        argument(Parent, Nodes, Graph, Given, Argument)
    ).

%   The meaning of a term of an uninterpreted sort is element(Sort, Gate).

node_element(Nodes, Sort, Id, Element) :-
    node(Nodes, Id, node(Term, Meaning)),
    (   (   nonvar(Meaning)
        ->  true
        ;   element(Term, Id, Nodes, Meaning)
        ),
        Meaning = element(Sort, Element)
    ->  true
    ;   refuse(Id, unsupported, "a term of the right uninterpreted sort is needed here", [])
    ).

element(apply(Function, Ids), Id, Nodes, element(sort(Name), Element)) :-
    applied(Function, Ids, sort(Name), Id, Nodes, Element).
element(ite(C, A, B), _, Nodes, element(Sort, Element)) :-
    node_formula(Nodes, C, If),
    maplist(node_element(Nodes, Sort), [A, B], [Then, Else]),
    nodes(graph, Nodes, Graph),
    selection(Graph, If, Then, Else, Element).

compare_nodes(Operator, A, B, Id, Nodes, Graph, Ref) :-
    node_form(Nodes, A, Left),
    node_form(Nodes, B, Right),
    subtract_forms(Left, Right, Form),
    set_graph(origin, Graph, Id),
    comparison(Graph, Operator, Form, Ref).

counted(Ids, K, Encoding, Id, Nodes, Graph, Refs) :-
    must_be(integer, K),
    must_be(oneof([auto, pairwise, totalizer, sequential]), Encoding),
    node_formulas(Ids, Nodes, Refs),
    set_graph(origin, Graph, Id).

natural(N) :-
    integer(N),
    N >= 0.

%!  node_defined(+Nodes, +Id, -Ref) is det.
%
%   Ref holds where an integer node has a value. node_form/3 must have read it.

node_defined(Nodes, Id, Ref) :-
    defined(node_form(Nodes), Nodes, Id, Ref).

where_defined(Nodes, Term, Total, Ref) :-
    (   nodes(defined, Nodes, none)
    ->  Ref = Total
    ;   integer_operands(Term, Ids),
        maplist(node_defined(Nodes), Ids, Refs),
        nodes(graph, Nodes, Graph),
        conjunction(Graph, [Total|Refs], Ref)
    ).

%!  node_form(+Nodes, +Id, -Form) is det.
%
%   Form is the linear form of an integer node.

node_form(Nodes, Id, Form) :-
    meaning(Nodes, Id, Meaning),
    (   Meaning = long(_)
    ->  list_to_assoc([Id-1], Agenda),
        expand(Agenda, Nodes, 0, Constant, Terms, []),
        collect_terms(Terms, Collected),
        Form = Collected+Constant,
        node(Nodes, Id, Node),
        setarg(2, Node, Form)
    ;   Form = Meaning
    ).

meaning(Nodes, Id, Meaning) :-
    node(Nodes, Id, node(Term, Known)),
    (   compound(Known)
    ->  Meaning = Known
    ;   var(Known),
        term(Term, Id, Nodes, Known)
    ->  Meaning = Known
    ;   refuse(Id, unsupported, "an integer term is needed here", [])
    ).

term(const(N), _, _, []+N) :-
    integer(N).
term(sum(Ids), _, Nodes, Meaning) :-
    maplist(once_each, Ids, Parts),
    combination(Parts, Nodes, Meaning).
term(sub(A, B), _, Nodes, Meaning) :-
    meaning(Nodes, A, Left),
    meaning(Nodes, B, Right),
    (   Left = [_]+_,
        Right = [_]+_
    ->  subtract_forms(Left, Right, Meaning)
    ;   combination([A-1, B-(-1)], Nodes, Meaning)
    ).
term(neg(A), _, Nodes, Meaning) :-
    combination([A-(-1)], Nodes, Meaning).
term(times(A, B), Id, Nodes, Meaning) :-
    product_within_limit(Nodes, Id),
    meaning(Nodes, A, Left),            % outside the conditions, whose failure would forget it
    meaning(Nodes, B, _),
    (   (   Left = []+Factor
        ->  Part = B-Factor
        ;   node_form(Nodes, B, []+Factor)
        ->  Part = A-Factor
        ;   node_form(Nodes, A, []+Factor)
        ->  Part = B-Factor
        )
    ->  combination([Part], Nodes, Meaning)
    ;   function(times, [A, B], Id, Nodes, Meaning)
    ).
term(apply(Function, Ids), Id, Nodes, [Term-1]+0) :-
    applied(Function, Ids, int, Id, Nodes, Term).
term(min(Ids), Id, Nodes, Form) :-
    function(min, Ids, Id, Nodes, Form).
term(max(Ids), Id, Nodes, Form) :-
    function(max, Ids, Id, Nodes, Form).
term(abs(A), Id, Nodes, Form) :-
    operand_forms([A], Id, Nodes, Graph, [Operand]),
    absolute_form(Graph, Operand, Form).
term(element(Ids, Index), Id, Nodes, Form) :-
    note_partial(Nodes),
    (   Ids == []
    ->  node_form(Nodes, Index, _),
        Form = []+0
    ;   function(element, [Index|Ids], Id, Nodes, Form)
    ).
term(div(A, B, Rounding), Id, Nodes, Form) :-
    division(quotient, A, B, Rounding, Id, Nodes, Form).
term(mod(A, B, Rounding), Id, Nodes, Form) :-
    division(remainder, A, B, Rounding, Id, Nodes, Form).
term(ite(C, A, B), _, Nodes, Form) :-
    node_formula(Nodes, C, If),
    node_form(Nodes, A, Then),
    node_form(Nodes, B, Else),
    nodes(graph, Nodes, Graph),
    asserts_axioms(Graph, both, [If]),
    choice_form(Graph, If, Then, Else, Form).

function(Name, Ids, Id, Nodes, Form) :-
    (   Ids == []
    ->  refuse(Id, unsupported, "~w needs at least one term", [Name])
    ;   operand_forms(Ids, Id, Nodes, Graph, Forms),
        function_form(Graph, Name, Forms, Form)
    ).

division(Part, A, B, Rounding, Id, Nodes, Form) :-
    must_be(oneof([floor, truncate, euclid]), Rounding),
    operand_forms([A, B], Id, Nodes, Graph, [Dividend, Divisor]),
    ( Divisor = []+K, K =\= 0 -> true ; note_partial(Nodes) ),
    division_form(Graph, Part, Rounding, Dividend, Divisor, Form).

operand_forms(Ids, Id, Nodes, Graph, Forms) :-
    maplist(node_form(Nodes), Ids, Forms),
    nodes(graph, Nodes, Graph),
    set_graph(origin, Graph, Id).

once_each(Id, Id-1).

combination(Parts, Nodes, Meaning) :-
    short_parts(Parts, Nodes, IsLong, 0, Constant, Terms, []),
    (   IsLong == true
    ->  Meaning = long(Parts)
    ;   collect_terms(Terms, Collected),
        Meaning = Collected+Constant
    ).

short_parts([], _, _, Constant, Constant) --> [].
short_parts([Id-Factor|Parts], Nodes, IsLong, Constant0, Constant) -->
    { meaning(Nodes, Id, Meaning) },
    (   { Meaning = Terms+Own,
          Terms \= [_, _, _, _, _, _, _, _|_]
        }
    ->  scaled_terms(Terms, Factor),
        { Constant1 is Constant0 + Factor*Own }
    ;   { IsLong = true,
          Constant1 = Constant0
        }
    ),
    short_parts(Parts, Nodes, IsLong, Constant1, Constant).

%   Coefficients flow from parents to children. The newest node is taken
%   first, so a shared one is visited once, with its whole coefficient.

expand(Agenda0, Nodes, Constant0, Constant) -->
    (   { del_max_assoc(Agenda0, Id, Factor, Agenda1) }
    ->  { meaning(Nodes, Id, long(Parts)) },
        expand_parts(Parts, Factor, Nodes, Agenda1, Agenda, Constant0, Constant1),
        expand(Agenda, Nodes, Constant1, Constant)
    ;   { Constant = Constant0 }
    ).

expand_parts([], _, _, Agenda, Agenda, Constant, Constant) --> [].
expand_parts([Id-Coefficient|Parts], Factor, Nodes, Agenda0, Agenda, Constant0, Constant) -->
    { meaning(Nodes, Id, Meaning),
      Product is Factor*Coefficient
    },
    (   { Meaning = Terms+Own }
    ->  scaled_terms(Terms, Product),
        { Constant1 is Constant0 + Product*Own,
          Agenda1 = Agenda0
        }
    ;   { (   get_assoc(Id, Agenda0, Earlier)
          ->  Total is Earlier + Product
          ;   Total = Product
          ),
          put_assoc(Id, Agenda0, Total, Agenda1),
          Constant1 = Constant0
        }
    ),
    expand_parts(Parts, Factor, Nodes, Agenda1, Agenda, Constant1, Constant).

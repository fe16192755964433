:- module(symidl_dictionary,
          [ empty_dictionary/2,         % +Bindings, -Dictionary
            term_nodes/4,               % +Dictionary, +Requests, -Ids, -Nodes
            binding_nodes/3,            % +Dictionary, -Ids, -Nodes
            variable_nodes/2,           % +Dictionary, -Pairs
            entangled_variables/2,      % +Dictionary, -Variables
            node_count/2,               % +Dictionary, -Count
            later_variable/4,           % +Dictionary, +Count, +Term, -Name
            node_source/3               % +Dictionary, +Id, -Term
          ]).
:- use_module(library(apply), [convlist/3, foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module('../support/support').
:- use_module(links).
:- use_module(sorts).
:- use_module(syntax).
:- set_prolog_flag(optimise, true).

/** <module> From Prolog terms to nodes

A Prolog variable stands for an integer or a Boolean, according to where it
occurs. The syntax is that of syntax.pl.

A dictionary remembers a solver's variables from call to call. Each is linked to
an entry variable(Id, Sort, Name) (links.pl). Binding it leaves a note, from which
binding_nodes/3 makes an equation.

Translation works on a copy of the terms, in which a variable is
'$variable'(Entry), and a subterm that is shared in memory is
'$shared'(Term, Sort, Id). So it takes time linear in the DAG.
*/

:- record(dictionary,
          [ key,                        % see links.pl
            bindings,                   % Name=Variable, for messages
            count,                      % of nodes
            sources,                    % an array of the term behind each node
            variables,                  % known(Variable, Entry, Link), the newest first
            names                       % how many names have been made up
          ]).

%!  empty_dictionary(+Bindings, -Dictionary) is det.
%
%   Bindings is a list of Name=Variable. Other variables are called A, B, ...
%   in the order in which they occur.

empty_dictionary(Bindings, Dictionary) :-
    new_array(Sources),
    new_key(Key),
    new_dictionary([ key-Key, bindings-Bindings, count-0, sources-Sources, variables-[],
                     names-0
                   ], Dictionary).

%!  variable_nodes(+Dictionary, -Pairs) is det.
%
%   Pairs are Variable-Id for the variables that have a node, in order of arrival.

variable_nodes(Dictionary, Pairs) :-
    dictionary(variables, Dictionary, Newest),
    reverse(Newest, Known),
    convlist(variable_node, Known, Pairs).

variable_node(known(Variable, variable(Id, _, _), _), Variable-Id) :-
    nonvar(Id).

%!  entangled_variables(+Dictionary, -Variables) is det.
%
%   Variables are those that have a node, and are bound or have more than this link.
%
%   @error symidl_mistake(lost_variable(Name)) if a variable has lost its link.

entangled_variables(Dictionary, Variables) :-
    dictionary(variables, Dictionary, Known),
    entangled(Known, [], Variables).

entangled([], Variables, Variables).
entangled([known(Variable, variable(Id, _, Name), Link)|Known], Later, Variables) :-
    (   ( var(Id) ; has_only(Variable, Link) )
    ->  entangled(Known, Later, Variables)
    ;   is_intact(Variable, Link)
    ->  entangled(Known, [Variable|Later], Variables)
    ;   throw(error(symidl_mistake(lost_variable(Name)), _))
    ).

%!  node_count(+Dictionary, -Count) is det.
%!  later_variable(+Dictionary, +Count, +Term, -Name) is semidet.
%
%   Term has a variable called Name, whose node is not among the first Count.

node_count(Dictionary, Count) :-
    dictionary(count, Dictionary, Count).

later_variable(Dictionary, Count, Term, Name) :-
    dictionary(key, Dictionary, Key),
    term_variables(Term, Variables),
    member(Variable, Variables),
    linked_entry(Variable, Key, variable(Id, _, Name)),
    nonvar(Id),
    Id > Count,
    !.

%!  term_nodes(+Dictionary, +Requests, -Ids, -Nodes) is det.
%
%   Requests is a list of Sort-Term, where Sort is `int`, `bool` or `any`. Ids
%   are their nodes, and Nodes are the new entries of the node table.
%
%   @error symidl_refused(Term, syntax, Message) for what is no formula.
%   @error symidl_mistake(copied_variable(Name)) for a copy of a variable that has a node.

%   Sorts are inferred only once a variable is refused, since that takes a second walk.

term_nodes(Dictionary, Requests, Ids, Nodes) :-
    (   acyclic_term(Requests)
    ->  true
    ;   throw(error(type_error(acyclic_term, Requests), _))
    ),
    term_variables(Requests, Variables),
    copy_term_nat(Variables-Requests, Plain),
    duplicate_term(Plain, Copies-Copy),
    '$factorize_term'(Copy, Skeleton, Shared),
    maplist(mark_shared, Shared),
    maplist(mark_variable(Dictionary), Variables, Copies),
    elements(Skeleton, Marked),
    Translate = foldl(request(Dictionary), Marked, Ids, Nodes, []),
    catch(Translate, error(symidl_refused(_, syntax, _), _),
          ( infer_sorts(Marked, Copies), call(Translate) )).

mark_shared('$shared'(Term, _, _) = Term).

mark_variable(Dictionary, Variable, '$variable'(Entry)) :-
    dictionary(key, Dictionary, Key),
    (   linked_entry(Variable, Key, Entry)
    ->  true
    ;   copied_entry(Variable, Key, variable(Id, _, Name)),
        nonvar(Id)
    ->  throw(error(symidl_mistake(copied_variable(Name)), _))
    ;   variable_name(Dictionary, Variable, Name),
        Entry = variable(_, _, Name),
        dictionary(variables, Dictionary, Known),
        set_dictionary(variables, Dictionary, [known(Variable, Entry, Link)|Known]),
        link(Variable, Key, Entry, Link)
    ).

variable_name(Dictionary, Variable, Name) :-
    dictionary(bindings, Dictionary, Bindings),
    (   member(Name=Other, Bindings),
        Other == Variable
    ->  true
    ;   dictionary(names, Dictionary, Count),
        Next is Count + 1,
        set_dictionary(names, Dictionary, Next),
        format(atom(Name), "~W", ['$VAR'(Count), [numbervars(true)]])
    ).

%!  binding_nodes(+Dictionary, -Ids, -Nodes) is det.
%
%   Ids are the equations for the variables that were bound or unified since the
%   last call, and Nodes are the new entries of the node table.
%
%   @error symidl_refused(Term, syntax, Message) for a value of the wrong sort.

binding_nodes(Dictionary, Ids, Nodes) :-
    dictionary(key, Dictionary, Key),
    take_notes(Key, Notes),
    foldl(equation(Dictionary, Key), Notes, Ids, Nodes, []).

%   Proxy stands for the variable as it was before it was bound.

equation(Dictionary, Key, Entry-Value, Id, Nodes, Tail) :-
    Entry = variable(_, Sort, Name),
    link(Proxy, Key, Entry, _),
    (   Sort == int
    ->  Equation = (Proxy =:= Value)
    ;   Sort == bool
    ->  Equation = iff(Proxy, Value)
    ;   Equation = true
    ),
    catch(term_nodes(Dictionary, [bool-Equation], [Id], New),
          error(symidl_refused(Part, syntax, Reason), _),
          ( format(string(Message), "~w is a variable of this solver, and was bound; ~w",
                   [Name, Reason]),
            ( atomic(Value) -> Shown = ('$VAR'(Name) = Value) ; Shown = Part ),
            throw(error(symidl_refused(Shown, syntax, Message), _))
          )),
    append(New, Tail, Nodes).

request(Dictionary, Marked, Id) -->
    { unshared(Marked, Asked-Term),
      (   Asked == any
      ->  likely_sort([Term], Sort)
      ;   Sort = Asked
      )
    },
    node(Dictionary, Sort, Term, Id).

node(Dictionary, Sort, Term, Id) -->
    (   { Term = '$variable'(variable(Known, Own, Name)) }
    ->  (   { Own \= Sort }
        ->  { refuse(Term, "it is used both as an integer and as a formula", []) }
        ;   { Sort = sort(_) ; Sort == function }
        ->  { refuse(Term, "a variable is an integer or a formula: name a function by an atom, \c
                            and write constant(Name, Sort) for any other unknown", [])
            }
        ;   { Sort == rows }
        ->  { refuse(Term, "a table is needed, and this is unbound", []) }
        ;   { var(Known) }
        ->  { Own = Sort,
              ( Sort == int -> Node = int(Name, none, none) ; Node = bool(Name) )
            },
            new_node(Dictionary, Term, Node, Known)
        ;   []
        ),
        { Id = Known }
    ;   { Term = '$shared'(Inner, Sort, Known) }
    ->  ( { var(Known) } -> node(Dictionary, Sort, Inner, Known) ; [] ),
        { Id = Known }
    ;   { unshared(Term, Inner),
          syntax(Sort, Inner, Node, Operands)
        }
    ->  operands(Operands, Dictionary, Term),
        new_node(Dictionary, Term, Node, Id)
    ;   { expected(Sort, Term, Message),
          refuse(Term, Message, [])
        }
    ).

new_node(Dictionary, Term, Node, Id) -->
    { dictionary(count, Dictionary, Count),
      Id is Count + 1,
      set_dictionary(count, Dictionary, Id),
      dictionary(sources, Dictionary, Sources),
      slot(Sources, Id, Term)
    },
    [Node].

operands([], _, _) --> [].
operands([Operand|Operands], Dictionary, Parent) -->
    operand(Operand, Dictionary, Parent),
    operands(Operands, Dictionary, Parent).

operand(one(Sort, Term, Id), Dictionary, _) -->
    node(Dictionary, Sort, Term, Id).
operand(all(Sort, Marked, Ids), Dictionary, Parent) -->
    (   { elements(Marked, Terms) }
    ->  foldl(node(Dictionary, Sort), Terms, Ids)
    ;   { unmarked(Marked, Shown),
          refuse(Parent, "a list is needed in place of ~W",
                 [Shown, [numbervars(true), quoted(true)]])
        }
    ).
operand(data(Marked, Term), _, _) -->
    { unmarked(Marked, Term) }.

expected(Sort, Marked, Message) :-
    unshared(Marked, Term),
    (   misuse(Sort, Term, Specific)
    ->  Message = Specific
    ;   Sort == int
    ->  Message = "an integer term is needed: a variable, an integer, +, -, *, div, mod, //, rem, \c
                   abs/1, min, max, sum/1, element/2 or ite/3"
    ;   Message = "a formula is needed: a comparison (=<, <, >=, >, =:=, =\\=), \c
                   a Boolean variable, a connective, or a constraint such as \c
                   distinct(List) or at_most(K, List)"
    ).

misuse(int, Term, "only integers are allowed") :-
    number(Term).
misuse(int, _/_, "terms are integers: divide with div or //").
misuse(int, _^_, "an exponent must be an integer from 0 to 64").
misuse(int, Term, "the list cannot be empty") :-
    memberchk(Term, [min([]), max([]), element([], _)]).
misuse(sort(_), _, "a term of the same uninterpreted sort is needed").
misuse(_, apply(_, _), "a function is an atom or function(Name, Domain, Range), and needs a list \c
                        of as many arguments as it has sorts, in a place that suits its range").
misuse(bool, forall(_, _), "a list of different variables is needed, and a formula").
misuse(rows, _, "a table is a list of rows of one length, or select(Variables, F, Table), \c
                 product(A, B) or union(A, B), as wide as the row that it is used with").
misuse(bool, exists(_, _, _), "a list of different variables is needed, to name a row's cells").
misuse(bool, constraint(_, _), "a module's name is needed, and a list of int(A), ints(List), \c
                                bool(F), bools(List) and data(Term)").
misuse(bool, Term, "a soft constraint must be a conjunct of the whole formula, for solve/2 or \c
                    add_formula/2, and cannot be posted or traced") :-
    memberchk(Term, [soft(_), soft(_, _)]).

refuse(Marked, Format, Arguments) :-
    unmarked(Marked, Term),
    format(string(Message), Format, Arguments),
    throw(error(symidl_refused(Term, syntax, Message), _)).

%!  node_source(+Dictionary, +Id, -Term) is det.
%
%   Term is the one behind a node, with '$VAR'(Name) for each variable.

node_source(Dictionary, Id, Term) :-
    dictionary(sources, Dictionary, Sources),
    slot(Sources, Id, Marked),
    unmarked(Marked, Term).

%   The result keeps the sharing of the marked term.

unmarked(Marked, Term) :-
    duplicate_term(Marked, Copy),
    unmark(Copy, Term).

unmark(Marked, Term) :-
    (   \+ compound(Marked)
    ->  Term = Marked
    ;   ( Marked = '$variable'(variable(_, _, Name)) ; Marked = '$bound'(Name) )
    ->  Term = '$VAR'(Name)
    ;   Marked = '$shared'(Inner, Sort, _)
    ->  (   Sort == unmarked
        ->  Term = Inner
        ;   unmark(Inner, Term),
            setarg(1, Marked, Term),
            setarg(2, Marked, unmarked)
        )
    ;   compound_name_arguments(Marked, Name, Arguments),
        maplist(unmark, Arguments, Plain),
        compound_name_arguments(Term, Name, Plain)
    ).

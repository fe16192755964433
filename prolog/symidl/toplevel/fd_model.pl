:- module(symidl_fd_model,
          [ fd_model/5,                 % +Variables, +Costs, -Formula, -Decisions, -Objectives
            fd_formulas/3               % +Goals, -Formulas, -Unread
          ]).
:- use_module(library(apply), [convlist/3, exclude/3, foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [member/2, nth1/3, same_length/2]).
:- use_module(library(occurs), [sub_var/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(fd_cumulative, [cumulative_formula/3]).
:- use_module(fd_syntax, [fd_formula/3]).
:- use_module(fd_time_points, [folded_cumulatives/2]).

/** <module> Reading a clpfd model from its residual goals

copy_term/3 gives the constraints that are pending on some variables. Those that we
cannot state are left out, so the formula is a _relaxation_: it has every solution
of the model, and perhaps more.

clpfd breaks a constraint into small ones on auxiliary variables. For
`X + 3 #=< Y #\/ Y + 4 #=< X` it leaves

```
X + 3 #= A,  Y #>= A #<==> P,  Y + 4 #= B,  X #>= B #<==> Q,  P #\/ Q #<==> 1
```

Binding the copy of each such variable to its definition puts the constraint
together again, in the form in which the solver recognises machines and makespans.
*/

%!  fd_model(+Variables, +Costs, -Formula, -Decisions, -Objectives) is det.
%
%   Formula is a relaxation of the constraints on Variables and Costs, over new
%   variables, and Objectives are the Costs in its terms. Decisions are Variable-New
%   for enough of Variables to determine the others.

fd_model(Variables, Costs, Formula, Decisions, Objectives) :-
    term_variables(Variables, Open),
    copy_term(Open-Costs, Copies-Objectives, Goals),
    read_goals(Goals, Statements, _),
    maplist(mark(labelled), Copies),
    foldl(substitute(Objectives), [auxiliary, labelled], Statements, Left),
    convlist(formula, Left, Formulas),
    term_variables(Copies, Marked),
    maplist(unmark, Marked),
    folded_cumulatives(Formulas, Formula),
    pairs_keys_values(Pairs, Open, Copies),
    exclude(is_defined, Pairs, Decisions).

%!  fd_formulas(+Goals, -Formulas, -Unread) is det.
%
%   Formulas say just what the residual Goals say, but for those in Unread. They are over
%   the same variables, and perhaps some new ones.

fd_formulas(Goals, Formulas, Unread) :-
    read_goals(Goals, Statements, Unread),
    convlist(formula, Statements, Formulas).

read_goals(Goals, Statements, Unread) :-
    convlist(bounded_variable, Goals, Bounded),
    maplist(mark(bounded), Bounded),
    foldl(read_goal, Goals, Statements-Unread, []-[]),
    maplist(unmark, Bounded).

read_goal(Goal, Statements0-Unread0, Statements-Unread) :-
    (   statements(Goal, Statements0, Statements)
    ->  Unread0 = Unread
    ;   Statements0-Unread0 = Statements-[Goal|Unread]
    ).

bounded_variable(clpfd:in(Variable, Domain), Variable) :-
    \+ sub_var(inf, Domain),
    \+ sub_var(sup, Domain).

is_defined(_-Copy) :-
    nonvar(Copy).

mark(Kind, Variable) :-
    put_attr(Variable, symidl_fd_model, Kind).

unmark(Variable) :-
    del_attr(Variable, symidl_fd_model).

kind(Variable, Kind) :-
    ( get_attr(Variable, symidl_fd_model, Own) -> Kind = Own ; Kind = auxiliary ).

%   A statement is holds(Formula), equal(A, B), reified(Formula, Flag), or flag(Flag)
%   for a truth value. This fails for a goal that we cannot state.

statements(Goal) -->
    (   { Goal = clpfd:in(Flag, '..'(0, 1)) }
    ->  truth_value(Flag)
    ;   { Goal = clpfd:circuit(Successors) }
    ->  { same_length(Successors, Ranks), maplist(ranked(Ranks), Successors, Ranks, Tour) },
        [holds(distinct(Successors)), holds(Tour)]
    ;   { Goal = clpfd:Constraint, is_stated(Constraint) }
    ->  { fd_formula(Constraint, Formula, Flags) },
        foldl(truth_value, Flags),
        { statement(Formula, Statement) },
        [Statement]
    ;   { Goal = symidl_fd_cumulative:cumulative_fd(Tasks, [limit(Limit)]),
          cumulative_formula(Tasks, Limit, Formula)
        },
        [holds(Formula)]
    ).

truth_value(Flag) -->
    ( { var(Flag) } -> [flag(Flag)] ; [] ).

statement(Formula, Statement) :-
    (   Formula = iff(Condition, Flag >= 1), var(Flag)
    ->  Statement = reified(Condition, Flag)
    ;   Formula = (A =:= B)
    ->  Statement = equal(A, B)
    ;   Statement = holds(Formula)
    ).

formula(holds(Formula), Formula).
formula(flag(Flag), between(0, 1, Flag)) :-
    \+ ( compound(Flag), Flag = ite(_, _, _) ).
formula(equal(A, B), A =:= B).
formula(reified(Formula, Flag), iff(Formula, Flag >= 1)).

%   Ranks rise along each arc that does not enter node 1, so every cycle visits that node.

ranked(Ranks, Successor, Rank, [between(1, Length, Rank)|Arcs]) :-
    length(Ranks, Length),
    findall(Node, between(2, Length, Node), Nodes),
    maplist(rising_arc(Ranks, Successor, Rank), Nodes, Arcs).

rising_arc(Ranks, Successor, Rank, Node, implies(Successor =:= Node, Rank < Next)) :-
    nth1(Node, Ranks, Next).

%   A search through products and quotients of unbounded variables may never end.

is_stated(Term) :-
    (   ( var(Term) ; integer(Term) )
    ->  true
    ;   Term = Base^Exponent
    ->  integer(Exponent),
        between(0, 64, Exponent),
        is_bounded(Base)
    ;   compound(Term),
        compound_name_arguments(Term, Name, Arguments),
        (   memberchk(Name, [ in, all_different, all_distinct, element, tuples_in, serialized,
                              global_cardinality, lex_chain
                            ])
        ->  true
        ;   memberchk(Name, [*, //, div, mod, rem]),
            \+ ( Term = Factor*_, integer(Factor) )
        ->  maplist(is_bounded, Arguments)
        ;   memberchk(Name, [ #=, #\=, #<, #>, #=<, #>=, #\, #/\, #\/, #==>, #<==, #<==>, #,
                              +, -, *, abs, min, max
                            ]),
            maplist(is_stated, Arguments)
        )
    ).

is_bounded(Term) :-
    is_stated(Term),
    term_variables(Term, Variables),
    forall(member(Variable, Variables), kind(Variable, bounded)).

%   substitute(+Objectives, +Kind, +Statements, -Left) uses up the statements that define
%   a variable of that Kind. A labelled variable is defined by labelled ones alone, so
%   that clpfd can compute it from the decisions.

substitute(Objectives, Kind, Statements, Left) :-
    exclude(defines(Objectives, Kind), Statements, Left).

defines(Objectives, Kind, Statement) :-
    definition(Statement, Objectives, Variable, Term),
    var(Variable),
    kind(Variable, Kind),
    term_variables(Term, Operands),
    \+ ( member(Operand, Operands),
         ( Operand == Variable ; Kind == labelled, kind(Operand, auxiliary) )
       ),
    !,
    unmark(Variable),
    Variable = Term.

definition(reified(Formula, Flag), _, Flag, ite(Formula, 1, 0)).
definition(equal(A, B), Objectives, Variable, Term) :-
    member(Side-Other, [A-B, B-A]),
    nonvar(Other),
    (   shifted(Other, Base, Offset)
    ->  ( Variable-Term = Side-Other ; Variable-Term = Base-(Side - Offset), is_total(Side) ),
        is_total(Base)
    ;   Variable-Term = Side-Other,
        (   ( Other = max(_, _) ; Other = min(_, _) ; Other = _*Factor, integer(Factor) )
        ->  true
        ;   member(Objective, Objectives),
            Objective == Side,
            is_total(Other)
        )
    ).
definition(equal(Sum, Total), _, Variable, Total - Other) :-
    nonvar(Sum),
    Sum = A + B,
    member(Variable-Other, [A-B, B-A]),
    var(Variable),
    kind(Variable, auxiliary),
    forall(member(End, [Total, Other]), ( var(End), kind(End, labelled) )).

shifted(A + B, Base, Offset) :-
    ( integer(B) -> Base-Offset = A-B ; integer(A), Base-Offset = B-A ).

%   A definition must have a value everywhere. Residual goals divide only at the top
%   of one side.

is_total(Term) :-
    \+ ( compound(Term),
         compound_name_arity(Term, Name, 2),
         memberchk(Name, [//, div, mod, rem])
       ).

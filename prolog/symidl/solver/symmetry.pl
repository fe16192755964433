:- module(symidl_solver_symmetry,
          [ solver_symmetry/2           % +Solver, +Declaration
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../support/support').
:- use_module('../formula/formula').
:- use_module(check).
:- use_module(declarations).
:- use_module(scopes).
:- use_module(solver_state).

/** <module> Checking a declared symmetry

A map is a symmetry if the problem implies the image of each of its conjuncts.
Mostly the image is a conjunct too. For the rest, the solver looks for a model
in which one of them fails.
*/

%!  solver_symmetry(+Solver, +Declaration) is det.
%
%   Declares a symmetry of the formulas asserted so far, until its scope is
%   popped. The `cdcl` engine then learns the images of its clauses too.
%
%     - variables(Rows): any two of these lists of variables may be swapped.
%     - values(Ids, Values): these values may be permuted, in all the variables
%       at once.
%     - mirror(Pairs): for each Id-Sum at once, x may become Sum - x.
%
%   Later additions need not be symmetric. At a later declaration, an earlier
%   one that they have broken is set aside.
%
%   with(Declaration, Options) adds the options timeout(Seconds), and verified(true)
%   if it has been accepted before for the same formulas. Then no search is made, so
%   an earlier symmetry is kept only if the form of the formulas shows it.
%
%   @error symidl_refused(Id, symmetry, Message) if it is false or cannot be
%   verified, where Id is a constraint or a variable that shows it.

solver_symmetry(Solver, Given) :-
    ( Given = with(Declaration, Options) -> true ; Declaration-Options = Given-[] ),
    call_deadline(Solver, Options, Deadline),
    symmetry_declaration(Solver, Declaration, Symmetry),
    solver(groups, Solver, Groups),
    solver_graph(Solver, Graph),
    foldl(group_conjuncts(Graph), Groups, Conjuncts, []),
    (   memberchk(verified(true), Options)
    ->  Problem = problem(Solver, Conjuncts, Deadline, form)
    ;   Problem = problem(Solver, Conjuncts, Deadline, search),
        verify(Problem, Symmetry)
    ),
    earlier_symmetries(Groups, Problem, unchanged, Earlier),
    open_group(Solver, symmetric([Symmetry|Earlier])),
    set_solver(engine, Solver, none).

group_conjuncts(Graph, Group) -->
    { group(entries, Group, Entries) },
    foldl(entry_conjunct(Graph), Entries).

entry_conjunct(Graph, Entry) -->
    (   { integer(Entry) }
    ->  [Entry]
    ;   { Entry = clause(Refs) }
    ->  { disjunction(Graph, Refs, Ref) },
        [Ref]
    ;   []
    ).

earlier_symmetries([], _, _, []).
earlier_symmetries([Group|Groups], Problem, State0, Symmetries) :-
    (   group(count, Group, 0)
    ->  State = State0
    ;   State = changed
    ),
    (   group(kind, Group, symmetric(Declared))
    ->  (   State == unchanged
        ->  Symmetries = Declared
        ;   include(still_holds(Problem), Declared, Symmetries)
        )
    ;   earlier_symmetries(Groups, Problem, State, Symmetries)
    ).

still_holds(Problem, Symmetry) :-
    catch(verify(Problem, Symmetry), error(symidl_refused(_, symmetry, _), _), fail).

verify(Problem, Symmetry) :-
    generators(Symmetry, Maps),
    maplist(verify_map(Problem), Maps).

verify_map(problem(Solver, Asserted, Deadline, Means), Map) :-
    solver_graph(Solver, Graph),
    foldl(declared_bounds(Graph), Map, Conjuncts, Asserted),
    new_array(Present),
    maplist(mark(Present), Conjuncts),
    new_mapping(Graph, Map, full, Mapping),
    foldl(missing_image(Solver, Mapping, Present, Deadline), Conjuncts, Missing, []),
    ( Means == form -> Missing == [] ; true ),
    all_implied(Missing, Solver, Deadline).

declared_bounds(Graph, Variable-_, Refs, Tail) :-
    (   definition(Graph, Variable, int(_, Lo, Hi))
    ->  range_atoms(Graph, Variable, Lo, Hi, Atoms),
        append(Atoms, Tail, Refs)
    ;   Refs = Tail
    ).

mark(Present, Ref) :-
    Index is Ref + 1,
    slot(Present, Index, present).

missing_image(Solver, Mapping, Present, Deadline, Ref) -->
    (   { catch(within_deadline(Deadline, image(Mapping, Ref, Image)),
                symidl_timeout,
                undecided(Solver, Ref, timeout))
        }
    ->  (   { Index is Image + 1,
              slot(Present, Index, Mark),
              Mark == present
            }
        ->  []
        ;   [Ref-Image]
        )
    ;   { unverifiable(Solver, Ref) }
    ).

%   Halving finds the conjunct to blame.

all_implied([], _, _).
all_implied([First|Rest], Solver, Deadline) :-
    Missing = [First|Rest],
    First = Ref-_,
    counterexample(Missing, Solver, Deadline, Answer),
    (   Answer = unsat(_)
    ->  true
    ;   Answer = unknown(Reason)
    ->  undecided(Solver, Ref, Reason)
    ;   Rest = [_|_]
    ->  length(Missing, Count),
        Half is Count // 2,
        length(Front, Half),
        append(Front, Back, Missing),
        all_implied(Front, Solver, Deadline),
        all_implied(Back, Solver, Deadline)
    ;   Answer == refused
    ->  unverifiable(Solver, Ref)
    ;   blame(Solver, Ref, "the declared symmetry is false: it turns a solution into an \c
                            assignment that breaks this constraint, or this variable's bounds. \c
                            Declare a symmetry before adding what breaks it", [])
    ).

counterexample(Missing, Solver, Deadline, Answer) :-
    solver_graph(Solver, Graph),
    pairs_values(Missing, Images),
    conjunction(Graph, Images, All),
    negation(All, Broken),
    (   catch(assumable(Solver, [Broken]), error(symidl_refused(_, _, _), _), fail)
    ->  check_formulas(Solver, [], [image-Broken], Deadline, 0, Answer)
    ;   Answer = refused
    ).

undecided(Solver, Ref, Reason) :-
    blame(Solver, Ref, "whether the declared symmetry keeps this could not be decided (~w): \c
                        allow more time, or state the constraint in a symmetric form", [Reason]).

unverifiable(Solver, Ref) :-
    blame(Solver, Ref, "the declared symmetry turns this into a constraint that is not asserted \c
                        and cannot be checked: state the problem in a symmetric form", []).

%   The culprit is the latest node that means Ref, or else its negation, or else
%   one of its inputs, such as the variable of a declared bound.

blame(Solver, Ref, Format, Arguments) :-
    solver(nodes, Solver, Nodes),
    nodes(graph, Nodes, Graph),
    nodes(count, Nodes, Count),
    (   likeness(Graph, Ref, Meaning),
        between(1, Count, Age),
        Id is Count + 1 - Age,
        node(Nodes, Id, node(_, Own)),
        Own == Meaning
    ->  true
    ;   Id = Count
    ),
    refuse(Id, symmetry, Format, Arguments).

likeness(_, Ref, Ref).
likeness(_, Ref, Negated) :-
    negation(Ref, Negated).
likeness(Graph, Ref, Meaning) :-
    Ref > 1,
    definition(Graph, Ref, Definition),
    inputs(Definition, Inputs),
    member(Input, Inputs),
    Input > 1,
    unsigned(Input, Gate),
    member(Meaning, [[Gate-1]+0, Gate]).

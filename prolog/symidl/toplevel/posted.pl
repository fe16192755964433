:- module(symidl_posted,
          [ post/1,                     % +Formula
            posted_goals/2,             % +Term, -Formulas
            posted_together/2           % +Term, -Posted
          ]).
:- use_module(library(apply), [convlist/3, exclude/3, foldl/4, include/3, maplist/2, maplist/3]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/2, append/3, same_length/2]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_keys_values/3, pairs_values/2]).
:- use_module('../paper/paper').
:- use_module('../api/api').
:- use_module(fd_syntax, [accepting_fd/3]).
:- use_module(posted_state).
:- use_module(residual, [conjuncts/2, residual_formulas/2]).

/** <module> post/1: a formula as a constraint on Prolog variables

Variables that formulas connect share one posted problem (posted_state.pl). A new
formula, a binding or a unification adds only itself to that problem. If it
connects two problems, the smaller is posted into the larger. Afterwards, every
variable that propagation has left with one value is bound.

One unification can bind many variables before the first hook runs. So any
variable met here may be bound already, or belong to another problem by now; its
own hook is then still to come.
*/

%!  post(+Formula) is semidet.
%
%   Posts Formula to the paper's engine and propagates, but does not search. Fails
%   if that alone refutes it. A variable is bound as soon as one value is left for it.

post(Given) :-
    must_be(acyclic, Given),
    accepting_fd(Given, Formula, post_plain(Formula)).

post_plain(Formula) :-
    conjuncts(Formula, Formulas),
    (   ground(Formulas)
    ->  formula_holds(Formulas)
    ;   join([], Formulas, Posted),
        add_formulas(Posted, Formulas),
        bind_decided(Posted, [])
    ).

%!  posted_goals(+Term, -Formulas) is det.
%
%   Formulas are all those that are posted on the variables of Term.

posted_goals(Term, Formulas) :-
    problems([], Term, Problems),
    connected_formulas(Problems, Formulas).

%!  posted_together(+Term, -Posted) is semidet.
%
%   Posted is the problem that holds the variables of Term. If they belong to
%   several, these are first merged. Fails if they belong to none.

posted_together(Term, Posted) :-
    problems([], Term, [_|_]),
    join([], Term, Posted).

%   problems(+Known, +Term, -Problems) adds those of Term's variables to Known. The
%   unbound field `merged` tells one problem from another.

problems(Known, Term, Problems) :-
    term_variables(Term, Variables),
    convlist(problem_of, Variables, Found),
    append(Known, Found, All),
    map_list_to_pairs(posted(merged), All, Pairs),
    sort(1, @<, Pairs, Distinct),
    pairs_values(Distinct, Problems).

problem_of(Variable, Posted) :-
    attribute(Variable, Posted, _, _).

%   The formulas may lead to more problems, through a unification whose hook is to come.

connected_formulas(Problems0, Formulas) :-
    maplist(posted_formulas, Problems0, Lists),
    problems(Problems0, Lists, Problems),
    (   same_length(Problems0, Problems)
    ->  append(Lists, Formulas)
    ;   connected_formulas(Problems, Formulas)
    ).

%   join(+Known, +Term, -Posted): Posted is one problem in place of Known and those
%   of Term's variables.

join(Known, Term, Posted) :-
    problems(Known, Term, Problems),
    map_list_to_pairs(posted(size), Problems, Pairs),
    sort(1, @>=, Pairs, BySize),
    (   pairs_values(BySize, [Posted|Smaller])
    ->  absorb(Smaller, Posted, Formulas),
        add_formulas(Posted, Formulas)
    ;   empty_posted(Posted)
    ).

absorb([], _, []) :- !.
absorb(Problems, Posted, Formulas) :-
    maplist(posted_formulas, Problems, Lists),
    maplist(mark_merged, Problems),
    problems([], Lists, Reached),
    exclude(same_term(Posted), Reached, Others),
    absorb(Others, Posted, More),
    append([More|Lists], Formulas).

mark_merged(Posted) :-
    posted(merged, Posted, true).

attr_unify_hook(in(Posted, Place, Goals), Value) :-
    posted(merged, Posted, Merged),
    (   nonvar(Merged)
    ->  true
    ;   var(Value),
        \+ attribute(Value, _, _, _)
    ->  attach(Value, Posted, Place, Goals)
    ;   is_value(Place, Value)
    ->  assign(Place, Value, Posted),
        bind_decided(Posted, Goals)
    ;   must_be(acyclic, Value),
        join([Posted], Value, Both),
        ( nonvar(Merged) -> Joined = Both ; equate(Value, Posted, Place, Goals, Joined) ),
        bind_decided(Joined, [])
    ).

is_value(int(_), Value) :-
    integer(Value).
is_value(bool(_), Value) :-
    (   Value == true
    ->  true
    ;   Value == false
    ).

assign(bool(Value), Value, _).
assign(int(Node), Value, Posted) :-
    differ_by(Value, Node, 0, Posted).

differ_by(Difference, X, Y, Posted) :-
    posted(network, Posted, Network),
    Opposite is -Difference,
    network_atom(Network, X-Y =< Difference, true),
    network_atom(Network, Y-X =< Opposite, true).

%   equate(+Value, +Posted, +Place, +Goals, -Joined): the variable at Place is now Value,
%   which is another variable or a term. A conjunct that had both variables is encoded
%   again, since it may now be simpler, as `A xor B` is. It is among the goals of each,
%   so only the shorter list is read. For a term, or a variable of the other sort, all
%   of Goals are encoded again; that refuses a Value which does not fit.

equate(Value, Posted, Place, Goals, Joined) :-
    (   attribute(Value, _, Other, OtherGoals),
        functor(Place, Sort, 1),
        functor(Other, Sort, 1)
    ->  same_place(Place, Other, Posted),
        (   no_longer(Goals, OtherGoals)
        ->  Few-Many = Goals-OtherGoals
        ;   Few-Many = OtherGoals-Goals
        ),
        append(Few, Many, Both),
        attach(Value, Posted, Other, Both),
        include(has_twice(Value), Few, Changed),
        encode_again(Changed, Posted, Joined, _)
    ;   encode_again(Goals, Posted, Joined, Encoded),
        index_goals(Encoded)
    ).

same_place(bool(Prop), bool(Prop), _).
same_place(int(X), int(Y), Posted) :-
    differ_by(0, X, Y, Posted).

no_longer([], _).
no_longer([_|Xs], [_|Ys]) :-
    no_longer(Xs, Ys).

has_twice(Variable, goal(_, _, Variables)) :-
    include(==(Variable), Variables, [_, _|_]).

%   Goals may lead to other problems. If Posted is merged into one of those, that has
%   encoded its conjuncts already, and none is left to be Encoded.

encode_again(Goals, Posted, Joined, Encoded) :-
    maplist(arg(1), Goals, Formulas),
    join([Posted], Formulas, Joined),
    ( same_term(Joined, Posted) -> sort(2, @<, Goals, Encoded) ; Encoded = [] ),
    encode_goals(Joined, Encoded).

%   bind_decided(+Posted, +Goals) binds the variables that have one value left. The
%   conjuncts that this makes ground are evaluated, and those among Goals, since not
%   every encoding propagates completely. The variables first lose their attribute,
%   as the network knows their values already.

bind_decided(Posted, Goals0) :-
    posted(decided, Posted, Booleans),
    set_posted(decided, Posted, []),
    posted(integers, Posted, Integers),
    posted(network, Posted, Network),
    fixed(Integers, Network, Open, Pairs, Booleans),
    set_posted(integers, Posted, Open),
    include(is_unbound, Pairs, Due),
    pairs_keys_values(Due, Variables, Values),
    foldl(detach_decided(Posted), Variables, Goals0, Goals),
    Variables = Values,
    convlist(newly_ground, Goals, Ground),
    (   Ground == []
    ->  true
    ;   formula_holds(Ground)
    ).

fixed([], _, []) -->
    [].
fixed([Variable-Node|Integers], Network, Open) -->
    (   { nonvar(Variable) }
    ->  { Open = Rest }
    ;   { place_value(int(Node), Network, Value) }
    ->  [Variable-Value],
        { Open = Rest }
    ;   { Open = [Variable-Node|Rest] }
    ),
    fixed(Integers, Network, Rest).

place_value(bool(Prop), _, Prop) :-
    nonvar(Prop).
place_value(int(Node), Network, Hi) :-
    network_distance(Network, Node, 0, Hi),
    network_distance(Network, 0, Node, Below),
    Hi + Below =:= 0.

is_unbound(Variable-_) :-
    var(Variable).

detach_decided(Posted, Variable, Goals0, Goals) :-
    (   attribute(Variable, Own, Place, Its),
        same_term(Own, Posted),
        posted(network, Posted, Network),
        place_value(Place, Network, _)
    ->  del_attr(Variable, symidl_posted),
        append(Its, Goals0, Goals)
    ;   Goals = Goals0
    ).

newly_ground(goal(Formula, Checked, _), Formula) :-
    var(Checked),
    ground(Formula),
    Checked = true.

%   The first variable gives the residual goals of the whole problem.

attribute_goals(Variable) -->
    (   { attribute(Variable, Posted, _, _) }
    ->  { residual_formulas(Posted, Formulas),
          posted_variables(Posted, Variables),
          maplist(detach, Variables)
        },
        foldl(post_goal, Formulas)
    ;   []
    ).

detach(Variable) :-
    del_attr(Variable, symidl_posted).

post_goal(Formula) -->
    [symidl_posted:post(Formula)].

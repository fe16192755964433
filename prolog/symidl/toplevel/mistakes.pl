:- module(symidl_mistakes,
          [ mistake/1                   % +What
          ]).
:- use_module(library(lists), [member/2]).

/** <module> What to say about a mistake at the toplevel
*/

%!  mistake(+What) is det.
%
%   @error symidl_mistake(What), always.

mistake(What) :-
    throw(error(symidl_mistake(What), _)).

:- multifile prolog:error_message//1, prolog:message//1.

%   These errors are about the user's input. The toplevel would bury them under a
%   backtrace of the solver's insides.

prolog:message(error(Formal, Context)) -->
    { subsumes_term(context(prolog_stack(_), _), Context),
      Context = context(prolog_stack(Frames), Detail),
      callable(Formal),
      about_the_input(Formal, Frames)
    },
    prolog:translate_message(error(Formal, context(_, Detail))).

%   A throw that is a last call leaves no frame of ours, so an error that only we
%   raise is known by its shape.

about_the_input(Formal, Frames) :-
    functor(Formal, Name, _),
    (   memberchk(Name, [symidl_mistake, symidl_refused, symidl_unbounded, symidl_unknown])
    ->  true
    ;   member(Pattern, [existence_error(_, solver), permission_error(_, _, solver)]),
        subsumes_term(Pattern, Formal)
    ->  true
    ;   memberchk(Name, [type_error, domain_error, instantiation_error, existence_error]),
        raised_in_symidl(Frames)
    ).

raised_in_symidl(Frames) :-
    is_list(Frames),
    member(frame(_, _, Module:_), Frames),
    atom(Module),
    sub_atom(Module, 0, _, _, symidl_),
    !.

prolog:error_message(symidl_unbounded(Objective)) -->
    [ 'The objective ~p has no optimum: it is unbounded'-[Objective] ].
prolog:error_message(symidl_mistake(What)) -->
    explanation(What).

explanation(nothing_posted) -->
    [ 'No variable here belongs to a posted formula.', nl,
      'Call post/1 earlier in the same query: post(X + 1 =< Y), show_matrix([X, Y])'
    ].
explanation(not_options(Term)) -->
    [ 'The last argument must be a list of options, such as [timeout(10)], not ~p.'-[Term], nl,
      'A conjunction needs parentheses of its own: solve((X > 3, X < 5))'
    ].
explanation(not_variables(Term)) -->
    [ 'The variables to enumerate must be in a list, as in [X], not ~p'-[Term] ].
explanation(other_constraints(Goals)) -->
    [ 'The answer depends on constraints that the solver cannot read:', nl,
      '    ~W'-[Goals, [numbervars(true), quoted(true), portray(true), max_depth(12)]], nl,
      'State them in the formula, or post them after solving. Or give all their variables to', nl,
      'solutions/2 or solution/2, which try each solution on them'
    ].
explanation(copied_solver) -->
    [ 'This solver is a copy, and a solver cannot be copied.', nl,
      'A lambda must declare it, and each unknown that it shares with its clause, as in', nl,
      '{S, X}/[N]>>add_formula(S, X > N). A solver cannot go through copy_term/2, findall/3,', nl,
      'the generator of foreach/2, assert/1 or nb_setval/2, or to another thread:', nl,
      'pass it as an argument, or make a new solver there'
    ].
explanation(copied_variable(Name)) -->
    [ 'This is a copy of the solver''s variable ~w, so it would be another unknown.'-[Name], nl,
      'findall/3, foreach/2 and copy_term/2 copy variables: loop with maplist/2 or foldl/4.', nl,
      'If a new unknown is what you want, make it with copy_term_nat/2'
    ].
explanation(lost_variable(Name)) -->
    [ 'The solver has lost its variable ~w, whose attributes were removed.'-[Name], nl,
      'foreach/2 does that to the variables of its generator: loop with maplist/2 or foldl/4'
    ].
explanation(not_in_model(Name)) -->
    [ 'The last model has no value for ~w, which was in no formula at that check.'-[Name], nl,
      'Add a formula on it and check again. In a lambda, declare it beside the solver, as in', nl,
      '{S, X}/[V]>>model_value(S, X, V)'
    ].
explanation(no_box) -->
    [ 'The width and the height of the box must be given. least_box/4 searches for them' ].
explanation(bound_output(Term)) -->
    [ 'This argument is an output, and ~p is not what was found.'-[Term], nl,
      'Leave it unbound: it cannot fix a place or a side. Options come after it'
    ].
explanation(needs_paper_engine) -->
    [ 'trace/1 and hook/1 work on the paper''s engine: use strategy(core), strategy(learn) \c
       or strategy(sym)'
    ].
explanation(hook_needs_sym(Strategy)) -->
    [ 'Only strategy(sym) calls a learning hook, not strategy(~q)'-[Strategy] ].
explanation(not_observable(What)) -->
    [ 'trace/1 and hook/1 cannot be used with ~q.'-[What], nl,
      'They follow one search by solve/2, solve_posted/2 or pack_squares/5'
    ].
explanation(bad_proposal(Proposal)) -->
    [ 'A learning hook must give a list of X-Y =< C, with X and Y from its core (or 0)', nl,
      'and C an integer or unbound. It gave ~W'-
      [Proposal, [numbervars(true), quoted(true), max_depth(12)]]
    ].

:- module(symidl_mistakes,
          [ mistake/1                   % +What
          ]).
:- use_module(library(lists), [member/2]).

/** <module> What to say about a mistake at the toplevel
*/

%!  mistake(+What)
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
      functor(Formal, Name, _),
      memberchk(Name, [ symidl_mistake, symidl_refused, symidl_unbounded, symidl_unknown,
                        type_error, domain_error, instantiation_error, existence_error
                      ]),
      raised_in_symidl(Frames)
    },
    prolog:translate_message(error(Formal, context(_, Detail))).

raised_in_symidl(Frames) :-
    is_list(Frames),
    member(frame(_, _, Module:_), Frames),
    atom(Module),
    sub_atom(Module, 0, _, _, symidl_),
    !.

prolog:error_message(symidl_mistake(What)) -->
    explanation(What).

explanation(nothing_posted) -->
    [ 'No variable here belongs to a posted formula.', nl,
      'Call post/1 earlier in the same query: post(X + 1 =< Y), show_matrix([X, Y])'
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

:- module(symidl_printed,
          [ printed_propagators/1       % -Module
          ]).

%   This library makes `block` an operator of the host program too, which we take back.

:- ( current_op(Priority, fx, user:(block)) -> true ; Priority = 0 ),
   use_module(library('dialect/sicstus/block'), []),
   op(Priority, fx, user:(block)).
:- reexport(reify, [post_theory/3, distances/3]).
:- reexport(sat, [post_boolean/2]).

/** <module> The propagators as the paper prints them

This is loaded only when printed(true) asks for it. fast/fast.pl has the same
three predicates, and they take the same steps in the same order.
*/

%!  printed_propagators(-Module) is det.

printed_propagators(symidl_printed).

%   The cross-referencer looks for the helpers of a block declaration in the wrong
%   module, so make/0 would report them as undefined.

:- multifile prolog:called_by/4.

prolog:called_by(wrap_predicate(_, Name, _, _), prolog_wrap, _, [true]) :-
    atom(Name),
    sub_atom(Name, 0, _, _, '$block_wrapper$').

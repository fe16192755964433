:- module(symidl_support, []).
:- reexport(array).
:- reexport(bound).
:- reexport(deadline).
:- reexport(edge).
:- reexport(failure).
:- reexport(inline).
:- reexport(limits).
:- reexport(literal).
:- reexport(options).
:- reexport(record).
:- reexport(tables).
:- reexport(team).
:- reexport(xorshift).

/** <module> What every layer uses

Data structures and compile-time aids, which know nothing of solving.
*/

:- module(symidl_solver_symmetry, [solver_symmetry/2]).
solver_symmetry(_, D) :- domain_error(symmetry, D).

:- module(symidl_symmetry_maps, [symmetry_items//2]).
symmetry_items(_, _) --> [].

name(symidl).
version('0.1.0').
title('A white-box SMT solver for integer difference logic').
keywords([smt, sat, 'difference logic', constraints, scheduling, packing]).
requires(prolog >= '9.0.4').

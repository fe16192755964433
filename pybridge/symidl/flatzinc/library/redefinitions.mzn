% symidl's own constraints, and forms of built-ins that MiniZinc lacks, which
% ../predicates.py defines.
%
% No half-reified (_imp) form is declared: a variable that is fully reified can be replaced by
% its constraint, which gives the solver the model's own shape.

include "nosets.mzn";

predicate array_bool_xor_reif(array[int] of var bool: as, var bool: holds);

% nosets.mzn would make a Boolean for each member of a constant set, which may be infinite.
predicate set_in_imp(var int: x, set of int: s, var bool: b) =
    let { var bool: holds; constraint set_in_reif(x, s, holds) } in b -> holds;

predicate symidl_distinct(array[int] of var int: x);
predicate symidl_distinct_reif(array[int] of var int: x, var bool: holds);

predicate symidl_table(array[int] of var int: x, array[int] of int: rows);
predicate symidl_table_reif(array[int] of var int: x, array[int] of int: rows, var bool: holds);

predicate symidl_no_overlap(array[int] of var int: start, array[int] of var int: duration,
                            array[int] of var bool: present);
predicate symidl_no_overlap_reif(array[int] of var int: start, array[int] of var int: duration,
                                 array[int] of var bool: present, var bool: holds);

predicate symidl_cumulative(array[int] of var int: start, array[int] of var int: duration,
                            array[int] of var bool: present, array[int] of var int: demand,
                            var int: capacity);
predicate symidl_cumulative_reif(array[int] of var int: start, array[int] of var int: duration,
                                 array[int] of var bool: present, array[int] of var int: demand,
                                 var int: capacity, var bool: holds);

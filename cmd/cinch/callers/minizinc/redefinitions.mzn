% What cinch takes besides FlatZinc's built-ins. MiniZinc reads this file for every model.

% A set variable becomes one Boolean for each value.
include "nosets.mzn";

% Half reification: if r is true, the constraint holds.
predicate int_lin_eq_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: r);
predicate int_lin_ne_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: r);
predicate int_lin_le_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: r);
predicate float_lin_eq_imp(array[int] of float: a, array[int] of var float: x, float: c, var bool: r);
predicate float_lin_le_imp(array[int] of float: a, array[int] of var float: x, float: c, var bool: r);
predicate float_eq_imp(var float: x, var float: y, var bool: r);
predicate float_le_imp(var float: x, var float: y, var bool: r);
predicate array_bool_and_imp(array[int] of var bool: x, var bool: r);
predicate array_bool_or_imp(array[int] of var bool: x, var bool: r);
predicate bool_clause_imp(array[int] of var bool: x, array[int] of var bool: y, var bool: r);

% A comparison with a constant is better reified in full, since it is then a literal and needs no variable.
predicate int_eq_imp(var int: x, var int: y, var bool: r) =
  if is_fixed(x) \/ is_fixed(y) then int_eq_reif(x, y, r) else int_lin_eq_imp([1, -1], [x, y], 0, r) endif;
predicate int_ne_imp(var int: x, var int: y, var bool: r) =
  if is_fixed(x) \/ is_fixed(y) then int_ne_reif(x, y, r) else int_lin_ne_imp([1, -1], [x, y], 0, r) endif;
predicate int_le_imp(var int: x, var int: y, var bool: r) =
  if is_fixed(x) \/ is_fixed(y) then int_le_reif(x, y, r) else int_lin_le_imp([1, -1], [x, y], 0, r) endif;
predicate int_lt_imp(var int: x, var int: y, var bool: r) =
  if is_fixed(x) \/ is_fixed(y) then int_lt_reif(x, y, r) else int_lin_le_imp([1, -1], [x, y], -1, r) endif;

% Functions of floats that are linear in pieces.
predicate float_max(var float: x, var float: y, var float: z) = z >= x /\ z >= y /\ (z <= x \/ z <= y);
predicate float_min(var float: x, var float: y, var float: z) = z <= x /\ z <= y /\ (z >= x \/ z >= y);
predicate float_abs(var float: x, var float: z) = z >= x /\ z >= -x /\ (z <= x \/ z <= -x);

% The globals that cinch takes whole. The files fzn_*.mzn map MiniZinc's to them.

% The tuples come one after another.
predicate cinch_table(array[int] of var int: x, array[int] of int: tuples);
% next has a row for each state from 1, and a column for each symbol. The state 0 is failure.
predicate cinch_regular(array[int] of var int: x, array[int] of int: symbols, array[int] of int: next, int: start, array[int] of int: accepting);
% first is the index of the first node.
predicate cinch_circuit(array[int] of var int: next, int: first);
predicate cinch_subcircuit(array[int] of var int: next, int: first);
% A task that is absent or has no duration is free.
predicate cinch_disjunctive(array[int] of var int: start, array[int] of var int: duration, array[int] of var bool: present);
predicate cinch_cumulative(array[int] of var int: start, array[int] of var int: duration, array[int] of var bool: present,
  array[int] of var int: demand, var int: capacity);

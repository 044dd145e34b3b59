% MiniZinc 2.6's own decomposition finds no solution unless x is indexed from 1.
predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: t, var bool: r) =
  let { array[int] of var int: y = array1d(x); int: before = min(index_set_2of2(t)) - 1 } in
  r <-> exists(row in index_set_1of2(t))(forall(i in index_set(y))(y[i] = t[row, before + i]));

include "fzn_all_different_int.mzn";

% The two arrays are tied literal by literal.
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  forall(x in f)(x in index_set(g)) /\ forall(y in g)(y in index_set(f)) /\
  forall(i in index_set(f), j in index_set(g))(f[i] = j <-> g[j] = i) /\
  fzn_all_different_int(f);

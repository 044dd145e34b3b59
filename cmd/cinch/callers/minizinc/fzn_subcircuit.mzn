predicate fzn_subcircuit(array[int] of var int: x) =
  if length(x) = 0 then true else forall(y in x)(y in index_set(x)) /\ cinch_subcircuit(x, min(index_set(x))) endif;

predicate fzn_circuit(array[int] of var int: x) =
  if length(x) = 0 then true else forall(y in x)(y in index_set(x)) /\ cinch_circuit(x, min(index_set(x))) endif;

Model status
Optimal

# Primal solution values
Feasible
Objective 27
# Columns -4
x 5 0
unit~20cost 2 1
~one 1 3
w -1 4

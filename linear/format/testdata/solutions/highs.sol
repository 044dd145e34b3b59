Model status
Optimal

# Primal solution values
Feasible
Objective 27
# Columns 5
x 5
unit~20cost 2
z 0
~one 1
w -1
# Rows 2
cap 16
low 4

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None

solution status: optimal solution found
objective value:                                   27
x                                                   5 	(obj:3)
unit~20cost                                         2 	(obj:2)
w                                                  -1 	(obj:-1)
~one                                                1 	(obj:7)

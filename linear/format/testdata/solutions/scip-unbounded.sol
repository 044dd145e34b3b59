solution status: unbounded
objective value:                            +infinity
x                                           +infinity 	(obj:1)
y                                           +infinity 	(obj:0)

=obj= 5.00005
open 5e-08
made 5
bought 0

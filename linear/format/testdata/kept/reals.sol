=obj= 12.25
fuel 4.25
t 2.5
t' -1/3
trips 3
real 14.25
on 1
late 0.25

Minimize
 cost: 1000 open + made + 50 bought
Subject To
 demand: made + bought >= 5
 plant: made - 100000000 open <= 0
 stock: made + 2 bought <= 12
Binary
 open
End

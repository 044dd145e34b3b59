Optimal - objective value 27.00000000
      0 x                         4                       3
      1 unit~20cost               3                       2
      2 z                         0                       0
      3 ~one                      1                       7
      4 w                        -2                      -1

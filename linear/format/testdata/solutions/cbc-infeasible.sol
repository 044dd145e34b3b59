Infeasible - objective value 7.50000000
**       0 x                      -0.5                      -0
      1 unit~20cost               0                    -2.5
      2 z                         0                    -1.5
      3 ~one                      1                       7
      4 w                        -2                      -1

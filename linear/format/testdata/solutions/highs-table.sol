Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0            5            5               Integer     x
        1                   0            9            2               Integer     unit~20cost
        2                   0            3            0               Integer     z
        3                   1            1            1               Integer     ~one
        4                  -2            3           -1               Integer     w
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                -inf           17           16               cap
        1                -inf            4            4               low

Model status: Optimal

Objective value: 27

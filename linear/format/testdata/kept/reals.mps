* The objective is the original one times 3.
NAME          model FREE
OBJSENSE
    MAX
ROWS
 N  obj
 G  range
 L  tank
 G  r3
 L  r4
 G  t~min
 G  t'~min
COLUMNS
    fuel      obj       6
    fuel      range     3
    fuel      tank      1
    t         range     1
    t         r3        21
    t         t~min     3
    t'        r3        21
    t'        t'~min    3
    MARKER    'MARKER'                 'INTORG'
    trips     obj       -3
    trips     tank      -1.5
    trips     r4        1
    MARKER    'MARKER'                 'INTEND'
    real      obj       1
    real      range     -1
    MARKER    'MARKER'                 'INTORG'
    on        obj       3
    on        r3        -17
    MARKER    'MARKER'                 'INTEND'
    late      tank      1
    ~one      obj       3
RHS
    RHS       range     1
    RHS       r3        -14
    RHS       r4        3
    RHS       t~min     -1
    RHS       t'~min    -1
RANGES
    RNG       range     6
BOUNDS
 LO BND       fuel      0
 PL BND       fuel
 MI BND       t
 UP BND       t         2.5
 MI BND       t'
 UP BND       t'        2.5
 LO BND       trips     0
 UP BND       trips     4
 MI BND       real
 UP BND       real      1000
 LO BND       on        0
 UP BND       on        1
 FX BND       late      0.25
 FX BND       ~one      1
ENDATA

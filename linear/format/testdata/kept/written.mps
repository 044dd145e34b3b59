* In a name, ~XX is the byte with the hexadecimal code XX,
* and ~~N marks the N-th variable or row of the original model.
NAME          model FREE
ROWS
 N  obj
 G  load
 L  gate
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    night~20shift obj   3
    night~20shift load  2
    night~20shift gate  1
    spare     obj       1
    spare     load      0.5
    open      obj       -1
    open      gate      5
    ~one      obj       7
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       load      3
    RHS       gate      9
RANGES
    RNG       load      8
BOUNDS
 LO BND       night~20shift 0
 UP BND       night~20shift 9
 LO BND       spare     -3
 PL BND       spare
 LO BND       open      0
 UP BND       open      1
 FX BND       ~one      1
ENDATA

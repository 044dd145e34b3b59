\ In a name, ~XX is the byte with the hexadecimal code XX,
\ and ~~N marks the N-th variable or row of the original model.
Minimize
 obj: 3 night~20shift + spare - open + 7 ~one
Subject To
 load~lower: 2 night~20shift + 0.5 spare >= 3
 load~upper: 2 night~20shift + 0.5 spare <= 11
 gate: night~20shift + 5 open <= 9
Bounds
 0 <= night~20shift <= 9
 spare >= -3
 0 <= open <= 1
 ~one = 1
General
 night~20shift spare open ~one
End

\ In a name, ~XX is the byte with the hexadecimal code XX,
\ and ~~N marks the N-th variable or row of the original model.
\ The objective is the original one times 3.
Maximize
 obj: 6 fuel + 0 t + 0 t~27 - 3 trips + real + 3 on + 0 late + 3 ~one
Subject To
 range~lower: 3 fuel + t - real >= 1
 range~upper: 3 fuel + t - real <= 7
 tank: fuel - 1.5 trips + late <= 0
 r3: 21 t + 21 t~27 - 17 on >= -14
 r4: trips <= 3
 t~min: 3 t >= -1
 t~27~min: 3 t~27 >= -1
Bounds
 fuel >= 0
 -inf <= t <= 2.5
 -inf <= t~27 <= 2.5
 0 <= trips <= 4
 -inf <= real <= 1000
 0 <= on <= 1
 late = 0.25
 ~one = 1
General
 trips on
End

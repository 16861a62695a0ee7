*! tm-format 2 extended 64 double
0: INF  0,0,0
1: LDC  1,3(0)
2: ITOF 1,1,0
3: DIVF 0,0,1
4: ST   0,1(2)
5: HALT 0,0,0
*! global third float at 1

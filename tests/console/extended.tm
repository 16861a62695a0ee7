*! tm-format 1 extended 64
*! data 1 1 65 1 1069547520 10 11 12 13 14 15 1
*! string 1 "no newline"
0: INF  0,0,0
1: INC  1,0,0
2: OUTF 0,0,0
3: OUTC 1,0,0
4: LDC  2,1(0)
5: OUTS 2,0,0
6: LDC  3,5000000007(0)
7: OUTS 3,0,0
8: EXIT 3,0,0
*! global flag bool at 1
*! global letter char at 2
*! global text string at 3
*! global ratio float at 4
*! global grid int[2][3] at 5
*! global i int at 11
*! global long int[500] at 100
*! global lost int gone
*! global made.up int at 12

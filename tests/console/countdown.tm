* Someone else's file: it adds up n, n-1, ... 1 in word 9, and then reads from a bad address.
0: IN  0,0,0     n
* the loop
1: LD  1,9(2)
2: ADD 1,1,0
3: ST  1,9(2)    keep the sum
4: LDA 0,-1(0)
5: JGT 0,-5(7)   again
6: OUT 1,0,0
7: LD  3,-1(0)   the mistake
8: HALT 0,0,0

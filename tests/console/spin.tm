* Takes more steps than can be undone.
0: LDC 0,400000(0)
1: ST  0,3(1)
2: LDA 0,-1(0)
3: JGT 0,-3(7)

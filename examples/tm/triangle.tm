* Reads n, and prints 1 + 2 + ... + n.
* Register 0 counts down, and 1 holds the sum.
  0:  IN    0,0,0     read n
  1:  LDC   1,0(0)    the sum starts at 0
  2:  JLE   0,4(7)    when n is used up, go to 7
  3:  ADD   1,1,0
  4:  ST    1,0(0)    word n keeps the sum so far
  5:  LDA   0,-1(0)   n = n - 1
  6:  LDA   7,-5(7)   go back to 2
  7:  OUT   1,0,0
  8:  HALT  0,0,0

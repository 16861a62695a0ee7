*! tm-format 1 extended 32
*! source halves.cminus
*! memory 1
*! string 1 "negative index exception\n"
* 7: whole = half(input());
   0:  IN    0,0,0
   1:  ITOF  0,0,0
* 3: float half(float x) { return x / 2; }
   2:  LDC   1,1073741824(0)
   3:  DIVF  0,0,1
* 7: whole = half(input());
   4:  FTOI  0,0,0        set whole
* 8: output(whole);
   5:  OUT   0,0,0
* 9: outputFloat(half(whole));
   6:  ITOF  0,0,0
* 3: float half(float x) { return x / 2; }
   7:  DIVF  0,0,1
* 9: outputFloat(half(whole));
   8:  OUTF  0,0,0
   9:  LDC   0,10(0)
  10:  OUTC  0,0,0
* 10: return 0;
  11:  EXIT  2,0,0        stop
*! function main 0 12
*! local whole int gone scope 6 11
*! lines 0:7 2:3 4:7 5:8 6:9 7:3 8:9 11:10

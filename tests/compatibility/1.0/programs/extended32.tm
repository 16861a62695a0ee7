*! tm-format 1 extended 32
*! source extended32.cm
*! memory 1
*! string 1 "that is large"
* 9: read(x); read(c);
   0:  INF   5,0,0        set x
   1:  INC   4,0,0        set c
* 11: while (sum < 10) { sum = sum + x / 2; n = n + 1; }
   2:  LDC   0,1073741824(0)
   3:  DIVF  2,5,0
   4:  LDC   0,0(0)       set sum
   5:  LDC   1,0(0)       set n
   6:  LDC   3,1092616192(0)
   7:  ADDF  0,0,2        set sum
   8:  LDA   1,1(1)       set n
   9:  LTF   6,0,3
  10:  JNE   6,-4(7)      to while.body
* 12: write(sum); write(n); write(c);
  11:  OUTF  0,0,0
  12:  LDC   2,10(0)
  13:  OUTC  2,0,0
  14:  OUT   1,0,0
  15:  OUTC  4,0,0
  16:  OUTC  2,0,0
* 13: n = sum * 1.5;
  17:  LDC   1,1069547520(0)
  18:  MULF  1,0,1
  19:  FTOI  1,1,0        set n
* 14: write(n);
  20:  OUT   1,0,0
* 15: if (x * 300000000000000000000000000000000000000. > sum) { write("that is large"); exit; }
  21:  LDC   1,2137108966(0)
  22:  MULF  1,5,1
  23:  LTF   0,0,1
  24:  JEQ   0,4(7)       to if.end
  25:  LDC   0,1(0)
  26:  OUTS  0,0,0
  27:  OUTC  2,0,0
  28:  HALT  0,0,0        stop
* 16: return 1;
  29:  LDC   0,1(0)
  30:  EXIT  0,0,0        stop
*! function main 0 31
*! local x float gone scope 6 17
*! local sum float gone scope 6 17
*! local n int gone scope 7 17
*! local c char gone scope 8 17
*! lines 0:9 2:11 11:12 17:13 20:14 21:15 29:16

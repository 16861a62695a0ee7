*! tm-format 2 extended 32
*! source matrix.sy
*! memory 113
*! data 1 1
*! data 4 0 2
*! data 7 16 8
*! data 10 1
*! import getint int from sysy
*! import getfloat float from sysy
*! import putfloat void float from sysy
*! import putch void int from sysy
*! import putarray void int int[] from sysy
* 19: int n = getint();
   0:  LDC   2,110(0)     address of .arguments
   1:  CALLC 1,0(2)       set n
* 20: putfloat(getfloat() * n);
   2:  CALLC 0,1(2)
   3:  ITOF  3,1,0
   4:  MULF  0,0,3
   5:  ST    0,104(7)     store .arguments
   6:  CALLC 0,2(2)
* 21: putch(10);
   7:  LDC   0,10(0)
   8:  ST    0,101(7)     store .arguments
   9:  CALLC 0,3(2)
* 22: putarray(SIDE, grid[2]);
  10:  LDC   3,7(0)       address of grid
  11:  LDC   0,3(0)
  12:  ST    0,97(7)      store .arguments
  13:  ST    3,97(7)      store .arguments
  14:  LDC   3,-1(0)
  15:  ST    3,96(7)      store .arguments
  16:  CALLC 2,4(2)
* 11: n = n - 1;
  17:  LDA   2,-1(1)      set n
* 12: if (n < 0) break;
  18:  JGE   2,4(7)       to preheader
  19:  LDC   1,0(0)       set sum
* 23: return trace(grid, n) * 4 + far[99];
  20:  LDC   0,4(0)
  21:  MUL   0,1,0
  22:  EXIT  0,0,0        stop
* 13: sum = sum + rows[n][n];
  23:  MUL   0,2,0
  24:  ADD   0,0,2
* 12: if (n < 0) break;
  25:  LDA   3,-4(1)      set left
  26:  JLT   3,15(7)      to edge
  27:  LDC   1,0(0)       set sum
* 13: sum = sum + rows[n][n];
  28:  LD    2,1(0)       load grid
  29:  ADD   1,1,2        set sum
  30:  LD    2,-3(0)      load grid
  31:  ADD   1,1,2        set sum
  32:  LD    2,-7(0)      load grid
  33:  ADD   1,1,2        set sum
  34:  LD    2,-11(0)     load grid
  35:  ADD   1,1,2        set sum
* 12: if (n < 0) break;
  36:  LDA   3,-4(3)      set left
* 13: sum = sum + rows[n][n];
  37:  LDA   0,-16(0)
* 12: if (n < 0) break;
  38:  JGE   3,-11(7)     to if.end
* 11: n = n - 1;
  39:  LDA   2,3(3)       set n
* 12: if (n < 0) break;
  40:  JGE   2,2(7)       to if.end
  41:  LDA   7,-22(7)     to trace.done
  42:  LDC   1,0(0)       set sum
* 13: sum = sum + rows[n][n];
  43:  LD    3,1(0)       load grid
  44:  ADD   1,1,3        set sum
* 11: n = n - 1;
  45:  LDA   2,-1(2)      set n
* 13: sum = sum + rows[n][n];
  46:  LDA   0,-4(0)
* 12: if (n < 0) break;
  47:  JGE   2,-5(7)      to if.end
* 23: return trace(grid, n) * 4 + far[99];
  48:  LDC   0,4(0)
  49:  MUL   0,1,0
  50:  EXIT  0,0,0        stop
*! global grid int[3][3] at 1
*! global far int[100] at 10
*! function main 0 51
*! local n int gone scope 19 24
*! lines 0:19 2:20 7:21 10:22 17:11 18:12 20:23 23:13 25:12 28:13 36:12 37:13 38:12 39:11 40:12 43:13
*!+ 45:11 46:13 47:12 48:23

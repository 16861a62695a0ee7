*! tm-format 1 classic
*! source recursion.cm
*! memory 9
*! stack 5 down 5
   0:  LD    6,0(0)       load gp with the highest address
   1:  LDA   5,-1(6)      start the stack under the globals
   2:  ST    0,0(0)       clear word 0
* 12: void main(void) {
   3:  ST    5,0(5)       save fp
   4:  LDA   5,0(5)       push frame
   5:  LDA   0,1(7)       return address
   6:  LDA   7,25(7)      call main
   7:  LD    5,0(5)       pop frame
   8:  HALT  0,0,0        stop
* 2: int depth(int n) {
   9:  ST    0,-1(5)      store link
* 3: int below;
  10:  LDC   0,0(0)       set below
  11:  ST    0,-3(5)      store below
* 4: if (n == 0)
  12:  LD    0,-2(5)      load n
  13:  JNE   0,2(7)       to if.end
* 5: return 0;
  14:  LDC   0,0(0)
  15:  LD    7,-1(5)      return
* 7: below = depth(n - 1);
  16:  LD    0,-2(5)      load n
  17:  LDA   0,-1(0)
  18:  ST    0,-7(5)      pass argument
  19:  ST    5,-5(5)      save fp
  20:  LDA   5,-5(5)      push frame
  21:  LDA   0,1(7)       return address
  22:  LDA   7,-14(7)     call depth
  23:  LD    5,0(5)       pop frame
  24:  ST    0,-3(5)      store below
* 8: { int n;
  25:  LDC   0,0(0)       set n
  26:  ST    0,-4(5)      store n
* 9: n = below + 1;
  27:  LD    0,-3(5)      load below
  28:  LDA   0,1(0)       set n
  29:  ST    0,-4(5)      store n
* 10: return n; }
  30:  LD    0,-4(5)      load n
  31:  LD    7,-1(5)      return
* 12: void main(void) {
  32:  ST    0,-1(5)      store link
* 13: int zero;
  33:  LDC   0,0(0)       set zero
  34:  ST    0,-2(5)      store zero
* 14: total = depth(3);
  35:  LDC   0,3(0)
  36:  ST    0,-5(5)      pass argument
  37:  ST    5,-3(5)      save fp
  38:  LDA   5,-3(5)      push frame
  39:  LDA   0,1(7)       return address
  40:  LDA   7,-32(7)     call depth
  41:  LD    5,0(5)       pop frame
  42:  ST    0,0(6)       store total
* 15: output(total / zero);
  43:  LD    0,0(6)       load total
  44:  LD    1,-2(5)      load zero
  45:  DIV   0,0,1
  46:  OUT   0,0,0
* 16: }
  47:  LD    7,-1(5)      return
*! global total int at 0(6)
*! function .start 0 9
*! function depth 9 32
*! local n int at -2(5) scope 2 11
*! local below int at -3(5) scope 3 11
*! local n int at -4(5) scope 8 10
*! function main 32 48
*! local zero int at -2(5) scope 13 16
*! lines 3:12 8:0 9:2 10:3 12:4 14:5 16:7 25:8 27:9 30:10 32:12 33:13 35:14 43:15 47:16
*! calls 6 22 40
*! returns 15 31 47

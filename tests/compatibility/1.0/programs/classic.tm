*! tm-format 1 classic
*! source classic.cm
*! memory 10
*! stack 6 up 3
* 18: while (i < 5) { v[i] = input(); i = i + 1; }
   0:  IN    0,0,0
   1:  ST    0,0(7)       store v
   2:  IN    0,0,0
   3:  ST    0,-1(7)      store v
   4:  IN    0,0,0
   5:  ST    0,-2(7)      store v
   6:  IN    0,0,0
   7:  ST    0,-3(7)      store v
   8:  IN    0,0,0
   9:  ST    0,-4(7)      store v
* 19: output(largest(v, 5));
  10:  LDC   0,2(0)       address of v
  11:  LDC   1,5(0)
  12:  LDC   6,7(0)       start the stack
  13:  LDA   5,1(7)       return address
  14:  LDA   7,11(7)      call largest
  15:  OUT   0,0,0
* 20: output(100 / calls);
  16:  LD    0,-16(7)     load calls
  17:  LDC   1,100(0)
  18:  DIV   0,1,0
  19:  OUT   0,0,0
* 21: output(v[input()]);
  20:  IN    0,0,0
  21:  JLT   0,3(7)       check subscript
  22:  LD    0,2(0)       load v
  23:  OUT   0,0,0
* 22: }
  24:  HALT  0,0,0        stop
  25:  HALT  1,0,0        bad subscript
* 8: calls = calls + 1;
  26:  LD    2,-26(7)     load calls
  27:  LDA   3,1(2)
  28:  ST    3,-28(7)     store calls
* 9: if (n == 1) return v[0];
  29:  LDA   3,-1(1)
  30:  JNE   3,2(7)       to if.end
  31:  LD    0,0(0)       load element
  32:  LDA   7,0(5)       return
  33:  ST    5,1(6)       store link
* 8: calls = calls + 1;
  34:  LDA   3,2(2)
  35:  ST    3,-35(7)     store calls
* 9: if (n == 1) return v[0];
  36:  LDA   3,-2(1)
  37:  JNE   3,9(7)       to if.end
  38:  LD    2,0(0)       load element
* 11: if (v[n - 1] > rest) return v[n - 1];
  39:  ADD   0,0,1
  40:  LD    0,-1(0)      load element
  41:  SUB   1,0,2
  42:  JGT   1,59(7)      to sign
  43:  JGE   2,1(7)       mind overflow
  44:  JGE   0,59(7)      mind overflow
* 12: return rest;
  45:  LDA   0,0(2)       move rest
  46:  LD    7,1(6)       return
* 8: calls = calls + 1;
  47:  LDA   3,3(2)
  48:  ST    3,-48(7)     store calls
* 9: if (n == 1) return v[0];
  49:  LDA   3,-3(1)
  50:  JNE   3,9(7)       to if.end
  51:  LD    3,0(0)       load element
* 11: if (v[n - 1] > rest) return v[n - 1];
  52:  ADD   2,0,1
  53:  LD    2,-2(2)      load element
  54:  SUB   4,2,3
  55:  JGT   4,43(7)      to sign
  56:  JGE   3,1(7)       mind overflow
  57:  JGE   2,-19(7)     mind overflow
  58:  LDA   2,0(3)       set rest
  59:  LDA   7,-21(7)     to largest.done
* 8: calls = calls + 1;
  60:  LDA   2,4(2)
  61:  ST    2,-61(7)     store calls
* 9: if (n == 1) return v[0];
  62:  LDA   2,-4(1)
  63:  JNE   2,9(7)       to if.end
  64:  LD    2,0(0)       load element
* 11: if (v[n - 1] > rest) return v[n - 1];
  65:  ADD   3,0,1
  66:  LD    3,-3(3)      load element
  67:  SUB   4,3,2
  68:  JGT   4,27(7)      to sign
  69:  JGE   2,1(7)       mind overflow
  70:  JGE   3,-19(7)     mind overflow
  71:  LDA   3,0(2)       set rest
  72:  LDA   7,-21(7)     to largest.done
* 9: if (n == 1) return v[0];
  73:  ST    1,2(6)       store n
  74:  ST    0,0(6)       store v
* 10: rest = largest(v, n - 1);
  75:  LDC   1,1(0)
  76:  LDA   6,3(6)       push frame
  77:  LDA   5,1(7)       return address
  78:  LDA   7,-53(7)     call largest
  79:  LDA   6,-3(6)      pop frame
* 11: if (v[n - 1] > rest) return v[n - 1];
  80:  LD    4,0(6)       load v
  81:  LD    2,1(4)       load element
  82:  SUB   3,2,0
  83:  JGT   3,7(7)       to sign
  84:  JGE   0,1(7)       mind overflow
  85:  JGE   2,7(7)       mind overflow
  86:  LDA   1,0(0)       move rest
  87:  LDA   0,0(4)       move v
  88:  LDA   2,0(1)       set rest
  89:  LD    1,2(6)       load n
  90:  LDA   7,-26(7)     to largest.done
  91:  JGE   2,1(7)       mind overflow
  92:  JGE   0,-7(7)      mind overflow
  93:  LDA   0,0(4)       move v
  94:  LD    1,2(6)       load n
  95:  LDA   7,-31(7)     to largest.done
  96:  JGE   3,-45(7)     mind overflow
  97:  JLT   2,-46(7)     mind overflow
  98:  LDA   7,-28(7)     to edge
  99:  JGE   2,-61(7)     mind overflow
 100:  JLT   3,-62(7)     mind overflow
 101:  LDA   7,-44(7)     to edge
 102:  JGE   0,1(7)       mind overflow
 103:  JGE   2,-59(7)     mind overflow
 104:  LD    7,1(6)       return
*! global calls int at 1
*! function main 0 26
*! local v int[5] gone scope 16 22
*! local i int gone scope 16 22
*! function largest 26 105
*! local v int[0] gone scope 6 13
*! local n int gone scope 6 13
*! local rest int gone scope 7 13
*! lines 0:18 10:19 16:20 20:21 24:22 25:21 26:8 29:9 34:8 36:9 39:11 45:12 47:8 49:9 52:11 60:8 62:9
*!+ 65:11 73:9 75:10 80:11
*! calls 14 78
*! returns 32 46 104
*! faults subscript 25

*! tm-format 1 extended 64
*! source extended64.cminor
*! memory 1033
*! data 1 1 2 3 5000000000
*! data 5 1 2
*! string 1 "a \"quote\"; and \\"
*! string 2 "\xC3\xA9\n"
*! string 3 ": "
*! string 4 "\n"
*! string 5 "true"
*! string 6 "false"
*! import atoi int string
* 7: main: function integer ( argc: integer, argv: array [] string ) = {
   0:  ARGC  2,0,0        set count
   1:  JLE   2,28(7)      to while.test
   2:  LDC   1,3(0)
   3:  SUB   0,1,2
   4:  JGE   0,19(7)      to edge
   5:  LDA   3,-3(2)
   6:  LDC   0,0(0)       set i
   7:  ARGV  4,0,0
   8:  ST    4,7(0)       store program.arguments
   9:  LDA   4,1(0)       set i
  10:  ARGV  4,4,0
  11:  ST    4,8(0)       store program.arguments
  12:  LDA   4,2(0)       set i
  13:  ARGV  4,4,0
  14:  ST    4,9(0)       store program.arguments
  15:  LDA   4,3(0)       set i
  16:  ARGV  4,4,0
  17:  ST    4,10(0)      store program.arguments
  18:  LDA   0,4(0)       set i
  19:  SUB   4,0,3
  20:  JLT   4,-14(7)     to while.body
  21:  LDA   3,-3(4)
  22:  JLT   3,2(7)       to while.body
  23:  LDA   7,6(7)       to while.test
  24:  LDC   0,0(0)       set i
  25:  ARGV  3,0,0
  26:  ST    3,7(0)       store program.arguments
  27:  LDA   0,1(0)       set i
  28:  SUB   3,0,2
  29:  JLT   3,-5(7)      to while.body
* 9: for (i = 0; i < argc - 1; i++) print grid[i][1] % 7, ' ', grid[i][1] > 2, ' ', names[i];
  30:  LDA   1,-1(2)
  31:  JLE   1,23(7)      to while.end
  32:  LDA   0,-4(2)
  33:  JGE   0,54(7)      to edge
  34:  ST    2,997(7)     store count
  35:  LDC   0,0(0)       set i
  36:  LDC   2,7(0)
  37:  LDC   3,32(0)
  38:  LDC   4,6(0)
  39:  ADD   5,0,0
  40:  LD    5,2(5)       load grid
  41:  MOD   6,5,2
  42:  OUTI  6,0,0
  43:  OUTC  3,0,0
  44:  LDA   5,-2(5)
  45:  JLE   5,34(7)      to if.else
  46:  LDC   5,5(0)
  47:  OUTS  5,0,0
  48:  OUTC  3,0,0
  49:  LD    5,5(0)       load names
  50:  OUTS  5,0,0
  51:  LDA   0,1(0)       set i
  52:  SUB   5,0,1
  53:  JLT   5,-15(7)     to while.body
  54:  LD    2,977(7)     load count
* 10: print argv[1], ": ", 2 ^ atoi(argv[2]), "\n";
  55:  LDA   0,-1(2)
  56:  JLE   0,57(7)      check subscript
  57:  LD    0,-50(7)     load program.arguments
  58:  OUTS  0,0,0
  59:  LDC   0,3(0)
  60:  OUTS  0,0,0
  61:  LDA   0,-2(2)
  62:  JLE   0,51(7)      check subscript
  63:  LD    0,-55(7)     load program.arguments
  64:  ST    0,966(7)     store .arguments
  65:  LDC   0,1031(0)    address of .arguments
  66:  CALLC 0,0(0)       set exponent
  67:  JLE   0,42(7)      to edge
  68:  LDC   1,2(0)       set base
  69:  LDC   2,1(0)       set result
  70:  LDC   3,2(0)
  71:  MOD   4,0,3
  72:  JEQ   4,1(7)       to if.end
  73:  MUL   2,2,1        set result
  74:  MUL   1,1,1        set base
  75:  DIV   0,0,3        set exponent
  76:  JGT   0,-6(7)      to while.body
  77:  OUT   2,0,0
* 7: main: function integer ( argc: integer, argv: array [] string ) = {
  78:  LDC   0,7(0)
  79:  EXIT  0,0,0        stop
* 9: for (i = 0; i < argc - 1; i++) print grid[i][1] % 7, ' ', grid[i][1] > 2, ' ', names[i];
  80:  OUTS  4,0,0
  81:  OUTC  3,0,0
  82:  LD    5,5(0)       load names
  83:  OUTS  5,0,0
  84:  LDA   0,1(0)       set i
  85:  SUB   5,0,1
  86:  JLT   5,-48(7)     to while.body
  87:  LDA   7,-34(7)     to edge
  88:  LDC   0,0(0)       set i
  89:  LDC   1,7(0)
  90:  LDC   2,32(0)
  91:  LDC   3,5(0)
  92:  LDC   4,6(0)
  93:  LDA   7,5(7)       to while.body
  94:  OUTS  4,0,0
  95:  OUTC  2,0,0
  96:  LD    5,5(0)       load names
  97:  OUTS  5,0,0
  98:  LDA   0,1(0)       set i
  99:  LDA   5,-2(0)
 100:  JGE   5,14(7)      check subscript
 101:  ADD   5,0,0
 102:  LD    5,2(5)       load grid
 103:  MOD   6,5,1
 104:  OUTI  6,0,0
 105:  OUTC  2,0,0
 106:  LDA   5,-2(5)
 107:  JLE   5,-14(7)     to if.else
 108:  OUTS  3,0,0
 109:  LDA   7,-15(7)     to if.end
 110:  LDC   2,1(0)       set result
* 10: print argv[1], ": ", 2 ^ atoi(argv[2]), "\n";
 111:  OUT   2,0,0
* 7: main: function integer ( argc: integer, argv: array [] string ) = {
 112:  LDC   0,7(0)
 113:  EXIT  0,0,0        stop
 114:  HALT  1,0,0        bad subscript
 115:  HALT  1,0,0        bad subscript
*! global grid int[2][2] at 1
*! global names string[2] at 5
*! global program.arguments string[1024] at 7
*! function program.start 0 116
*! local count int gone scope 7 0
*! local i int gone scope 7 0
*! lines 0:7 30:9 55:10 67:0 77:10 78:7 80:9 110:0 111:10 112:7 114:10 115:9
*! faults subscript 114 115

*! tm-format 2 extended 64 double
*! source doubles.bminor
*! memory 4
*! data 1 4602678819172646912 4608308318706860032 4756540486875873280
*! string 1 " "
*! string 2 "\n"
*! string 3 "true"
*! string 4 "false"
* 8: print sum > 1.75, " ", #weights, " ", weights[1], "\n";
   0:  LDC   0,3(0)
   1:  OUTS  0,0,0
   2:  LDC   1,1(0)
   3:  OUTS  1,0,0
   4:  OUTI  0,0,0
   5:  OUTS  1,0,0
   6:  LDC   0,4608308318706860032(0)
   7:  OUTF  0,0,0
   8:  LDC   0,2(0)
   9:  OUTS  0,0,0
* 9: return 0;
  10:  EXIT  2,0,0        stop
*! global weights float[3] at 1
*! function main 0 11
*! local sum float gone scope 5 10
*! local i int gone scope 6 10
*! lines 0:8 10:9

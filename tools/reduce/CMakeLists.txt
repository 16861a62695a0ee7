cminus_library(cminus_reduce cminus_fuzz)
cminus_program(cminus-reduce cminus_reduce)

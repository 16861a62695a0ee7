cminus_library(cminus_golden cminus_tools)
cminus_program(cminus-golden cminus_golden)

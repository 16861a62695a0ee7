cminus_library(cminus_fuzz cminus_tools cminus_driver)
cminus_program(cminus-fuzz cminus_fuzz)

cminus_library(cminus_fuzz cminus_tools cminus_cli)
cminus_program(cminus-fuzz cminus_fuzz)
cminus_use_jemalloc(cminus-fuzz)

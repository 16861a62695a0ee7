cminus_program(cminus cminus_cli)
cminus_use_jemalloc(cminus)

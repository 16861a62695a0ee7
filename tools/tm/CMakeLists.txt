cminus_program(tm cminus_tm)

cminus_program(cminus cminus_driver)

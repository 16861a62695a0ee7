cminus_program(cminus cminus_driver)
set_target_properties(cminus PROPERTIES EXCLUDE_FROM_ALL ON)

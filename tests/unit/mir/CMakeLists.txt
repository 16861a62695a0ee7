cminus_unit_tests(mir cminus_passes)

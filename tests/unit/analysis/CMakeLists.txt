cminus_unit_tests(analysis cminus_ir)

cminus_unit_tests(driver cminus_cli)

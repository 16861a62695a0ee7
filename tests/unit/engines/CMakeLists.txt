find_package(rapidcheck REQUIRED)
cminus_unit_tests(engines cminus_tm rapidcheck)
set_tests_properties(unit.engines PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1 max_success=5000")

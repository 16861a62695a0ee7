find_library(RAPIDCHECK rapidcheck REQUIRED)
cminus_unit_tests(fuzz cminus_reduce ${RAPIDCHECK})
set_tests_properties(unit.fuzz PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1 max_success=40")

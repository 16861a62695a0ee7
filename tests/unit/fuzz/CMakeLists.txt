find_library(RAPIDCHECK rapidcheck REQUIRED)
cminus_unit_tests(fuzz cminus_reduce ${RAPIDCHECK})
# The cost makes CTest start it first.
set_tests_properties(unit.fuzz PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1 max_success=40" COST 100)

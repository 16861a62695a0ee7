# The same source is built twice: with the project as it should be, and by the test with its one case left out.
add_library(has-its-case OBJECT forgets_a_case.cpp)
add_library(forgets-a-case OBJECT EXCLUDE_FROM_ALL forgets_a_case.cpp)
target_link_libraries(has-its-case PRIVATE cminus_ir)
target_link_libraries(forgets-a-case PRIVATE cminus_ir)
target_compile_definitions(forgets-a-case PRIVATE FORGET_THE_CASE)
set_target_properties(forgets-a-case PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

add_test(NAME types.forgets-a-case COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target forgets-a-case)
set_tests_properties(types.forgets-a-case PROPERTIES PASS_REGULAR_EXPRESSION "the pass needs a case for it")

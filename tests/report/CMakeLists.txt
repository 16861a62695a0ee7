add_test(NAME report.page COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run $<TARGET_FILE:cminus>)
set_tests_properties(report.page PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)

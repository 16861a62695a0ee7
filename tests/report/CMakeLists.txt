set(run ${CMAKE_CURRENT_SOURCE_DIR}/run $<TARGET_FILE:cminus>)
add_test(NAME report.chromium COMMAND ${run} chromium chromium-browser google-chrome)
add_test(NAME report.firefox COMMAND ${run} firefox firefox-esr)
set_tests_properties(report.chromium report.firefox PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)

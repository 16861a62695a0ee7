cminus_library(cminus_report cminus_driver)

file(GLOB page_files CONFIGURE_DEPENDS page/*)
add_custom_command(OUTPUT report_page.cpp
                   COMMAND ${CMAKE_COMMAND} -DOUTPUT=report_page.cpp -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
                   DEPENDS embed.cmake ${page_files} VERBATIM)
target_sources(cminus_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/report_page.cpp)
# Tools that read the other sources, such as clang-tidy, must not need this one to have been generated.
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/report_page.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

cminus_library(cminus_report cminus_driver cminus_page)

# A library of its own, since a generated file waits for every library that its target links.
file(GLOB page_files CONFIGURE_DEPENDS page/*)
add_custom_command(OUTPUT report_page.cpp
                   COMMAND ${CMAKE_COMMAND} -DOUTPUT=report_page.cpp -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
                   DEPENDS embed.cmake ${page_files} VERBATIM)
add_library(cminus_page STATIC ${CMAKE_CURRENT_BINARY_DIR}/report_page.cpp)
target_include_directories(cminus_page PRIVATE ${PROJECT_SOURCE_DIR})
# Tools that read the other sources, such as clang-tidy, must not need this one to have been generated.
set_target_properties(cminus_page PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)

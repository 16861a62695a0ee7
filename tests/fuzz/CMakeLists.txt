# Every build compiles the target, so that it cannot rot. Only the instrumented build links it.
add_library(cminus_parsers OBJECT parsers.cpp)
target_link_libraries(cminus_parsers PUBLIC cminus_driver)
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_executable(fuzz-parsers)
  target_link_libraries(fuzz-parsers PRIVATE cminus_parsers)
  target_link_options(fuzz-parsers PRIVATE -fsanitize=fuzzer)
endif()

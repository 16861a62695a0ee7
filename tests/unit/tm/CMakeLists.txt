cminus_unit_tests(tm cminus_tm)

add_library(sample_library MODULE sample_library.c)
add_dependencies(test-tm sample_library)
if(CMINUS_OPTIONAL_LIBRARIES AND FFI_INCLUDE_DIR AND FFI_LIBRARY)
  target_compile_definitions(test-tm PRIVATE SAMPLE_LIBRARY="$<TARGET_FILE:sample_library>")
endif()

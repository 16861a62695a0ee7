find_package(GTest REQUIRED)

# cminus_unit_tests(NAME LIBRARY...): one GoogleTest program from the sources in unit/NAME.
function(cminus_unit_tests name)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/unit/${name}/*.cpp)
  add_executable(test-${name} ${sources})
  target_link_libraries(test-${name} PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  set_target_properties(test-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  cminus_optimise_lightly(test-${name})
  add_test(NAME unit.${name} COMMAND test-${name})
endfunction()

# One test for each folder of golden tests.
file(GLOB golden_folders CONFIGURE_DEPENDS golden/* bench)
foreach(folder ${golden_folders})
  get_filename_component(name ${folder} NAME)
  add_test(NAME golden.${name} COMMAND cminus-golden --timeout=120 ${folder})
endforeach()

# A program means the same on the other targets.
foreach(target riscv64 x86-64 llvm)
  add_test(NAME golden.on-${target}
           COMMAND cminus-golden --timeout=120 --target=${target} ${CMAKE_CURRENT_SOURCE_DIR}/golden/languages)
endforeach()

# Each other suite is a folder with its own CMakeLists.txt.
file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt unit/*/CMakeLists.txt)
foreach(file ${suites})
  get_filename_component(folder ${file} DIRECTORY)
  add_subdirectory(${folder})
endforeach()

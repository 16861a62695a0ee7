# `tm` as its users meet it: on the command line, through a pipe and on a terminal.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME console COMMAND Python3::Interpreter -B -m unittest discover WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(console PROPERTIES
  ENVIRONMENT "CMINUS_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/tools")

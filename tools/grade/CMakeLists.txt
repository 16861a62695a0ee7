# Nothing else needs these two libraries, so without them the grader is left out.
find_package(LibArchive QUIET)
find_path(TOML_INCLUDE_DIR toml++/toml.h)
if(NOT (CMINUS_GRADER AND CMINUS_OPTIONAL_LIBRARIES AND LibArchive_FOUND AND TOML_INCLUDE_DIR))
  message(STATUS "cminus-grade is left out: it needs CMINUS_GRADER, libarchive and toml++")
  return()
endif()

cminus_library(cminus_grade cminus_tools cminus_driver nlohmann_json::nlohmann_json LibArchive::LibArchive)
target_include_directories(cminus_grade SYSTEM PRIVATE ${TOML_INCLUDE_DIR})
cminus_program(cminus-grade cminus_grade)
cminus_optimise_lightly(cminus_grade cminus-grade)

cminus_library(cminus_lab cminus_tools cminus_toolchain cminus_tm nlohmann_json::nlohmann_json)
cminus_program(cminus-lab cminus_lab)
cminus_optimise_lightly(cminus_lab cminus-lab)

# The benchmarks are found from the program's own folder, by the same path in a build as in an installation.
file(RELATIVE_PATH benchmarks ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/cminus/bench)
target_compile_definitions(cminus-lab PRIVATE CMINUS_BENCHMARKS="${benchmarks}")
get_filename_component(link ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${benchmarks} ABSOLUTE)
get_filename_component(link_folder ${link} DIRECTORY)
file(MAKE_DIRECTORY ${link_folder})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/tests/bench ${link} SYMBOLIC)

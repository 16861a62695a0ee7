cminus_library(cminus_cli cminus_report cminus_toolchain)
target_link_libraries(cminus_cli PRIVATE ${CMINUS_SPDLOG})

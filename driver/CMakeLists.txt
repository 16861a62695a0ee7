# Text in and results out, with no files, processes or terminal.
cminus_library(cminus_driver cminus_passes)

add_subdirectory(report)
add_subdirectory(toolchain)
add_subdirectory(cli)

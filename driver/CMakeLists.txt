# Text in and results out, with no files, processes or terminal.
cminus_library(cminus_driver cminus_passes)

add_subdirectory(cli)
add_subdirectory(report)
add_subdirectory(toolchain)

# Little time is spent in these two. -Og would build sooner still, but the linker takes their copies of inline functions.
foreach(library cminus_cli cminus_report)
  target_compile_options(${library} PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O1>)
endforeach()

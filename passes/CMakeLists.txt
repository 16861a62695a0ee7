cminus_library(cminus_passes cminus_ir)
cminus_unit(front language parse check lower)
cminus_unit(codegen codegen)
cminus_unit(targets targets)
# Large units build soonest from nothing, but small ones rebuild soonest, and the optimisations are what people edit.
cminus_unit(loops opt/loops opt/ranges)
cminus_unit(scalar opt/scalar opt/control opt/textbook)
cminus_unit(calls opt/calls opt/memory)

# The run time of the native targets is three-address code, which the compiler carries as text.
set(hosted ${CMAKE_CURRENT_SOURCE_DIR}/targets/hosted)
file(READ ${hosted}/runtime.tac RUNTIME)
file(READ ${hosted}/sysy_library.tac SYSY_LIBRARY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${hosted}/runtime.tac ${hosted}/sysy_library.tac)
configure_file(${hosted}/runtime_sources.cpp.in runtime_sources.cpp @ONLY)
target_sources(cminus_passes PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/runtime_sources.cpp)

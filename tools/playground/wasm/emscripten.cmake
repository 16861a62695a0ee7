# The WebAssembly build, which the top CMakeLists.txt hands over to under Emscripten. tools/playground/build starts it.

# Every library that it needs is only headers. Their own CMake packages would refuse a machine of 32 bits.
set(CMINUS_HEADERS "" CACHE PATH "A folder with the headers of Boost, fmt, spdlog and nlohmann-json")
foreach(library Boost::headers ${CMINUS_FMT} ${CMINUS_SPDLOG} nlohmann_json::nlohmann_json Threads::Threads)
  add_library(${library} INTERFACE IMPORTED)
endforeach()
add_compile_options(-idirafter${CMINUS_HEADERS})
add_compile_definitions(SPDLOG_FMT_EXTERNAL)

# For a small download.
set(CMAKE_CXX_FLAGS_RELEASE "-Os -DNDEBUG")
add_compile_options(-fwasm-exceptions)
# A word has 64 bits and an index only 32, and words that have been checked are used as indices throughout.
add_compile_options(-Wno-shorten-64-to-32)

foreach(layer support runtime tm ir passes driver tools/common tools/golden tools/playground/service)
  add_subdirectory(${layer} EXCLUDE_FROM_ALL)
endforeach()

# The threaded engine's handlers need tail calls. No other code may have them: Clang frees a frame before a tail call
# even if a struct that is passed by value lies in it. The handlers have no exceptions, and for such code Emscripten
# would choose a `longjmp` that clashes with the rest.
set_property(SOURCE tm/engines/threaded/handlers32.cpp tm/engines/threaded/handlers64.cpp DIRECTORY tm
             APPEND PROPERTY COMPILE_OPTIONS -mtail-call -sSUPPORT_LONGJMP=0)

# fmt's functions are compiled once. Its header-only form would add seconds to every file.
add_library(cminus_bridge OBJECT ${CMAKE_CURRENT_LIST_DIR}/fmt.cpp ${CMAKE_CURRENT_LIST_DIR}/bridge.cpp)
target_link_libraries(cminus_bridge PUBLIC cminus_service)
set_target_properties(cminus_bridge PROPERTIES UNITY_BUILD OFF)

# cminus_module(NAME OPTION...): bin/NAME.mjs and bin/NAME.wasm. Binaryen's optimiser, which only -O2 and above would
# run, takes minutes. The stack comes first in memory, so that an overflow traps.
function(cminus_module name)
  add_executable(${name} $<TARGET_OBJECTS:cminus_bridge>)
  set_target_properties(${name} PROPERTIES SUFFIX .mjs)
  target_link_libraries(${name} PRIVATE cminus_service embind)
  target_link_options(${name} PRIVATE
    -O1 -fwasm-exceptions -mtail-call --no-entry -sASSERTIONS=0 -sDYNAMIC_EXECUTION=0 -sALLOW_MEMORY_GROWTH
    -sSTACK_SIZE=32MB -Wl,--stack-first ${ARGN})
endfunction()

cminus_module(web -sENVIRONMENT=worker)

# The same objects again, with the three programs, on the computer's own files.
cminus_module(node -sENVIRONMENT=node -sNODERAWFS -sEXPORTED_RUNTIME_METHODS=FS,ENV)
target_link_libraries(node PRIVATE cminus_golden)
target_sources(node PRIVATE ${CMAKE_CURRENT_LIST_DIR}/programs.cpp tools/tm/terminal.cpp)
set_target_properties(node PROPERTIES UNITY_BUILD OFF)
foreach(program cminus tm golden)
  target_sources(node PRIVATE tools/${program}/main.cpp)
  set_property(SOURCE tools/${program}/main.cpp PROPERTY COMPILE_DEFINITIONS main=main_of_${program})
endforeach()

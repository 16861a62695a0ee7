# Loading shared libraries takes longer than compiling or running a small program, and the tools start thousands
# of those. So where the static libraries exist, a release build with GCC links them in.

include(CheckLinkerFlag)
check_linker_flag(CXX "-static-libstdc++;-static-libgcc;LINKER:--as-needed,--gc-sections" CAN_LINK_STATICALLY)
string(COMPARE EQUAL "${CMAKE_BUILD_TYPE}" Release is_release)
option(CMINUS_FAST_START "Link libraries statically where that is possible" ${is_release})

# cminus_prefer_static(VARIABLE NAME...): sets the variable to these static libraries, if they are wanted and all exist.
function(cminus_prefer_static variable)
  if(NOT CMINUS_LINKS_STATICALLY)
    return()
  endif()
  foreach(name ${ARGN})
    find_library(STATIC_${name} lib${name}.a)
    if(NOT STATIC_${name})
      return()
    endif()
    list(APPEND archives ${STATIC_${name}})
  endforeach()
  set(${variable} ${archives} PARENT_SCOPE)
endfunction()

# jemalloc keeps a large program's IR closer together than the C library does, which saves a quarter of the time.
function(cminus_use_jemalloc program)
  find_library(JEMALLOC_LIBRARY jemalloc)
  if(CMINUS_OPTIONAL_LIBRARIES AND JEMALLOC_LIBRARY AND NOT CMINUS_SANITIZE)
    cminus_prefer_static(JEMALLOC_LIBRARY jemalloc_pic)
    target_link_libraries(${program} PRIVATE ${JEMALLOC_LIBRARY})
  endif()
endfunction()

add_library(cminus_fast_start INTERFACE)
if(CMINUS_HEADER_ONLY)
  set(CMINUS_FMT fmt::fmt-header-only)
  set(CMINUS_SPDLOG spdlog::spdlog_header_only)
  return()
endif()
set(CMINUS_FMT fmt::fmt)
set(CMINUS_SPDLOG spdlog::spdlog)
if(NOT (CMINUS_FAST_START AND CAN_LINK_STATICALLY AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
   OR CMINUS_SANITIZE)
  return()
endif()

set(CMINUS_LINKS_STATICALLY ON)
set(CMINUS_SPDLOG spdlog::spdlog_header_only)

# fmt is packaged without a static library, and its header-only form would add seconds to every file. This compiles that
# form once, keeping all its functions. The shared library stays on the link line for any that a version hides.
file(CONFIGURE OUTPUT fmt.cpp CONTENT "#include <fmt/format.h>\n")
add_library(cminus_fmt OBJECT ${PROJECT_BINARY_DIR}/fmt.cpp)
target_link_libraries(cminus_fmt PRIVATE fmt::fmt-header-only)
target_compile_options(cminus_fmt PRIVATE -O1 -fkeep-inline-functions -ffunction-sections)
set_target_properties(cminus_fmt PROPERTIES UNITY_BUILD OFF)

target_link_libraries(cminus_fast_start INTERFACE $<TARGET_OBJECTS:cminus_fmt>)
add_dependencies(cminus_fast_start cminus_fmt)
# At a fixed address, the threaded engine's thousands of pointers need no relocation.
target_link_options(cminus_fast_start INTERFACE -no-pie -static-libstdc++ -static-libgcc LINKER:--as-needed,--gc-sections)

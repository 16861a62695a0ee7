cminus_library(cminus_tm cminus_runtime)

# The handlers rely on tail calls, so they are optimised in every build, but only lightly: there are thousands, and
# each is trivial. Under GCC they also reserve registers, which no other file may share a translation unit with.
set(handler_options
  -O1 -foptimize-sibling-calls -g0 -falign-functions=32 -fno-sanitize=all -fno-stack-protector -fcf-protection=none
  -fno-exceptions -fno-asynchronous-unwind-tables -fomit-frame-pointer)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # Without the dominator pass they build sooner, and come out shorter.
  list(APPEND handler_options -fpeephole2 -fno-tree-dominator-opts)
endif()
set_source_files_properties(engines/threaded/handlers32.cpp engines/threaded/handlers64.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "${handler_options}")

find_path(XBYAK_INCLUDE_DIR xbyak/xbyak.h)
if(CMINUS_OPTIONAL_LIBRARIES AND XBYAK_INCLUDE_DIR AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|amd64|AMD64")
  target_include_directories(cminus_tm SYSTEM PRIVATE ${XBYAK_INCLUDE_DIR})
  target_compile_definitions(cminus_tm PRIVATE CMINUS_HAS_JIT)
else()
  file(GLOB jit_sources engines/jit/*.cpp)
  set_source_files_properties(${jit_sources} PROPERTIES HEADER_FILE_ONLY ON)
endif()

# Compiler settings, and the functions that declare every library and program.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

# A large unit takes about 1.5 GB to compile, so memory limits how many are compiled at once, as processors do.
cmake_host_system_information(RESULT megabytes QUERY TOTAL_PHYSICAL_MEMORY)
math(EXPR units_at_once "1 + ${megabytes} / 2048")
set_property(GLOBAL APPEND PROPERTY JOB_POOLS compilers=${units_at_once})
set(CMAKE_JOB_POOL_COMPILE compilers)

# Floats must round after every operation, exactly as on the Tiny Machine, so nothing may be fused.
add_compile_options(-Wall -Wextra -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers -ffp-contract=off)
# GCC takes the copy of an empty alternative of a variant for a read of unset memory.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
# Clang blames us for the deprecated function that libstdc++ 12 calls in std::stable_sort.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
# These passes lengthen the build, and make the programs no faster.
add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-fno-schedule-insns2;-fno-ipa-icf;-fno-ipa-modref;-fno-tree-vectorize>")
if(CMINUS_WERROR)
  add_compile_options(-Werror)
endif()
if(CMINUS_SANITIZE)
  add_compile_options(-g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

# cminus_library(NAME DEPENDENCY...): every source file in and below the current folder, but for those of a folder that
# has a library of its own. A unity build compiles them as one unit: they share their headers, and instantiating the
# variants in those is most of the cost of a small file.
function(cminus_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  file(GLOB inner_lists */CMakeLists.txt)
  foreach(inner_list ${inner_lists})
    get_filename_component(inner ${inner_list} DIRECTORY)
    file(GLOB_RECURSE inner_sources ${inner}/*.cpp)
    list(REMOVE_ITEM sources ${inner_sources})
  endforeach()
  if(sources)
    add_library(${name} STATIC ${sources})
    set_target_properties(${name} PROPERTIES UNITY_BUILD_MODE GROUP)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${name})
    set(scope PUBLIC)
  else()
    add_library(${name} INTERFACE)
    set(scope INTERFACE)
  endif()
  target_include_directories(${name} ${scope} ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} ${scope} ${ARGN})
endfunction()

# cminus_unit(NAME FOLDER...): in a unity build, the files in and below these folders are a unit of their own.
function(cminus_unit name)
  foreach(folder ${ARGN})
    file(GLOB_RECURSE sources ${folder}/*.cpp)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${name})
  endforeach()
endfunction()

# cminus_program(NAME LIBRARY): the current folder's main.cpp. packaging/ installs it.
function(cminus_program name library)
  add_executable(${name} main.cpp)
  target_link_libraries(${name} PRIVATE cminus_fast_start ${library})
  set_property(GLOBAL APPEND PROPERTY CMINUS_PROGRAMS ${name})
endfunction()

# For code whose time goes elsewhere, such as into the programs that it starts. It builds much sooner.
function(cminus_optimise_lightly)
  foreach(target ${ARGN})
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
  endforeach()
endfunction()

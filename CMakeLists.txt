cmake_minimum_required(VERSION 3.22)
project(cminus VERSION 1.1.0 LANGUAGES C CXX
        DESCRIPTION "A nanopass optimising compiler for eight course languages, and a Tiny Machine simulator")

option(CMINUS_TESTS "Build the tests" ON)
option(CMINUS_OPTIONAL_LIBRARIES "Use libffi, Xbyak, libedit and jemalloc where they are installed" ON)
option(CMINUS_GRADER "Build cminus-grade, where libarchive and toml++ are installed" ON)
option(CMINUS_PORTABLE "Make no call that only Linux has" OFF)
option(CMINUS_HEADER_ONLY "Compile fmt and spdlog in, for when theirs were built with another standard library" OFF)
option(CMINUS_WERROR "Treat warnings as errors" OFF)
option(CMINUS_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(GNUInstallDirs)
include(cmake/settings.cmake)
include(cmake/fast_start.cmake)

if(EMSCRIPTEN)
  include(tools/playground/wasm/emscripten.cmake)
  return()
endif()

find_package(Boost 1.74 REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

# Each layer links only the one before it, so includes point one way.
foreach(layer support runtime tm ir passes driver tools)
  add_subdirectory(${layer})
endforeach()

add_subdirectory(packaging)

if(CMINUS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

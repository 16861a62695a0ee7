cminus_library(cminus_tm cminus_support)

find_path(FFI_INCLUDE_DIR ffi.h PATH_SUFFIXES ffi)
find_library(FFI_LIBRARY ffi)
if(FFI_INCLUDE_DIR AND FFI_LIBRARY)
  target_include_directories(cminus_tm SYSTEM PRIVATE ${FFI_INCLUDE_DIR})
  target_link_libraries(cminus_tm PRIVATE ${FFI_LIBRARY} ${CMAKE_DL_LIBS})
  target_compile_definitions(cminus_tm PRIVATE CMINUS_HAS_FFI)
endif()

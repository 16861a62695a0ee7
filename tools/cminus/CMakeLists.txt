cminus_program(cminus cminus_cli)

# jemalloc keeps a large program's IR closer together than the C library does, which saves a quarter of the time.
find_library(JEMALLOC_LIBRARY jemalloc)
if(CMINUS_OPTIONAL_LIBRARIES AND JEMALLOC_LIBRARY AND NOT CMINUS_SANITIZE)
  cminus_prefer_static(JEMALLOC_LIBRARY jemalloc_pic)
  target_link_libraries(cminus PRIVATE ${JEMALLOC_LIBRARY})
endif()

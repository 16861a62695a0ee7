# What `cmake --install` and CPack install.

get_property(programs GLOBAL PROPERTY CMINUS_PROGRAMS)
set(pages)
foreach(program ${programs})
  install(TARGETS ${program})
  install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${program})
  add_custom_command(
    OUTPUT ${program}.1
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual-page $<TARGET_FILE:${program}> ${program}.1 ${programs}
    DEPENDS ${program} manual-page
    VERBATIM)
  list(APPEND pages ${CMAKE_CURRENT_BINARY_DIR}/${program}.1)
endforeach()
add_custom_target(manual-pages ALL DEPENDS ${pages})

install(FILES ${pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples ${PROJECT_SOURCE_DIR}/tests/bench
        DESTINATION ${CMAKE_INSTALL_DATADIR}/cminus USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)

# A pass finds the Python package by way of the compiler, which looks beside itself. Other scripts find it through the
# .pth file if the prefix is /usr, and otherwise after `pip install` of the folder.
install(DIRECTORY ${PROJECT_SOURCE_DIR}/python DESTINATION share/cminus PATTERN __pycache__ EXCLUDE)
install(FILES cminus.pth DESTINATION lib/python3/dist-packages)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/cminus)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/python ${PROJECT_BINARY_DIR}/share/cminus/python SYMBOLIC)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The cminus developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "nanopass compiler for C-Minus, and a Tiny Machine simulator")
set(CPACK_PACKAGE_DESCRIPTION "${PROJECT_DESCRIPTION},\nwith tools for golden tests, experiments, fuzzing and grading.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, bubblewrap, gcc, graphviz, python3")
include(CPack)

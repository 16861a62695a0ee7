# Only the WebAssembly build needs this, but an ordinary one can compile it, and so clang-tidy reads it.
add_subdirectory(service EXCLUDE_FROM_ALL)

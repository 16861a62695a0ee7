cminus_library(cminus_support Boost::headers fmt::fmt Threads::Threads)
target_link_libraries(cminus_support PRIVATE Boost::program_options)
target_compile_definitions(cminus_support PRIVATE CMINUS_VERSION="${PROJECT_VERSION}")

cminus_library(cminus_driver cminus_passes Boost::program_options spdlog::spdlog)

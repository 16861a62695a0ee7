cminus_library(cminus_support Boost::headers fmt::fmt Threads::Threads)

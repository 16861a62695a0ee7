cminus_library(cminus_ir cminus_tm nlohmann_json::nlohmann_json)
# As one unit, the library would take over 2 GB to compile.
cminus_unit(json json)

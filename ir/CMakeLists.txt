cminus_library(cminus_ir cminus_tm nlohmann_json::nlohmann_json)

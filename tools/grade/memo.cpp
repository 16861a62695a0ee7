#include "tools/grade/memo.hpp"

#include <nlohmann/json.hpp>

#include "support/files.hpp"

namespace cminus::grade {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Attempt, failure, remark, bad_status, no_code, complained, compiler_said, code,
                                   output, run_said, command)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Memo, fingerprint, is_built, attempts)

Memo load_memo(const std::filesystem::path& file, const std::string& fingerprint) {
    try {
        Memo memo = nlohmann::json::parse(read_file(file)).get<Memo>();
        return memo.fingerprint == fingerprint ? memo : Memo{fingerprint};
    } catch (const std::exception&) {
        return {fingerprint};
    }
}

void save_memo(const std::filesystem::path& file, const Memo& memo) {
    write_file(file, nlohmann::json(memo).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
}

}  // namespace cminus::grade

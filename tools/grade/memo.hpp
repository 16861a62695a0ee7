// What an earlier run found out about one student, kept so that the next run redoes only what has changed.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "tools/grade/attempt.hpp"

namespace cminus::grade {

struct Memo {
    std::string fingerprint;  ///< Of the submission, and of how it is built. The rest holds only while this does.
    bool is_built = false;    ///< Whether the result of the build is kept beside the memo.
    std::map<std::string, Attempt> attempts;  ///< By their own fingerprints.
};

/// A memo that is missing, damaged or for another fingerprint gives an empty one.
Memo load_memo(const std::filesystem::path& file, const std::string& fingerprint);
void save_memo(const std::filesystem::path& file, const Memo& memo);

}  // namespace cminus::grade

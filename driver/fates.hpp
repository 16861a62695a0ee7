// Follows the functions of a program through the passes, to tell a user what became of one that is no longer there.
#pragma once

#include <map>
#include <set>
#include <string>

#include "driver/compile.hpp"

namespace cminus {

class FunctionFates {
public:
    void after(const PassResult& result);

    /// As in "was inlined by 'inline', and then removed by 'remove-unused-functions.2'". Empty unless it was removed.
    std::string of(const std::string& function) const;

    struct Fate {
        int calls = 0;  ///< After the latest pass.
        std::string inlined_by, removed_by;
    };
    const std::map<std::string, Fate>& all() const { return fates_; }

private:
    std::map<std::string, Fate> fates_;
};

/// Throws `UsageError`, with a suggestion, unless `function` is empty or among the `known`.
void check_function_name(const std::string& function, const std::set<std::string>& known, const FunctionFates& fates);
std::set<std::string> function_names(const Listing& listing);

}  // namespace cminus

// What one run of a pass that copies code may spend. Two things bound it. The pass's own `limit` keeps any program
// from growing out of proportion, and the compilation's budget keeps a small one within the machine.
#pragma once

#include "ir/analysis/cost.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

class Purse {
public:
    /// The pass may add `limit` instructions and a sixteenth of the module's size, or nothing if `limit` is 0.
    Purse(const Module& module, Context& context) : context_(context), left_(context.parameter("limit")) {
        if (left_ == 0) return;
        std::int64_t size = 0;
        for (const Function& function : module.functions) size += size_of(function, context.target.costs);
        left_ += size / 16;
    }

    /// Whether the pass may add so many instructions to save so many steps. If not, a remark says why.
    bool pay(std::int64_t words, double steps_saved, Position position, std::string_view what) {
        if (words > left_) {
            context_.remarks.missed(position, "this pass's limit leaves no room for ", what);
            return false;
        }
        const double worth = steps_saved / static_cast<double>(words + 1);
        const bool granted = context_.may_copy({worth, words}, position, what);
        if (granted) left_ -= words;
        return granted;
    }

private:
    Context& context_;
    std::int64_t left_;
};

}  // namespace cminus::ssa

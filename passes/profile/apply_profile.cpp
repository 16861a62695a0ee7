// Writes the counts of each `--profile-use` into the code (profile-guided optimisation).
//
//     function gcd(a, b): i32 {                      function gcd(a, b): i32 calls 4 {
//         branch eq b, 0 -> then, else      =>           branch eq b, 0 -> then, else counts 1, 3
//
// Passes copy the counts along with a branch, and only the estimate of frequencies reads them. So counts that are wrong
// can make code slow, and never wrong.
#include <fmt/format.h>

#include <map>

#include "ir/tac/counts.hpp"
#include "passes/language/front_end.hpp"
#include "passes/pass.hpp"
#include "passes/profiling.hpp"
#include "support/text.hpp"

namespace cminus::tac {
namespace {

void add_function(Function& function, const profile::Function& counted) {
    function.calls = add_counts(function.calls.value_or(0), counted.calls);
    const std::vector<BlockId> blocks = profile::branching_blocks(function);
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        BranchCounts& counts = get<Branch>(function[blocks[i]].terminator).counts;
        const BranchCounts more = counted.branches[i].counts;
        counts = {add_counts(counts.if_true, more.if_true), add_counts(counts.if_false, more.if_false)};
    }
}

bool fits(const profile::Function& counted, const profile::Function& ours) {
    return counted.shape == ours.shape && counted.branches.size() == ours.branches.size();
}

/// Gives the functions for which the profile has no counts that fit. `ours` is the module's own profile.
std::vector<FunctionId> add_profile(Module& module, const profile::Profile& ours, const profile::Profile& theirs) {
    std::map<std::string_view, const profile::Function*> by_name;
    for (const profile::Function& counted : theirs.functions) by_name.emplace(counted.name, &counted);

    std::vector<FunctionId> left_out;
    for (const FunctionId id : module.functions.ids()) {
        const profile::Function& function = ours.functions[id.index];
        const auto found = by_name.find(function.name);
        if (found != by_name.end() && fits(*found->second, function)) {
            add_function(module.functions[id], *found->second);
        } else {
            left_out.push_back(id);
        }
    }
    return left_out;
}

void warn_of_other_source(const Module& module, const std::string& path, const std::vector<FunctionId>& left_out,
                          Diagnostics& diagnostics) {
    constexpr std::size_t most_notes = 5;
    const std::size_t fitting = module.functions.size() - left_out.size();
    std::vector<Note> notes;
    for (const FunctionId id : left_out) {
        const Function& function = module.functions[id];
        if (fitting == 0 || notes.size() == most_notes) break;
        notes.push_back({function.position, fmt::format("it has no counts that fit '{}'", printable(function.name))});
    }
    const std::string use = fitting == 0
                                ? "it fits no function, and is not used"
                                : fmt::format("it is used for {} of {} functions", fitting, module.functions.size());
    diagnostics.warning({}, fmt::format("the profile '{}' is of other source; {}", printable(path, 4096), use), notes);
}

}  // namespace

Changed apply_profile(Module& module, Context& context) {
    if (!context.profiling || context.profiling->to_use.empty()) return Changed::no;
    const profile::Profile ours = profile::profile_of(module, context.front_end.source.text);
    Changed changed = Changed::no;
    for (const auto& [path, theirs] : context.profiling->to_use) {
        const std::vector<FunctionId> left_out = add_profile(module, ours, theirs);
        changed |= changed_if(left_out.size() < module.functions.size());
        if (theirs.source != ours.source || !left_out.empty())
            warn_of_other_source(module, path, left_out, context.front_end.diagnostics);
    }
    for (const Function& function : module.functions) {
        if (function.calls > 0) {
            context.remarks.done(function.position, "'", function.name, "' has counts");
        } else {
            context.remarks.missed(function.position, "no profile saw '", function.name,
                                   "' run, so its branches are guessed");
        }
    }
    return changed;
}

}  // namespace cminus::tac

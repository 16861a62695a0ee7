#include "tools/fuzz/shuffle.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <vector>

#include "driver/pipeline.hpp"
#include "support/options.hpp"

namespace cminus::fuzz {
namespace {

using Passes = std::vector<const Pass*>;

bool can_be_chosen(const Pass& pass) { return !pass.required() && pass.role.kind != Role::Kind::conversion; }

/// One of each step's alternatives, and any sequence of each stretch of optional passes.
Passes from_scratch(Random& random, const Target& target) {
    std::map<int, Passes> ranks;
    for (const Pass& pass : all_passes()) {
        if (can_be_chosen(pass) && pass.runs_on(target)) ranks[pass.rank].push_back(&pass);
    }
    Passes chosen;
    for (const auto& [rank, passes] : ranks) {
        std::size_t count = passes.front()->runs_once() ? 1 : random.below(passes.size() + 2);
        for (; count > 0; --count) chosen.push_back(random.pick(passes));
    }
    return chosen;
}

/// A level with a few passes dropped or exchanged. Unlike a pipeline from scratch, it gets the IR into the shapes that
/// the later passes look for.
Passes from_level(Random& random, const Target& target) {
    Passes chosen;
    for (const Step& step : make_pipeline(random.one_of({"O2", "O2", "O2", "Os"}), "", IrKind::source, target)) {
        if (can_be_chosen(*step.pass) && random.percent(88)) chosen.push_back(step.pass);
    }
    for (std::size_t swaps = chosen.size() / 6; swaps > 0; --swaps) {
        const Pass*& first = chosen[random.below(chosen.size())];
        const Pass*& second = chosen[random.below(chosen.size())];
        if (first->rank == second->rank) std::swap(first, second);
    }
    return chosen;
}

std::string with_parameters(const Pass& pass, Random& random) {
    if (pass.parameters.empty() || random.percent(60)) return std::string(pass.name);
    const Parameters parameters = default_parameters(pass);
    const auto& [name, usual] = random.pick(parameters);
    return fmt::format("{}:{}={}", pass.name, name, random.between(0, 2 * usual + 1));
}

}  // namespace

std::string random_passes(Random& random, const Target& target) {
    while (true) {
        std::vector<std::string> names;
        for (const Pass* pass : random.percent(50) ? from_scratch(random, target) : from_level(random, target)) {
            names.push_back(with_parameters(*pass, random));
        }
        try {
            return to_string(make_pipeline(fmt::to_string(fmt::join(names, ",")), "", IrKind::source, target));
        } catch (const UsageError&) {
            continue;  // One pass needs an alternative other than the one that was drawn.
        }
    }
}

}  // namespace cminus::fuzz

#include "passes/targets/targets.hpp"

#include <algorithm>

#include "ir/tmir/target.hpp"
#include "passes/targets/llvm/target.hpp"
#include "passes/targets/riscv64/target.hpp"
#include "passes/targets/x86_64/target.hpp"

namespace cminus {

std::span<const Target* const> all_targets() {
    static constexpr std::array targets{&tmir::tiny_machine, &riscv64::target, &x86_64::target, &llvm::target};
    return targets;
}

const Target& default_target() { return *all_targets().front(); }

const Target* find_target(std::string_view name) {
    const auto found = std::ranges::find(all_targets(), name, &Target::name);
    return found == all_targets().end() ? nullptr : *found;
}

}  // namespace cminus

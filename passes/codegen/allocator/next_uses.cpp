#include "passes/codegen/allocator/next_uses.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

namespace cminus::mir::allocator {
namespace {

constexpr float decay = 0.98F;

}  // namespace

NextUses::NextUses(const Analyses& analyses)
    : analyses_(analyses),
      at_start_(analyses.graph.block_count()),
      summaries_(at_start_.size()),
      times_(at_start_.size()),
      sums_(analyses.function.values.size()),
      next_(sums_.size()) {
    const std::vector<BlockId>& order = analyses.graph.reverse_postorder();
    for (const BlockId block : order) note_early_uses(block);
    std::ranges::sort(loop_uses_);
    // Each sweep carries urgency once more around the loops. It is only an estimate, so it need not settle.
    for (int sweep = analyses.loops.size() > 0 ? 3 : 1; sweep > 0; --sweep) {
        for (const BlockId block : std::views::reverse(order)) propagate(block);
    }
    std::ranges::fill(next_, Next{});
    for (const BlockId block : order) note_times(block);
}

float NextUses::time_of(float level) { return level > 0 ? std::log(level) / std::log(decay) : distant; }

float NextUses::urgency(BlockId block, ValueId value) const {
    const auto found = std::ranges::find(at_start_[block], value, &Urgency::value);
    return found == at_start_[block].end() ? 0 : found->level;
}

bool NextUses::is_used_in(LoopId loop, ValueId value) const {
    // The loops within one have the ids just below its own.
    const auto after = std::ranges::upper_bound(loop_uses_, std::pair(value, loop));
    if (after == loop_uses_.begin() || std::prev(after)->first != value) return false;
    return analyses_.loops.contains(loop, analyses_.loops[std::prev(after)->second].header);
}

/// Nothing is gained by holding a value for a use beyond such a barrier.

void NextUses::note_early_uses(BlockId block) {
    auto& urgent = at_start_[block];
    const LoopId loop = analyses_.loops.loop_of(block);
    float level = 1;
    for_each_instruction(analyses_.function[block], [&](const auto& instruction) {
        for_each_use(instruction, [&](const Register& used) {
            if (!wants_register(instruction, used) || next_[used.value].block == block) return;
            next_[used.value].block = block;
            if (loop) loop_uses_.emplace_back(used.value, loop);
            if (level > 0 && urgent.size() < most_tracked) urgent.push_back({used.value, level});
        });
        if (const Register* result = result_of(instruction)) next_[result->value].block = block;
        level = empties_registers(instruction) || level < 1e-6F ? 0 : level * decay;
    });
    summaries_[block] = {urgent.size(), level};
}

NextUses::Urgencies NextUses::at_end(BlockId block) {
    const Terminator& end = analyses_.function[block].terminator;
    const Branch* branch = as<Branch>(end);
    Urgencies urgent;
    for_each_edge(end, [&](const Edge& edge) {
        const float chance = branch ? edge.frequency / (branch->taken.frequency + branch->otherwise.frequency) : 1;
        for (const auto& [value, level] : at_start_[edge.target]) {
            if (sums_[value] == 0) urgent.push_back({value, 0});
            sums_[value] += std::max(chance * level, 1e-9F);
        }
    });
    for (auto& [value, level] : urgent) level = std::exchange(sums_[value], 0);
    return urgent;
}

void NextUses::propagate(BlockId block) {
    const auto [own_uses, passes_on] = summaries_[block];
    if (passes_on == 0 || own_uses == most_tracked) return;
    Urgencies later = at_end(block);
    std::sort(later.begin(), later.end(),
              [](Urgency a, Urgency b) { return a.level != b.level ? a.level > b.level : a.value < b.value; });
    auto& urgent = at_start_[block];
    urgent.resize(own_uses);
    const std::span own(urgent.data(), own_uses);
    for (const auto& [value, level] : later) {
        if (urgent.size() == most_tracked) break;
        if (std::ranges::find(own, value, &Urgency::value) != own.end()) continue;
        if (analyses_.function.is_constant(value) || analyses_.needs(block, value))
            urgent.push_back({value, level * passes_on});
    }
}

void NextUses::note_times(BlockId id) {
    const Block& block = analyses_.function[id];
    const auto length = static_cast<float>(block.instructions.size() + 1);
    for (const auto& [value, level] : at_end(id)) next_[value] = {id, length + time_of(level), 0};

    std::size_t barriers = 0;
    const auto next_time = [&](ValueId value) {
        const Next& next = next_[value];
        if (next.block != id) return analyses_.needs_after(id, value) ? distant : never;
        return next.time == never || next.barriers == barriers ? next.time : distant;
    };
    std::vector<float>& times = times_[id];
    times.reserve(3 * (block.instructions.size() + 1));
    const auto step_back = [&](const auto& instruction, float now) {
        if (const Register* result = result_of(instruction)) {
            times.push_back(next_time(result->value));
            next_[result->value] = {id, never, barriers};
        }
        barriers += empties_registers(instruction);
        const auto first = std::ssize(times);
        for_each_use(instruction, [&](const Register& used) {
            if (wants_register(instruction, used)) times.push_back(next_time(used.value));
        });
        std::reverse(times.begin() + first, times.end());
        for_each_use(instruction, [&](const Register& used) {
            if (used.value) next_[used.value] = {id, wants_register(instruction, used) ? now : distant, barriers};
        });
    };
    step_back(block.terminator, length - 1);
    for (std::size_t i = block.instructions.size(); i-- > 0;) step_back(block.instructions[i], static_cast<float>(i));
    std::ranges::reverse(times);
}

}  // namespace cminus::mir::allocator

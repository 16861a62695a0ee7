#include "tm/engines/jit/facts.hpp"

#include <algorithm>
#include <set>

namespace cminus::tm::jit {
namespace {

using Wide = __int128;

/// A result that may wrap could be anything.
Range spanning(std::initializer_list<Wide> values, const Limits& limits) {
    const auto [low, high] = std::minmax(values);
    if (low < limits.any().low || high > limits.any().high) return limits.any();
    return {static_cast<Word>(low), static_cast<Word>(high)};
}

Range result_range(const Decoded& op, const Facts& facts, const Limits& limits) {
    const Wide s_low = facts[op.s].low, s_high = facts[op.s].high, t_low = facts[op.t].low, t_high = facts[op.t].high;
    switch (op.action) {
        case Action::set: return spanning({s_low + op.d, s_high + op.d}, limits);
        case Action::add: return spanning({s_low + t_low, s_high + t_high}, limits);
        case Action::subtract: return spanning({s_low - t_high, s_high - t_low}, limits);
        case Action::multiply:
            return spanning({s_low * t_low, s_low * t_high, s_high * t_low, s_high * t_high}, limits);
        case Action::divide:
            if (t_low <= 0) break;
            return spanning({s_low / t_low, s_low / t_high, s_high / t_low, s_high / t_high}, limits);
        case Action::remainder:
            if (t_low <= 0) break;
            return spanning({s_low < 0 ? 1 - t_high : 0, t_high - 1}, limits);
        default: break;
    }
    return limits.any();
}

bool meet_condition(Facts& facts, int number, Opcode condition, const Limits& limits) {
    if (condition != Opcode::JNE) return narrow(facts, number, taken_values(condition, limits.bits));
    const Range range = facts[number];
    return narrow(facts, number, {range.low == 0 ? 1 : range.low, range.high == 0 ? -1 : range.high});
}

Blocks find_blocks(std::span<const Decoded> ops, const std::vector<bool>& open) {
    std::vector<bool> starts = open, loop_heads(ops.size());
    for (std::size_t address = 0; address + 1 < ops.size(); ++address) {
        const Decoded& op = ops[address];
        if (op.action == Action::leave || op.action == Action::branch) starts[address + 1] = true;
        for (std::size_t row = table_rows(ops, address); row > 0; --row) starts[address + row] = true;
        if (has_fixed_target(op)) starts[op.d] = true;
        if (has_fixed_target(op) && op.d <= static_cast<Word>(address)) loop_heads[op.d] = true;
    }
    Blocks blocks{{}, std::vector(ops.size(), Blocks::none)};
    for (std::uint32_t address = 0; address < ops.size(); ++address) {
        if (!starts[address]) continue;
        blocks.starting_at[address] = static_cast<std::uint32_t>(blocks.list.size());
        blocks.list.push_back({address, open[address], loop_heads[address], std::nullopt});
    }
    return blocks;
}

/// Forward data flow, to a fixed point.
class Propagation {
public:
    Propagation(std::span<const Decoded> ops, Blocks& blocks, const Limits& limits)
        : ops_(ops), blocks_(blocks), limits_(limits), changes_(blocks.list.size()) {}

    void run() {
        for (const Block& block : blocks_.list) {
            if (block.open) arrive(block.start, no_facts(limits_));
        }
        while (!pending_.empty()) walk(blocks_.list[pending_.extract(pending_.begin()).value()]);
    }

private:
    void walk(const Block& block) {
        Facts facts = *block.facts;
        for (std::size_t address = block.start; address + 1 < ops_.size();) {
            const Decoded& op = ops_[address];
            if (op.action == Action::jump) arrive(op.d, facts);
            for (std::size_t row = table_rows(ops_, address); row > 0; --row) arrive(address + row, facts);
            if (Facts taken = facts; op.action == Action::branch && take_branch(taken, op, limits_))
                arrive(op.d, taken);
            if (!step_over(facts, op, limits_)) return;
            ++address;
            if (blocks_.starting_at[address] != Blocks::none) return arrive(address, facts);
        }
    }

    /// A bound that keeps moving is sent to zero or to the end of the word, so that loops settle at once.
    void arrive(std::size_t address, const Facts& incoming) {
        const std::uint32_t index = blocks_.starting_at[address];
        Block& block = blocks_.list[index];
        Facts merged = block.facts.value_or(incoming);
        const bool widen = changes_[index] >= (block.loop_head ? 3 : 16);
        for (int number = 0; number < register_count; ++number) {
            Range& range = merged[number];
            const auto [low, high] = incoming[number];
            if (low < range.low) range.low = !widen ? low : low >= 0 ? 0 : limits_.any().low;
            if (high > range.high)
                range.high = !widen ? high : high <= max_data_words * 2 ? max_data_words * 2 : limits_.any().high;
        }
        if (block.facts == merged) return;
        block.facts = merged;
        ++changes_[index];
        pending_.insert(index);
    }

    std::span<const Decoded> ops_;
    Blocks& blocks_;
    const Limits& limits_;
    std::vector<int> changes_;
    std::set<std::uint32_t> pending_;
};

}  // namespace

Facts no_facts(const Limits& limits) {
    Facts facts;
    facts.fill(limits.any());
    facts[no_base] = {0, 0};
    return facts;
}

bool hold(const Facts& facts, const std::array<Word, register_count>& registers) {
    for (int number = 0; number < pc_register; ++number) {
        if (registers[number] < facts[number].low || registers[number] > facts[number].high) return false;
    }
    return true;
}

std::optional<Range> valid_bases(Word d, const Limits& limits) {
    if (d <= -max_data_words || d >= max_data_words) return std::nullopt;
    return Range{-d, limits.memory_size - 1 - d};
}

bool can_succeed(const Decoded& op, Facts facts, const Limits& limits) {
    const std::optional<Range> valid = valid_bases(op.d, limits);
    return !valid || narrow(facts, op.s, *valid);
}

bool must_succeed(const Decoded& op, const Facts& facts, const Limits& limits) {
    const std::optional<Range> valid = valid_bases(op.d, limits);
    return valid && facts[op.s].low >= valid->low && facts[op.s].high <= valid->high;
}

Range bases_valid_ahead(std::span<const Decoded> ops, Facts facts, const Limits& limits) {
    constexpr std::size_t furthest = 32;
    const int base = ops.front().s;
    for (const Decoded& op : ops.first(std::min(furthest, ops.size()))) {
        const std::optional<Range> valid = valid_bases(op.d, limits);
        if (accesses_memory(op) && op.s == base && valid && can_succeed(op, facts, limits)) narrow(facts, base, *valid);
        const bool straight = op.action != Action::leave && op.action < Action::jump;
        if (!straight || (op.action != Action::store && op.r == base)) break;
    }
    return facts[base];
}

bool narrow(Facts& facts, int number, Range range) {
    facts[number] = {std::max(facts[number].low, range.low), std::min(facts[number].high, range.high)};
    return facts[number].low <= facts[number].high;
}

bool step_over(Facts& facts, const Decoded& op, const Limits& limits) {
    switch (op.action) {
        case Action::jump:
        case Action::jump_via:
        case Action::jump_loaded: return false;
        case Action::branch:
        case Action::branch_via: return meet_condition(facts, op.r, opposite(op.opcode), limits);
        case Action::leave:
            if (info(op.opcode).writes_r() && op.r != pc_register) facts[op.r] = limits.any();
            return op.opcode != Opcode::HALT;
        case Action::load:
        case Action::store:
            if (const auto bases = valid_bases(op.d, limits); bases && !narrow(facts, op.s, *bases)) return false;
            if (op.action == Action::store) return true;
            break;
        default: break;
    }
    facts[op.r] = result_range(op, facts, limits);
    return true;
}

bool take_branch(Facts& facts, const Decoded& op, const Limits& limits) {
    return meet_condition(facts, op.r, op.opcode, limits);
}

Blocks analyse(std::span<const Decoded> ops, const std::vector<bool>& open, const Limits& limits) {
    Blocks blocks = find_blocks(ops, open);
    Propagation(ops, blocks, limits).run();
    return blocks;
}

std::size_t table_rows(std::span<const Decoded> ops, std::size_t address) {
    const bool is_return = ops[address].d == 0;
    if (ops[address].action != Action::jump_via || is_return) return 0;
    std::size_t rows = 0;
    while (ops[address + 1 + rows].action == Action::jump) ++rows;
    return rows;
}

bool is_call(std::span<const Decoded> ops, std::size_t address) {
    constexpr std::size_t furthest = 12;
    if (ops[address].action != Action::jump) return false;
    for (std::size_t back = 1; back <= std::min(furthest, address); ++back) {
        const Decoded& op = ops[address - back];
        if (op.action == Action::jump || op.action == Action::branch) break;
        if (op.action == Action::set && op.s == no_base && op.d == static_cast<Word>(address + 1)) return true;
    }
    return false;
}

}  // namespace cminus::tm::jit

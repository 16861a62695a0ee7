#include "ir/mir/check_allocation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "ir/mir/calls.hpp"
#include "ir/mir/liveness.hpp"
#include "ir/mir/print.hpp"

namespace cminus::mir {
namespace {

/// What each place surely holds.
struct Contents {
    std::array<ValueId, usable_registers> registers{};
    std::map<SlotId, ValueId> slots;

    ValueId in(SlotId slot) const { return slots.contains(slot) ? slots.at(slot) : ValueId{}; }

    /// All copies of the old value become stale.
    void define(Register result) {
        std::ranges::replace(registers, result.value, ValueId{});
        std::erase_if(slots, [&](const auto& slot) { return slot.second == result.value; });
        registers[result.number] = result.value;
    }

    /// Keeps what both agree on. True if that is less.
    bool meet(const Contents& other) {
        bool lost = std::erase_if(slots, [&](const auto& slot) { return other.in(slot.first) != slot.second; }) > 0;
        for (std::size_t i = 0; i < registers.size(); ++i) {
            if (registers[i] == other.registers[i] || !registers[i]) continue;
            registers[i] = {};
            lost = true;
        }
        return lost;
    }
};

class AllocationChecker {
public:
    AllocationChecker(const Module& module, const Function& function)
        : module_(module),
          function_(function),
          graph_(function),
          live_(live_values(function, graph_)),
          at_start_(function.blocks.size()) {}

    std::optional<std::string> run() {
        Contents& entry = at_start_[function_.entry()].emplace();
        for_each_incoming(function_, [&](Register incoming) { entry.registers[incoming.number] = incoming.value; });
        for (const ValueId parameter : function_.memory_parameters)
            entry.slots[function_.values[parameter].home] = parameter;

        // Knowledge only shrinks from round to round, so a problem found early is a problem still at the end.
        for (bool changed = true; changed;) {
            changed = false;
            for (const BlockId block : graph_.reverse_postorder()) {
                Contents contents = *at_start_[block];
                for_each_instruction(function_[block], [&](const Instruction& one) { run(one, block, contents); });
                if (problem_) return problem_;
                for (const BlockId next : graph_.successors(block)) changed |= flow(contents, next);
            }
        }
        return std::nullopt;
    }

private:
    bool flow(const Contents& contents, BlockId next) {
        if (at_start_[next]) return at_start_[next]->meet(contents);
        // Forgetting dead values keeps the sets small. A return address may be read from its slot without being named.
        std::erase_if(at_start_[next].emplace(contents).slots, [&](const auto& slot) {
            return slot.second != function_.link.value && !live_.is_live_in(next, slot.second);
        });
        return true;
    }

    void run(const Instruction& one, BlockId block, Contents& contents) {
        const auto expect = [&](ValueId found, ValueId wanted) {
            if (found == wanted || problem_) return;
            const Printer printer(module_, function_);
            const Terminator& end = function_[block].terminator;
            problem_ = fmt::format("block {}: `{}` wants {} but may find {}", printer.label(block),
                                   &one == &end ? printer.terminator(end) : printer.instruction(one),
                                   printer.value(wanted), found ? printer.value(found) : "anything");
        };
        for_each_use(one, [&](Register used) { expect(contents.registers[used.number], used.value); });
        const SlotId slot = is<SlotId>(one.symbol) ? get<SlotId>(one.symbol) : SlotId{};
        if (one.kind == Kind::returns) expect(slot ? contents.in(slot) : one.s.value, function_.link.value);
        if (one.kind == Kind::tail_call) expect(one.s.value, function_.link.value);
        if (one.kind == Kind::spill) contents.slots[slot] = one.r.value;
        if (one.kind == Kind::move) expect(one.s.value, one.r.value);
        if (one.kind == Kind::reload) {
            const Constant made{one.symbol, one.d, one.opcode == Opcode::LD};
            if (function_.values[one.r.value].constant != made)
                expect(made.loaded ? contents.in(slot) : ValueId{}, one.r.value);
        }
        for (int number = 0; one.is_call() && number < usable_registers; ++number) {
            if (module_.functions[one.callee()].clobbers & only(number)) contents.registers[number] = {};
        }

        if (one.kind == Kind::move || one.kind == Kind::reload) {
            contents.registers[one.r.number] = one.r.value;
        } else if (one.writes_r()) {
            contents.define(one.r);
        }
    }

    const Module& module_;
    const Function& function_;
    Graph graph_;
    LiveSets live_;
    IdVector<BlockId, std::optional<Contents>> at_start_;
    std::optional<std::string> problem_;
};

}  // namespace

std::optional<std::string> check_allocation(const Module& module, const Function& function) {
    return AllocationChecker(module, function).run();
}

}  // namespace cminus::mir

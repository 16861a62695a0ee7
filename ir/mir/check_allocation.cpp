#include "ir/mir/check_allocation.hpp"

#include <fmt/format.h>
#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <map>

#include "ir/analysis/data_flow.hpp"
#include "ir/mir/calls.hpp"
#include "ir/mir/liveness.hpp"
#include "ir/mir/print.hpp"

namespace cminus::mir {
namespace {

/// A register holds several values at once after a copy that stays in it. The latest comes last.
using Held = boost::container::small_vector<ValueId, 2>;

bool holds(const Held& held, ValueId value) { return std::ranges::count(held, value) > 0; }

template <class Predicate>
std::size_t forget_if(Held& held, Predicate&& is_lost) {
    const std::size_t before = held.size();
    held.erase(std::remove_if(held.begin(), held.end(), is_lost), held.end());
    return before - held.size();
}

/// What each place surely holds.
struct Contents {
    std::vector<Held> registers;
    std::map<SlotId, ValueId> slots;

    ValueId in(SlotId slot) const { return slots.contains(slot) ? slots.at(slot) : ValueId{}; }

    /// All copies of the old value become stale.
    void define(Register result, bool is_copy_in_place) {
        for (Held& held : registers) forget_if(held, [&](ValueId value) { return value == result.value; });
        std::erase_if(slots, [&](const auto& slot) { return slot.second == result.value; });
        if (!is_copy_in_place) registers[result.number].clear();
        registers[result.number].push_back(result.value);
    }

    /// The value itself if the register holds it, and otherwise what a reader would get.
    ValueId read(Register operand) const {
        const Held& held = registers[operand.number];
        if (holds(held, operand.value)) return operand.value;
        return held.empty() ? ValueId{} : held.back();
    }
};

/// A forward data-flow problem. Knowledge only shrinks on the way to its solution, so a read that fails on the way
/// fails at the end too.
class AllocationChecker {
public:
    using Fact = Contents;
    static constexpr Direction direction = Direction::forward;

    AllocationChecker(const Allocated& module, const Allocated::Function& function, const Graph& graph,
                      std::optional<std::string>& problem)
        : module_(module), function_(function), live_(live_values(function, graph)), problem_(problem) {}

    std::optional<Contents> initial(BlockId block) const {
        if (block != function_.entry()) return std::nullopt;
        Contents contents{std::vector<Held>(module_.target->register_count)};
        for_each_incoming(function_,
                          [&](Register incoming) { contents.registers[incoming.number] = {incoming.value}; });
        for (const ValueId parameter : function_.memory_parameters)
            contents.slots[function_.values[parameter].home] = parameter;
        return contents;
    }

    Contents transfer(BlockId block, Contents contents) const {
        for_each_instruction(function_[block], [&](const auto& one) {
            check_reads(one, block, contents);
            apply_writes(one, contents);
        });
        return contents;
    }

    /// Forgetting dead values keeps the sets small. A return address may be read from its slot without being named.
    Contents across(BlockId /*from*/, BlockId to, Contents contents) const {
        std::erase_if(contents.slots, [&](const auto& slot) {
            return slot.second != function_.link.value && !live_.is_live_in(to, slot.second);
        });
        return contents;
    }

    /// Keeps what both agree on.
    static bool meet(Contents& ours, const Contents& theirs) {
        const auto differs = [&](const auto& slot) { return theirs.in(slot.first) != slot.second; };
        std::size_t lost = std::erase_if(ours.slots, differs);
        for (std::size_t i = 0; i < ours.registers.size(); ++i) {
            lost += forget_if(ours.registers[i], [&](ValueId value) { return !holds(theirs.registers[i], value); });
        }
        return lost > 0;
    }

private:
    template <class Instruction>
    void check_reads(const Instruction& one, BlockId block, const Contents& contents) const {
        const auto expect = [&](ValueId found, ValueId wanted) {
            if (found == wanted || problem_) return;
            const Printer printer(module_, function_);
            problem_ =
                fmt::format("block {}: `{}` wants {} but may find {}", printer.label(block), printer.instruction(one),
                            printer.value(wanted), found ? printer.value(found) : "anything");
        };
        for_each_use(one, [&](Register used) { expect(contents.read(used), used.value); });
        if (const Move* move = as<Move>(one)) expect(move->from.value, move->to.value);
        if (const Reload* reload = as<Reload>(one)) expect(contents.in(reload->slot), reload->to.value);
        if (const TailCall* call = as<TailCall>(one)) expect(call->link.value, function_.link.value);
        if (const Return* leave = as<Return>(one)) {
            expect(leave->saved_link ? contents.in(leave->saved_link->slot) : leave->link.value, function_.link.value);
        }
    }

    template <class Instruction>
    void apply_writes(const Instruction& one, Contents& contents) const {
        if (const Spill* spill = as<Spill>(one)) contents.slots[spill->slot] = spill->from.value;
        if (const RegisterSet clobbered = clobbered_by(module_, one)) {
            for (int number = 0; number < module_.target->register_count; ++number) {
                if (contains(clobbered, number)) contents.registers[number].clear();
            }
        }
        const Register* result = result_of(one);
        if (!result) return;
        if (only_carries(one)) {
            contents.registers[result->number] = {result->value};
        } else {
            const Operation* operation = as<Operation>(one);
            contents.define(*result, operation && operation->is_copy() && operation->s.number == result->number);
        }
    }

    const Allocated& module_;
    const Allocated::Function& function_;
    LiveSets live_;
    std::optional<std::string>& problem_;  ///< The first.
};

}  // namespace

std::optional<std::string> check_allocation(const Allocated& module, const Allocated::Function& function) {
    const Graph graph(function);
    std::optional<std::string> problem;
    solve(graph, AllocationChecker(module, function, graph, problem));
    return problem;
}

}  // namespace cminus::mir

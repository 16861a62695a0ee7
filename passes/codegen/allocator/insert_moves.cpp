// Rewrites the function as planned. An interval takes its colour if that register is free and any other if not, so the
// result is right however the colouring went: what is out of place at a call, a return or an edge is moved there.
#include <algorithm>
#include <bit>
#include <map>

#include "ir/mir/calls.hpp"
#include "passes/codegen/allocator/plan.hpp"
#include "passes/edit/allocation.hpp"
#include "passes/edit/machine.hpp"

namespace cminus::mir::allocator {
namespace {

/// The value in each register.
using RegisterFile = Few<ValueId>;

int register_of(const RegisterFile& file, ValueId value) {
    const auto found = std::ranges::find(file, value);
    return found == file.end() ? no_register : static_cast<int>(found - file.begin());
}

class Rewriter {
public:
    Rewriter(const Analyses& analyses, const Plan& plan, Function& function)
        : analyses_(analyses),
          plan_(plan),
          function_(function),
          register_count_(analyses.register_count()),
          at_start_(function.blocks.size()),
          at_end_(function.blocks.size()),
          occupants_(register_count_) {}

    void run() {
        for (const BlockId block : analyses_.graph.reverse_postorder()) rewrite_block(block);
        resolve_edges();
    }

private:
    RegisterFile empty_file() const { return RegisterFile(register_count_); }
    void spill(Register value) { code_.push_back(spill_value(function_, value, position_)); }

    /// Each edge gets its stores, and then the moves and loads that turn one block's registers into the next one's.
    void resolve_edges() {
        std::multimap<Graph::Edge, ValueId> stores;
        for (const auto& [interval, to] : plan_.stored_on_edge)
            stores.insert({{plan_.intervals[interval].block, to}, plan_.intervals[interval].value});
        const std::size_t old_size = function_.order.size();
        for (const BlockId from : analyses_.graph.reverse_postorder()) {
            for (const BlockId to : analyses_.graph.successors(from)) {
                position_ = function_[from].terminator.position;
                const auto [first, last] = stores.equal_range({from, to});
                for (auto store = first; store != last; ++store)
                    spill({store->second, register_of(at_end_[from], store->second)});
                shuffle(at_end_[from], at_start_[to]);
                insert_on_edge(function_, analyses_.graph, from, to, std::exchange(code_, {}));
            }
        }
        place_new_blocks(function_, old_size);
    }

    /// Fills the registers as `wanted` says.
    void shuffle(const RegisterFile& present, const RegisterFile& wanted) {
        Few<Shipment> shipments;
        for (int to = 0; to < register_count_; ++to) {
            if (!wanted[to] || wanted[to] == present[to]) continue;
            const int from = function_.is_constant(wanted[to]) ? no_register : register_of(present, wanted[to]);
            shipments.push_back({wanted[to], to, from});
        }
        ship(function_, {shipments.data(), shipments.size()}, spare_, position_, code_);
    }

    /// The interval's colour, or else the one of `candidates` that no other interval will want for longest.
    int choose_register(const Interval& interval, RegisterSet candidates, Point from) const {
        candidates &= analyses_.registers_for(interval.value);
        if (interval.colour != no_register && contains(candidates, interval.colour)) return interval.colour;
        if (candidates & ~interval.forbidden) candidates &= ~interval.forbidden;
        for (Point point = from; point < interval.end && (candidates & ~plan_.taken[point]); ++point)
            candidates &= ~plan_.taken[point];
        return std::countr_zero(candidates);
    }

    RegisterSet free_registers() const {
        RegisterSet free = analyses_.allowed;
        for (int number = 0; number < register_count_; ++number) {
            if (file_[number]) free &= ~only(number);
        }
        return free;
    }

    Register occupy(IntervalId interval, int number) {
        occupants_[number] = interval;
        file_[number] = plan_.intervals[interval].value;
        return {file_[number], number};
    }

    Register occupy(IntervalId id) {
        return occupy(id, choose_register(plan_.intervals[id], free_registers(), plan_.intervals[id].begin));
    }

    void vacate_by(Point point) {
        for (int number = 0; number < register_count_; ++number) {
            if (file_[number] && plan_.intervals[occupants_[number]].end <= point) file_[number] = {};
        }
    }

    /// The intervals that have colours choose first.
    void begin_block(BlockId block) {
        const Few<IntervalId>& intervals = plan_.blocks[block].at_start;
        file_ = empty_file();
        for (const IntervalId interval : intervals) {
            if (plan_.intervals[interval].colour != no_register) occupy(interval);
        }
        for (const IntervalId interval : intervals) {
            if (plan_.intervals[interval].colour == no_register) occupy(interval);
        }
        at_start_[block] = file_;
        if (block == function_.entry()) receive_parameters();
        for (const IntervalId id : intervals) {
            const Interval& interval = plan_.intervals[id];
            if (interval.stored) spill({interval.value, register_of(file_, interval.value)});
        }
        next_interval_ = IntervalId(plan_.blocks[block].first_interval + intervals.size());
    }

    /// A parameter that the convention has not placed arrives where it is wanted, unless a caller has reserved that
    /// register. Then it takes one that no other parameter has or wants.
    int arrival_register(ValueId parameter, RegisterSet taken) const {
        const int wanted = register_of(file_, parameter);
        if (!contains(plan_.reserved_by_callers, wanted)) return wanted;
        const RegisterSet others =
            free_registers() & analyses_.registers_for(parameter) & ~plan_.reserved_by_callers & ~taken;
        return others == 0 ? wanted : std::countr_zero(others);
    }

    void receive_parameters() {
        RegisterFile received = empty_file(), wanted = empty_file();
        RegisterSet taken = 0;
        for_each_incoming(function_, [&](Register& incoming) {
            const int number = register_of(file_, incoming.value);
            if (incoming.number == no_register) incoming.number = arrival_register(incoming.value, taken);
            taken |= only(incoming.number);
            received[incoming.number] = incoming.value;
            if (analyses_.needs(function_.entry(), incoming.value)) wanted[number] = incoming.value;
        });
        shuffle(received, wanted);
    }

    /// Puts the fixed operands in place, and the values that `survive` into registers of `safe`.
    template <class Instruction, class Survives>
    void arrange(Instruction& instruction, RegisterSet safe, Point point, Survives&& survives) {
        const RegisterFile present = std::exchange(file_, empty_file());
        const Few<IntervalId> occupants = occupants_;
        const auto holds_survivor = [&](int number) {
            return present[number] && survives(plan_.intervals[occupants[number]]);
        };
        for (int number = 0; number < register_count_; ++number) {
            if (holds_survivor(number) && contains(safe, number)) occupy(occupants[number], number);
        }
        for (int number = 0; number < register_count_; ++number) {
            if (!holds_survivor(number) || contains(safe, number)) continue;
            occupy(occupants[number],
                   choose_register(plan_.intervals[occupants[number]], free_registers() & safe, point));
        }

        RegisterFile wanted = file_;
        for_each_fixed_use(analyses_.module, function_, instruction, [&](Register& operand, int number) {
            operand.number = number;
            wanted[number] = operand.value;
        });
        shuffle(present, wanted);
    }

    void arrange_return(Terminator& end, Point point) {
        auto& leave = get<Return>(end.node);
        const RegisterSet for_result =
            leave.value ? only(result_register(analyses_.module, function_, leave.value.value)) : 0;
        arrange(end, analyses_.allowed & ~for_result, point,
                [&](const Interval& interval) { return interval.value == leave.link.value; });
        if (!leave.link) return;
        leave.link.number = register_of(file_, leave.link.value);
        if (leave.link.number == no_register) return_through_memory(function_, leave);
    }

    IntervalId take_next_interval() { return std::exchange(next_interval_, IntervalId(next_interval_.index + 1)); }

    void reload_operands(Point reads) {
        vacate_by(reads);
        while (plan_.intervals.contains(next_interval_) && plan_.intervals[next_interval_].begin == reads) {
            code_.push_back(reload_value(function_, occupy(take_next_interval()), position_));
        }
    }

    template <class Instruction>
    void name_operands(Instruction& instruction, Point reads) {
        if (is_call(instruction)) {
            const auto outlives_call = [&](const Interval& interval) { return interval.end > reads + 1; };
            return arrange(instruction, analyses_.preserved_by(instruction), reads, outlives_call);
        }
        for_each_use(instruction, [&](Register& used) {
            if (used.value) used.number = register_of(file_, used.value);
        });
    }

    void rewrite(AllocatedInstruction& instruction, Point reads) {
        position_ = instruction.position;
        reload_operands(reads);
        name_operands(instruction, reads);
        vacate_by(reads + 1);

        Register* written = result_of(instruction);
        if (!written) return code_.push_back(std::move(instruction));
        const IntervalId interval = take_next_interval();
        const Register result = as<Call>(instruction)
                                    ? occupy(interval, result_register(analyses_.module, function_, written->value))
                                    : occupy(interval);
        *written = result;
        code_.push_back(std::move(instruction));
        if (plan_.intervals[interval].stored) spill(result);
    }

    void rewrite(Terminator& end, Point reads) {
        position_ = end.position;
        reload_operands(reads);
        if (as<Return>(end)) {
            arrange_return(end, reads);
        } else {
            name_operands(end, reads);
        }
        vacate_by(reads + 1);
    }

    void rewrite_block(BlockId id) {
        Block& block = function_[id];
        const BlockPlan& planned = plan_.blocks[id];
        position_ = block.instructions.empty() ? block.terminator.position : block.instructions.front().position;
        begin_block(id);
        for (std::size_t index = 0; index < block.instructions.size(); ++index)
            rewrite(block.instructions[index], planned.reads(index));
        rewrite(block.terminator, planned.reads(block.instructions.size()));
        at_end_[id] = file_;
        block.instructions.assign(std::move_iterator(code_.begin()), std::move_iterator(code_.end()));
        code_.clear();
    }

    const Analyses& analyses_;
    const Plan& plan_;
    Function& function_;
    const int register_count_;
    IdVector<BlockId, RegisterFile> at_start_, at_end_;
    SlotId spare_;

    // Where the walk is.
    RegisterFile file_;
    Few<IntervalId> occupants_;
    IntervalId next_interval_;
    std::vector<AllocatedInstruction> code_;
    Position position_;
};

}  // namespace

void insert_moves(const Analyses& analyses, const Plan& plan, Function& function) {
    Rewriter(analyses, plan, function).run();
}

}  // namespace cminus::mir::allocator

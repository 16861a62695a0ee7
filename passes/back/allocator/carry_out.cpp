// Rewrites the function as planned. A stay takes its colour if that register is free and any other if not, so the
// result is right however the colouring went: what is out of place at a call, a return or an edge is moved there.

#include <algorithm>
#include <array>
#include <bit>
#include <map>

#include "ir/mir/calls.hpp"
#include "ir/mir/edit.hpp"
#include "passes/back/allocator/plan.hpp"
#include "passes/edit/parallel_copy.hpp"

namespace cminus::mir {
namespace {

/// The value in each register.
using RegisterFile = std::array<ValueId, usable_registers>;

int register_of(const RegisterFile& file, ValueId value) {
    const auto found = std::ranges::find(file, value);
    return found == file.end() ? no_register : static_cast<int>(found - file.begin());
}

class Rewriter {
public:
    Rewriter(const Subject& subject, const Plan& plan, Function& function)
        : subject_(subject),
          plan_(plan),
          function_(function),
          at_start_(function.blocks.size()),
          at_end_(at_start_.size()) {}

    void run() {
        for (const BlockId block : subject_.graph.reverse_postorder()) rewrite(block);

        std::multimap<Graph::Edge, ValueId> stores;
        for (const auto& [stay, to] : plan_.stored_on_edge)
            stores.insert({{plan_.stays[stay].block, to}, plan_.stays[stay].value});
        const std::size_t old_size = function_.order.size();
        for (const BlockId from : subject_.graph.reverse_postorder()) {
            for (const BlockId to : subject_.graph.successors(from)) {
                position_ = function_[from].terminator.position;
                for (auto [next, last] = stores.equal_range({from, to}); next != last; ++next) {
                    store({next->second, register_of(at_end_[from], next->second)});
                }
                shuffle(at_end_[from], at_start_[to]);
                insert_on_edge(function_, subject_.graph, from, to, std::exchange(code_, {}));
            }
        }
        place_new_blocks(function_, old_size);
    }

private:
    void store(Register value) { code_.push_back(spill_value(value, home_of(function_, value.value), position_)); }

    /// Fills the registers as `wanted` says. A cycle of moves is broken through memory, which costs no more than a
    /// spare register would.
    void shuffle(const RegisterFile& present, const RegisterFile& wanted) {
        constexpr int memory = usable_registers;
        std::vector<Assignment<int>> moves;
        Few<Register> loads;
        for (int to = 0; to < usable_registers; ++to) {
            if (!wanted[to] || wanted[to] == present[to]) continue;
            const int from = function_.is_constant(wanted[to]) ? no_register : register_of(present, wanted[to]);
            from == no_register ? loads.push_back({wanted[to], to}) : moves.push_back({to, from});
        }
        const auto copy = [&](int to, int from) {
            if (to != memory && from != memory) return code_.push_back(move_value(wanted[to], to, from, position_));
            if (!spare_) spare_ = function_.slots.add({"spare"});
            if (to == memory) return code_.push_back(spill_value({present[from], from}, spare_, position_));
            code_.push_back({.kind = Kind::reload,
                             .opcode = Opcode::LD,
                             .r = {wanted[to], to},
                             .symbol = spare_,
                             .position = position_});
        };
        sequence(moves, copy, [](int) { return memory; });
        for (const Register load : loads) code_.push_back(reload_value(function_, load, position_));
    }

    /// The stay's colour, or else the one of `candidates` that no other stay will want for longest.
    int choose(const Stay& stay, RegisterSet candidates, Point from) const {
        if (stay.colour != no_register && (candidates & only(stay.colour))) return stay.colour;
        if (candidates & ~stay.forbidden) candidates &= ~stay.forbidden;
        for (Point point = from; point < stay.end && (candidates & ~plan_.taken[point]); ++point)
            candidates &= ~plan_.taken[point];
        return std::countr_zero(candidates);
    }

    RegisterSet free_registers() const {
        RegisterSet free = subject_.allowed;
        for (int number = 0; number < usable_registers; ++number) free &= file_[number] ? ~only(number) : all_registers;
        return free;
    }

    Register occupy(StayId stay, int number) {
        stays_[number] = stay;
        return {file_[number] = plan_.stays[stay].value, number};
    }
    Register occupy(StayId id) { return occupy(id, choose(plan_.stays[id], free_registers(), plan_.stays[id].begin)); }

    void vacate(Point point) {
        for (int number = 0; number < usable_registers; ++number) {
            if (file_[number] && plan_.stays[stays_[number]].end <= point) file_[number] = {};
        }
    }

    void begin_block(BlockId block) {
        const Few<StayId>& stays = plan_.blocks[block].at_start;
        file_ = {};
        for (const StayId stay : stays) {
            if (plan_.stays[stay].colour != no_register) occupy(stay);
        }
        for (const StayId stay : stays) {
            if (plan_.stays[stay].colour == no_register) occupy(stay);
        }
        at_start_[block] = file_;
        if (block == function_.entry()) receive_parameters();
        for (const StayId id : stays) {
            if (plan_.stays[id].stored) store({plan_.stays[id].value, register_of(file_, plan_.stays[id].value)});
        }
    }

    void receive_parameters() {
        RegisterFile received{}, wanted{};
        for_each_incoming(function_, [&](Register& incoming) {
            const int number = register_of(file_, incoming.value);
            if (incoming.number == no_register) incoming.number = number;
            received[incoming.number] = incoming.value;
            if (subject_.needs(function_.entry(), incoming.value)) wanted[number] = incoming.value;
        });
        shuffle(received, wanted);
    }

    /// Puts the fixed operands in place, and the values that `survive` into registers of `safe`.
    template <class Survives>
    void arrange(Instruction& instruction, RegisterSet safe, Point point, Survives&& survives) {
        const RegisterFile present = std::exchange(file_, {});
        const std::array<StayId, usable_registers> stays = stays_;
        for (const bool in_place : {true, false}) {
            for (int number = 0; number < usable_registers; ++number) {
                if (!present[number] || !survives(plan_.stays[stays[number]]) || bool(safe & only(number)) != in_place)
                    continue;
                occupy(stays[number],
                       in_place ? number : choose(plan_.stays[stays[number]], free_registers() & safe, point));
            }
        }
        RegisterFile wanted = file_;
        for_each_fixed_use(subject_.module, instruction,
                           [&](Register& operand, int number) { wanted[operand.number = number] = operand.value; });
        shuffle(present, wanted);
    }

    void read_operands(Instruction& instruction, Point point) {
        if (instruction.is_call()) {
            const RegisterSet safe = subject_.preserved_by(instruction);
            return arrange(instruction, safe, point, [&](const Stay& stay) { return stay.end > point + 1; });
        }
        if (instruction.kind == Kind::returns) {
            const RegisterSet safe = subject_.allowed & ~(instruction.t ? only(result_register) : 0);
            arrange(instruction, safe, point, [&](const Stay& stay) { return stay.value == instruction.s.value; });
            instruction.s.number = register_of(file_, instruction.s.value);
            if (instruction.s.number == no_register) return_through_memory(function_, instruction);
            return;
        }
        for_each_use(instruction, [&](Register& used) {
            if (used.value) used.number = register_of(file_, used.value);
        });
    }

    void rewrite(BlockId id) {
        Block& block = function_[id];
        const BlockPlan& planned = plan_.blocks[id];
        position_ = (block.instructions.empty() ? block.terminator : block.instructions.front()).position;
        begin_block(id);
        std::size_t index = 0, next_stay = planned.first_stay + planned.at_start.size();
        for_each_instruction(block, [&](Instruction& instruction) {
            position_ = instruction.position;
            const Point reads = planned.reads(index++);
            vacate(reads);
            while (next_stay < plan_.stays.size() && plan_.stays[StayId(next_stay)].begin == reads) {
                code_.push_back(reload_value(function_, occupy(StayId(next_stay++)), position_));
            }
            read_operands(instruction, reads);
            vacate(reads + 1);
            if (&instruction == &block.terminator) return;

            const StayId result = instruction.writes_r() ? StayId(next_stay++) : StayId{};
            if (result) instruction.r = instruction.is_call() ? occupy(result, result_register) : occupy(result);
            code_.push_back(std::move(instruction));
            if (result && plan_.stays[result].stored) store(code_.back().r);
        });
        at_end_[id] = file_;
        block.instructions.assign(std::move_iterator(code_.begin()), std::move_iterator(code_.end()));
        code_.clear();
    }

    const Subject& subject_;
    const Plan& plan_;
    Function& function_;
    IdVector<BlockId, RegisterFile> at_start_, at_end_;
    SlotId spare_;

    RegisterFile file_{};
    std::array<StayId, usable_registers> stays_{};
    std::vector<Instruction> code_;
    Position position_;
};

}  // namespace

void carry_out(const Subject& subject, const Plan& plan, Function& function) {
    Rewriter(subject, plan, function).run();
}

}  // namespace cminus::mir

// Uses the original in place of a copy (copy propagation, by available copies).
//
//     entry: b = a                 entry: b = a
//     next:  write line b    =>    next:  write line a
//
// A copy is available where every path has made it, and has assigned neither of its variables since. The copy itself is
// left to `dead-assignments`.
#include <map>

#include "passes/opt/textbook/size_limit.hpp"

namespace cminus::tac {
namespace {

/// Numbers the copies of one variable to another.
class Copies {
public:
    explicit Copies(const Function& function) : mentioning_(function.values.size()) {
        for (const BlockId block : function.order) {
            for (const Instruction& instruction : function[block].instructions) add(instruction);
        }
    }

    std::size_t size() const { return copies_.size(); }

    void transfer(const Instruction& instruction, GenKill& sets) const {
        if (!instruction.result) return;
        for (const std::size_t number : mentioning_[instruction.result]) sets.remove(number);
        if (const ValueId source = source_of(instruction)) sets.generate(numbers_.at({instruction.result, source}));
    }

    /// Follows the available copies back from a variable, as far as they go.
    ValueId original_of(ValueId variable, const Bits& available) const {
        const auto sets_variable = [&](std::size_t number) {
            return available[number] && copies_[number].first == variable;
        };
        while (true) {
            const auto found = std::ranges::find_if(mentioning_[variable], sets_variable);
            if (found == mentioning_[variable].end()) return variable;
            variable = copies_[*found].second;
        }
    }

private:
    using ResultAndSource = std::pair<ValueId, ValueId>;

    /// None unless the instruction copies one variable to another.
    static ValueId source_of(const Instruction& instruction) {
        const auto* copy = get_if<Copy>(&instruction.operation);
        return copy && value_of(copy->source) != instruction.result ? value_of(copy->source) : ValueId{};
    }

    void add(const Instruction& instruction) {
        const ResultAndSource copy{instruction.result, source_of(instruction)};
        if (!copy.second || numbers_.contains(copy)) return;
        numbers_[copy] = size();
        mentioning_[copy.first].push_back(size());
        mentioning_[copy.second].push_back(size());
        copies_.push_back(copy);
    }

    std::vector<ResultAndSource> copies_;
    std::map<ResultAndSource, std::size_t> numbers_;
    IdVector<ValueId, std::vector<std::size_t>> mentioning_;
};

InAndOut find_available_copies(const Graph& graph, const Function& function, const Copies& copies) {
    SetProblem problem(graph, Direction::forward, Paths::all, copies.size());
    problem.boundary[graph.entry()].emplace(copies.size());
    for (const BlockId block : graph.reverse_postorder()) {
        for (const Instruction& instruction : function[block].instructions)
            copies.transfer(instruction, problem.blocks[block]);
    }
    return solve_sets(graph, problem);
}

}  // namespace

Changed copy_propagation(Function& function, Context& context) {
    const Graph graph(function);
    const Copies copies(function);
    if (is_too_large(function, graph, copies.size(), context.remarks)) return Changed::no;
    const InAndOut available = find_available_copies(graph, function, copies);

    Changed changed = Changed::no;
    for (const BlockId block : graph.reverse_postorder()) {
        GenKill now = GenKill::starting_with(available.in[block]);
        const auto use_originals = [&](auto& reader, Position position) {
            for_each_operand(reader, [&](Operand& operand) {
                const ValueId used = value_of(operand);
                const ValueId original = used ? copies.original_of(used, now.gen) : used;
                if (original == used) return;
                context.remarks.done(position, "'", function.values[used].name, "' is a copy of '",
                                     function.values[original].name, "' here");
                operand = original;
                changed = Changed::yes;
            });
        };
        for (Instruction& instruction : function[block].instructions) {
            const Instruction as_analysed = instruction;
            use_originals(instruction, instruction.position);
            copies.transfer(as_analysed, now);
        }
        use_originals(function[block].terminator, position_of(function[block].terminator));
    }
    return changed;
}

}  // namespace cminus::tac

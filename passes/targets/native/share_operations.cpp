// Reuses what has already been computed on the only way here (superlocal value numbering).
//
//     slli t, i, 2                   slli t, i, 2
//     add p, a, t                    add p, a, t
//     slli u, i, 2           =>      add q, b, t
//     add q, b, u
//
// The optimiser has done this already. What is left comes of instruction selection, which scales each subscript anew.
#include <map>
#include <set>

#include "ir/analysis/graph.hpp"
#include "passes/pass.hpp"
#include "passes/targets/native/pure_operations.hpp"

namespace cminus::native {

using namespace mir;

namespace {

/// An operand's value, its real register, and the count of its assignments so far, which tells its contents apart.
using Numbered = std::tuple<ValueId, int, int>;

struct Available {
    std::map<std::tuple<Opcode, Numbered, Numbered, Word>, ValueId> results;
    std::set<Numbered> tested_divisors;
};

class OperationSharer {
public:
    OperationSharer(LaidOut::Function& function, Remarks& remarks)
        : function_(function),
          remarks_(remarks),
          pure_(function),
          assignments_(function.values.size()),
          replacements_(function.values.size()) {}

    Changed run() {
        constexpr std::size_t most_inherited = 8;  // Each may take a register.
        const Graph graph(function_);
        IdVector<BlockId, Available> at_end(function_.blocks.size());
        std::size_t removed = 0;
        for (const BlockId block : graph.reverse_postorder()) {
            const std::span<const BlockId> from = graph.predecessors(block);
            Available available = from.size() == 1 ? at_end[from[0]] : Available{};
            std::vector<VirtualInstruction> code;
            for (VirtualInstruction& one : function_[block].instructions) {
                const bool is_repeat = step_over(one, available);
                if (!is_repeat) code.push_back(std::move(one));
            }
            removed += function_[block].instructions.size() - code.size();
            function_[block].instructions = std::move(code);
            if (available.results.size() + available.tested_divisors.size() <= most_inherited)
                at_end[block] = std::move(available);
        }
        for (const BlockId block : function_.order)
            for_each_instruction(function_[block], [this](auto& one) { this->use_originals(one); });
        for (Variable& variable : function_.variables) {
            if (variable.value && replacements_[variable.value]) variable.value = {};
        }
        return changed_if(removed > 0);
    }

private:
    Numbered numbered(Register operand) const {
        return {operand.value, operand.number, operand.value ? assignments_[operand.value] : 0};
    }

    template <class Instruction>
    void use_originals(Instruction& one) const {
        for_each_use(one, [&](Register& used) {
            if (used.value && replacements_[used.value]) used.value = replacements_[used.value];
        });
    }

    /// True if the instruction only repeats an earlier one. Nothing is kept across a call, where a register is dear.
    bool step_over(VirtualInstruction& one, Available& available) {
        use_originals(one);
        if (is_call(one)) available.results.clear();
        const Check* check = as<Check>(one);
        if (check && check->fault == runtime::FaultKind::zero) {
            const auto [divisor, is_new] = available.tested_divisors.insert(numbered(check->fails.left));
            return !is_new;
        }
        if (const Operation* operation = pure_.in(one)) {
            const auto [earlier, is_new] = available.results.try_emplace(
                {operation->opcode, numbered(operation->s), numbered(operation->t), operation->d}, operation->r.value);
            if (!is_new) {
                remarks_.done(one.position, "this was already computed");
                replacements_[operation->r.value] = earlier->second;
                return true;
            }
        }
        if (const Register* result = result_of(one)) ++assignments_[result->value];
        return false;
    }

    LaidOut::Function& function_;
    Remarks& remarks_;
    const PureOperations pure_;
    IdVector<ValueId, int> assignments_;
    IdVector<ValueId, ValueId> replacements_;
};

}  // namespace

Changed share_operations(LaidOut::Function& function, Context& context) {
    return OperationSharer(function, context.remarks).run();
}

}  // namespace cminus::native

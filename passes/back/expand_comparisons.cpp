// Makes exact comparisons out of jumps. `a - b` has the wrong sign when it overflows, which takes operands of opposite
// signs. So if the difference says "less", that is right unless b is negative; if it says "greater", unless a is. The
// usual path has one extra jump, and the rest lies out of line. Against a constant, one side needs no test.
//
// With `compact=1` the signs are tested first: a step more, and an instruction or two less.

#include <algorithm>

#include "ir/mir/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

class ComparisonExpander {
public:
    ComparisonExpander(Function& function, BlockId block) : function_(function), exact_(function[block].terminator) {
        if (exact_.opcode == Opcode::JGT || exact_.opcode == Opcode::JGE) invert(exact_);
    }

    Terminator expand(bool compact) {
        const Register a = exact_.s, b = exact_.t;
        const Way less{exact_.target, exact_.target_frequency}, greater{exact_.otherwise, exact_.otherwise_frequency};
        if (!b && exact_.d > 0) return by_difference(less, add(by_sign(a, rarely(less), greater)));
        if (!b) return by_difference(add(by_sign(a, less, rarely(greater))), greater);
        if (compact) {
            const Way same_signs = add(by_difference(less, greater));
            const Way a_positive = add(by_sign(b, rarely(greater), same_signs));
            return by_sign(a, add(by_sign(b, rarely(same_signs), rarely(less))), a_positive);
        }
        const Way b_negative = add(by_sign(a, rarely(less), rarely(greater)));
        const Way a_negative = add(by_sign(b, rarely(greater), rarely(less)));
        const Way seems_less = add(by_sign(b, b_negative, less));
        return by_difference(seems_less, add(by_sign(a, a_negative, greater)));
    }

private:
    struct Way {
        BlockId block;
        float frequency;
    };

    static Way rarely(Way way) { return {way.block, way.frequency / 32}; }

    Terminator test(Opcode opcode, Register tested, Way taken, Way otherwise) const {
        Terminator branch = branch_on(opcode, tested, taken.block, otherwise.block, exact_.position);
        branch.target_frequency = taken.frequency;
        branch.otherwise_frequency = otherwise.frequency;
        return branch;
    }
    Terminator by_difference(Way less, Way greater) const { return test(exact_.opcode, exact_.r, less, greater); }
    Terminator by_sign(Register tested, Way negative, Way other) const {
        Terminator branch = test(Opcode::JLT, tested, negative, other);
        branch.comment = "mind overflow";
        return branch;
    }

    Way add(Terminator branch) {
        const float frequency = branch.target_frequency + branch.otherwise_frequency;
        const BlockId block = function_.add_block("sign", frequency);
        function_[block].terminator = std::move(branch);
        return {block, frequency};
    }

    Function& function_;
    Terminator exact_;
};

}  // namespace

Changed expand_comparisons(Function& function, Context& context) {
    const bool compact = context.parameter("compact") != 0;
    const std::size_t old_size = function.order.size();
    const auto is_exact = [&](BlockId block) { return function[block].terminator.is_exact(); };
    function.blocks.reserve(function.blocks.size() + 4 * std::ranges::count_if(function.order, is_exact));
    for (std::size_t i = 0; i < old_size; ++i) {
        const BlockId block = function.order[i];
        if (!is_exact(block)) continue;
        context.remarks.missed(function[block].terminator.position,
                               "this comparison may overflow, so it tests signs too");
        Terminator first = ComparisonExpander(function, block).expand(compact);
        function[block].terminator = std::move(first);
    }
    const Changed changed = changed_if(function.order.size() > old_size);
    place_new_blocks(function, old_size);
    return changed;
}

}  // namespace cminus::mir

// Computes both arms of a short `if`, and chooses with a conditional move (if-conversion).
//
//     test: jl x, least, yes else done          test: add t, x, 1
//     yes:  add least, x, 1               =>          cmp x, least
//           jump done                                 cmovlq least, least, t
//                                                     jump done
//
// A branch that the processor guesses wrongly costs as much as some fifty instructions. One that is known to go the
// same way nearly every time stays. What an allocator puts between `cmp` and the moves does not change the flags.
#include <map>

#include "ir/mir/liveness.hpp"
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"
#include "passes/targets/native/pure_operations.hpp"
#include "passes/targets/x86_64/target.hpp"

namespace cminus::x86_64 {
namespace {

using Function = LaidOut::Function;

/// One way out of a branch, up to where it may meet the other.
struct Arm {
    std::span<const VirtualInstruction> code;
    BlockId leads_to;
};

/// A block that must not run on a guess is no arm, but what an empty arm leads to.
Arm arm_at(const Function& function, const Graph& graph, BlockId block) {
    const auto may_run_anyway = [&](const VirtualInstruction& one) {
        const Operation* operation = as<Operation>(one);
        return operation && only_computes(*operation->opcode) && operation->r.value &&
               function.class_of(operation->r.value) == RegisterClass::integer;
    };
    const Jump* jump = as<Jump>(function[block].terminator);
    const bool is_arm = jump && graph.predecessors(block).size() == 1 &&
                        std::ranges::all_of(function[block].instructions, may_run_anyway);
    return is_arm ? Arm{function[block].instructions, jump->edge.target} : Arm{{}, block};
}

bool is_predictable(const Branch& branch) {
    constexpr std::int64_t lopsided = 20;
    const auto [rare, usual] = std::minmax(branch.counts.if_true, branch.counts.if_false);
    return branch.expected || usual > lopsided * rare;
}

/// Where an arm has left the new value of each variable that it assigns.
using NewValues = std::map<ValueId, Register>;

/// Appends a copy of the arm that assigns only new temporaries. The moves will overwrite `variables`, and nothing else.
NewValues speculate(Function& function, const Arm& arm, const std::vector<ValueId>& variables,
                    std::vector<VirtualInstruction>& code) {
    NewValues values;
    for (VirtualInstruction one : arm.code) {
        for_each_use(one, [&](Register& used) {
            if (values.contains(used.value)) used = values[used.value];
        });
        auto& operation = get<Operation>(one.node);
        if (operation.is_copy() && std::ranges::count(variables, operation.s.value) == 0) {
            values[operation.r.value] = operation.s;
            continue;
        }
        const Register temporary = function.add_value("t");
        values[operation.r.value] = temporary;
        operation.r = temporary;
        code.push_back(std::move(one));
    }
    return values;
}

std::vector<ValueId> variables_to_choose(const Arm& taken, const Arm& otherwise, const LiveSets& live) {
    std::vector<ValueId> variables;
    for (const Arm* arm : {&taken, &otherwise}) {
        for (const VirtualInstruction& one : arm->code) {
            const ValueId assigned = result_of(one)->value;
            if (live.is_live_in(arm->leads_to, assigned) && std::ranges::count(variables, assigned) == 0)
                variables.push_back(assigned);
        }
    }
    return variables;
}

void convert(Function& function, BlockId block, const Arm& taken, const Arm& otherwise,
             const std::vector<ValueId>& variables) {
    const Position position = function[block].terminator.position;
    const Condition test = as<Branch>(function[block].terminator)->condition;
    std::vector<VirtualInstruction>& code = function[block].instructions;
    const NewValues if_taken = speculate(function, taken, variables, code);
    const NewValues if_not = speculate(function, otherwise, variables, code);
    code.push_back({Operation{&cmp, test.left, {}, test.right, test.bound}, position});
    for (const ValueId variable : variables) {
        const auto after = [&](const NewValues& arm) {
            return arm.contains(variable) ? arm.at(variable) : Register{variable};
        };
        const Operation choice =
            if_taken.contains(variable)
                ? Operation{move_if(test.relation), {variable}, after(if_not), after(if_taken)}
                : Operation{move_if(negated(test.relation)), {variable}, {variable}, after(if_not)};
        code.push_back({choice, position});
    }
    function[block].terminator = jump_to(taken.leads_to, position, function[block].frequency);
}

}  // namespace

Changed convert_ifs(Function& function, Context& context) {
    constexpr std::size_t most_moves = 2;
    const Graph graph(function);
    const LiveSets live = live_values(function, graph);
    Changed changed = Changed::no;
    for (const BlockId block : graph.reverse_postorder()) {
        const Branch* branch = as<Branch>(function[block].terminator);
        if (!branch || branch->condition.operands != Condition::Operands::words) continue;
        const Arm taken = arm_at(function, graph, branch->taken.target);
        const Arm otherwise = arm_at(function, graph, branch->otherwise.target);
        if (taken.leads_to != otherwise.leads_to) continue;

        const Position position = function[block].terminator.position;
        if (is_predictable(*branch)) {
            context.remarks.missed(position, "this test nearly always goes the same way, so a branch is cheaper");
            continue;
        }
        const std::vector<ValueId> variables = variables_to_choose(taken, otherwise, live);
        const bool is_short = std::ssize(taken.code) + std::ssize(otherwise.code) <= context.parameter("size");
        if (!is_short || variables.size() > most_moves) {
            context.remarks.missed(position, "the arms of this test do too much to run them both");
            continue;
        }
        context.remarks.done(position, "a conditional move now stands in for this branch");
        convert(function, block, taken, otherwise, variables);
        changed = Changed::yes;
    }
    if (changed == Changed::yes) remove_unreachable_blocks(function);
    return changed;
}

}  // namespace cminus::x86_64

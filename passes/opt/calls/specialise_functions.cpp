// Gives a function a copy for each choice of global arrays that it is called with (function specialisation, or
// cloning).
//
//     call fill(rows, 8)                  call fill.1(rows, 8)
//     call fill(columns, 9)         =>    call fill.2(columns, 9)
//     fill(a, n): store a[i], 0           fill.1(a, n): store rows[i], 0
//                                         fill.2(a, n): store columns[i], 0
//
// An access to a known array needs no pointer in a register, and cannot be confused with one to another array. That
// pays where the function loops. Callers go first, so the arrays travel down a chain of calls. The parameters
// themselves are left to `remove-unused-parameters`.
#include <map>

#include "ir/analysis/cost.hpp"
#include "ir/ssa/traverse.hpp"
#include "passes/opt/purse.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// For each parameter, the global that is passed, or none.
using Arrays = std::vector<GlobalId>;

class Specialiser {
public:
    Specialiser(Module& module, Context& context)
        : module_(module),
          context_(context),
          purse_(module, context),
          calls_(module),
          runs_(estimate_runs(module, calls_)) {}

    bool run() {
        for (const FunctionId caller : calls_.top_down()) {
            redirect_calls(caller, caller);
            for (const FunctionId copy : copies_of_[caller]) redirect_calls(copy, caller);
        }
        return std::ranges::any_of(copies_, [](const auto& entry) { return bool(entry.second); });
    }

private:
    /// Making a copy moves the module's functions, so this one is taken out meanwhile.
    void redirect_calls(FunctionId id, FunctionId original) {
        Function caller = std::move(module_.functions[id]);
        for (const BlockId block : caller.order) {
            for (Instruction& instruction : caller[block].instructions) {
                auto* call = get_if<Call>(&instruction.operation);
                if (!call || calls_.recursive(call->callee)) continue;
                const FunctionId copy = copy_for(*call, runs_[original][block], instruction.position);
                if (copy) call->callee = copy;
            }
        }
        module_.functions[id] = std::move(caller);
    }

    /// None if the call should stay as it is.
    FunctionId copy_for(const Call& call, double runs, Position position) {
        Arrays arrays;
        for (const Operand& argument : call.arguments)
            arrays.push_back(is<GlobalId>(argument) ? get<GlobalId>(argument) : GlobalId{});
        const auto [entry, is_new] = copies_.try_emplace({call.callee, arrays});
        if (is_new && is_worth_copying(call.callee, arrays, runs, position)) {
            context_.remarks.done(position, "'", module_.functions[call.callee].name, "' has a copy for these arrays");
            entry->second = module_.functions.add(specialised(module_.functions[call.callee], arrays));
            copies_of_[call.callee].push_back(entry->second);
        }
        return entry->second;
    }

    static Function specialised(Function function, const Arrays& arrays) {
        IdVector<ValueId, GlobalId> known(function.values.size());
        for (std::size_t i = 0; i < arrays.size(); ++i) known[function.parameters[i]] = arrays[i];
        for_each_operand(function, [&](Operand& operand) {
            if (value_of(operand) && known[value_of(operand)]) operand = known[value_of(operand)];
        });
        return function;
    }

    bool is_worth_copying(FunctionId id, const Arrays& arrays, double runs, Position position) {
        constexpr double fewest_uses = 4;
        if (std::ranges::none_of(arrays, [](GlobalId array) { return bool(array); })) return false;
        const Function& callee = module_.functions[id];
        const int size = size_of(callee, context_.target.costs);
        if (size > context_.parameter("size")) {
            context_.remarks.missed(position, "'", callee.name, "' is too large to copy for these arrays");
            return false;
        }
        const double uses = uses_per_call(id, arrays);
        return uses >= fewest_uses && purse_.pay(size, uses * runs, position, "a copy of '" + callee.name + "'");
    }

    double uses_per_call(FunctionId id, const Arrays& arrays) const {
        const Function& callee = module_.functions[id];
        IdVector<ValueId, bool> is_known(callee.values.size());
        for (std::size_t i = 0; i < arrays.size(); ++i) is_known[callee.parameters[i]] = bool(arrays[i]);
        double uses = 0;
        for (const BlockId block : callee.order)
            for_each_used_value(callee[block], [&](ValueId value) { uses += is_known[value] ? runs_[id][block] : 0; });
        const double calls = runs_[id][callee.entry()];
        return calls > 0 ? uses / calls : 0;
    }

    Module& module_;
    Context& context_;
    Purse purse_;
    const CallGraph calls_;
    const IdVector<FunctionId, IdVector<BlockId, double>> runs_;
    std::map<std::pair<FunctionId, Arrays>, FunctionId> copies_;
    std::map<FunctionId, std::vector<FunctionId>> copies_of_;
};

}  // namespace

Changed specialise_functions(Module& module, Context& context) {
    return changed_if(Specialiser(module, context).run());
}

}  // namespace cminus::ssa

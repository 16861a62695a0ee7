// Stops passing what nobody wants (dead argument elimination).
//
//     call count(n, 9)                             call count(n)
//                                            =>
//     count(n, idle): call count(m, idle)          count(n): call count(m)
//                     return 0                               return
//
// A parameter goes if it is unused, or only handed on to the function itself, and a result if no caller takes it. What
// computed them is left to `remove-dead-code`.
#include "ir/ssa/definitions.hpp"
#include "passes/edit/calls.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {

Changed remove_unused_parameters(Module& module, Context& context) {
    const auto sites = find_calls(module);
    Changed changed = Changed::no;
    const CallGraph calls(module);
    for (const FunctionId id : calls.bottom_up()) {
        Function& function = module.functions[id];
        if (module.export_of(function.name)) continue;
        const IdVector<ValueId, int> uses = count_uses(function);
        for (auto index = std::ssize(function.parameters); index-- > 0;) {
            const ValueId parameter = function.parameters[index];
            const auto hands_on = [&](const CallPlace& site) {
                return site.caller == id && value_of(get<Call>(site.call->operation).arguments[index]) == parameter;
            };
            if (uses[parameter] > std::ranges::count_if(sites[id], hands_on)) continue;
            context.remarks.done(function.position, "'", function.values[parameter].name, "' need not be passed");
            function.parameters.erase(function.parameters.begin() + index);
            for (const CallPlace& site : sites[id]) {
                std::vector<Operand>& arguments = get<Call>(site.call->operation).arguments;
                arguments.erase(arguments.begin() + index);
            }
            changed = Changed::yes;
        }

        const auto wants_result = [](const CallPlace& site) { return static_cast<bool>(site.call->result); };
        const bool is_status = id == module.entry && module.result_is_status;
        if (!function.result || is_status || std::ranges::any_of(sites[id], wants_result)) continue;
        context.remarks.done(function.position, "nothing uses the result of '", function.name, "'");
        function.result.reset();
        for (const BlockId block : function.order) {
            if (auto* leave = get_if<Return>(&function[block].terminator)) leave->value.reset();
        }
        changed = Changed::yes;
    }
    return changed;
}

}  // namespace cminus::ssa

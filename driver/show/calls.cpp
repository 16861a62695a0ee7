// The call graph.
#include "ir/mir/calls.hpp"

#include "driver/show/subject.hpp"

namespace cminus::show {
namespace {

template <class Module>
View view_of_calls(const Subject& subject, const Module& module, const CallGraph& graph) {
    IdVector<FunctionId, std::set<FunctionId>> callees(module.functions.size()), callers(module.functions.size());
    View view;
    for (const FunctionId caller : module.functions.ids()) {
        callees[caller].insert(graph.callees(caller).begin(), graph.callees(caller).end());
        view.drawing.boxes.push_back({module.functions[caller].name});
        for (const FunctionId callee : callees[caller]) {
            callers[callee].insert(caller);
            view.drawing.edges.push_back({caller.index, callee.index});
        }
    }
    const auto names_of = [&](const std::set<FunctionId>& functions) {
        Set names;
        for (const FunctionId id : functions) names.push_back(module.functions[id].name);
        return names;
    };

    Table table{"calls", {"function", "recursive", "callees", "callers"}};
    for (const Code& code : subject.functions) {
        table.rows.push_back(
            {code.name, graph.recursive(code.id), names_of(callees[code.id]), names_of(callers[code.id])});
        view.functions.push_back(code.start_view());
    }
    view.tables.push_back(std::move(table));
    return view;
}

}  // namespace

View calls(Subject& subject) {
    return match(
        subject.ir.module,
        [&](const OneOf<tac::Module, ssa::Module> auto& module) {
            return view_of_calls(subject, module, CallGraph(module));
        },
        [&](const mir::AnyModule auto& module) { return view_of_calls(subject, module, mir::Calls(module)); },
        [](const auto&) { return View{}; });
}

}  // namespace cminus::show

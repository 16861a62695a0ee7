#include "driver/read_ir.hpp"

#include <fmt/format.h>

#include "ir/analysis/graph.hpp"
#include "ir/diagnostics.hpp"
#include "ir/json/json.hpp"
#include "ir/three_address/parse.hpp"
#include "passes/edit/machine.hpp"
#include "passes/edit/repair.hpp"
#include "passes/targets/instruction_sets.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

void refuse_problems_of(const AnyIr& ir) {
    const std::vector<std::string> problems = verify(ir);
    if (!problems.empty()) throw Refusal{{}, problems.front()};
}

/// Only the pass that made an edge knows what a phi should get along it.
void refuse_missing_input(const ssa::Function& function, const Graph& graph, BlockId block, const ssa::Phi& phi) {
    if (phi.inputs.size() >= graph.predecessors(block).size()) return;
    for (const BlockId from : graph.predecessors(block)) {
        const auto is_for_it = [&](const ssa::Phi::Input& input) { return input.from == from; };
        if (std::ranges::any_of(phi.inputs, is_for_it)) continue;
        throw Refusal{
            {},
            fmt::format("in function {}: block {}: the phi '{}' has no input for the edge from {}", function.name,
                        function[block].name, function.values[phi.result].name, function[from].name)};
    }
}

/// An input of a phi is for an edge. Without the edge, it goes.
void match_inputs_to_edges(ssa::Function& function) {
    if (function.order.empty()) return;
    const Graph graph(function);
    for (const BlockId block : function.order) {
        const auto is_stale = [&](const ssa::Phi::Input& input) {
            return std::ranges::count(graph.predecessors(block), input.from) == 0;
        };
        for (ssa::Phi& phi : function[block].phis) {
            phi.inputs.remove_if(is_stale);
            refuse_missing_input(function, graph, block, phi);
        }
    }
}

/// The same code as `tac`, in which a value may be assigned many times. A phi's inputs travel in a variable of its own.
tac::Function with_phis_as_copies(ssa::Function function) {
    for (const BlockId block : function.order) {
        std::vector<tac::Instruction> copies;
        for (const ssa::Phi& phi : function[block].phis) {
            const tac::Value result = function.values[phi.result];
            const ValueId input = function.add_value(result.name + ".input", result.type);
            for (const auto& [from, value] : phi.inputs)
                function[from].instructions.push_back({input, tac::Copy{value}, phi.position});
            copies.push_back({phi.result, tac::Copy{input}, phi.position});
        }
        function[block].instructions.insert(function[block].instructions.begin(), copies.begin(), copies.end());
    }
    return tac::with_blocks<tac::Block>(std::move(function));
}

/// `repair` trusts that each use follows an assignment on every path, which is what the verifier asks of `tac`.
void repair_outside_code(ssa::Module& module) {
    tac::Module relaxed{static_cast<const tac::Declarations&>(module)};
    for (ssa::Function& function : module.functions) {
        match_inputs_to_edges(function);
        relaxed.functions.add(with_phis_as_copies(function));
    }
    refuse_problems_of({std::move(relaxed)});
    for (ssa::Function& function : module.functions) ssa::repair(function);
}

/// The last required pass that machine code has been through. Null if the code names one that it cannot have.
const Pass* last_required_pass(const AnyIr& ir) {
    const auto is_it = [&](const Pass& pass) {
        const bool converts = pass.input_type != pass.output_type;
        return pass.runs_once() && pass.runs_on(*ir.target()) && pass.output_type == ir.type() &&
               (ir.after.empty() ? converts : !converts && pass.name == ir.after);
    };
    const auto found = std::ranges::find_if(all_passes(), is_it);
    return found == all_passes().end() ? nullptr : &*found;
}

template <mir::AnyModule Module>
void check_progress(const AnyIr& ir, const Module& module) {
    if (!last_required_pass(ir))
        throw Refusal{{}, fmt::format("'{}' is no required pass of this stage", printable(ir.after))};
    const bool has_placed_slots = Module::stage == mir::Stage::framed || !ir.after.empty();
    for (const mir::FunctionData& function : module.functions) {
        for (const mir::Slot& slot : function.slots) {
            if (has_placed_slots && !slot.offset)
                throw Refusal{
                    {},
                    fmt::format("function {}: it is too late for slot {} to have no offset", function.name, slot.name)};
        }
    }
}

}  // namespace

void admit(AnyIr& ir, bool repair) {
    auto* in_ssa = get_if<ssa::Module>(&ir.module);
    if (in_ssa && repair) {
        if (verify(ir).empty()) return;
        repair_outside_code(*in_ssa);
    }
    match(ir.module, [&](const mir::AnyModule auto& module) { check_progress(ir, module); }, [](const auto&) {});
    refuse_problems_of(ir);
    // The passes on machine code count on there being none.
    match(
        ir.module,
        [](mir::AnyModule auto& module) {
            for (auto& function : module.functions) mir::remove_unreachable_blocks(function);
        },
        [](auto&) {});
}

std::optional<AnyIr> read_ir(const Source& input) {
    if (json::looks_like_json(input.text)) {
        json::Document document = json::read(input.text, all_instruction_sets());
        if (!document.ir) throw Refusal{{}, "'ir' is missing"};
        admit(*document.ir, document.exchange.repair);
        return std::move(document.ir);
    }
    if (json::looks_like_mir_text(input.text)) {
        AnyIr ir = json::read_mir_text(input.text, all_instruction_sets());
        admit(ir, false);
        return ir;
    }
    if (!input.name.ends_with(".tac") && !tac::looks_like_tac(input.text)) return std::nullopt;
    return visit([](auto&& module) { return AnyIr{std::forward<decltype(module)>(module)}; }, tac::parse(input.text));
}

Start start_of(const AnyIr& ir) {
    Start start(ir.kind());
    start.type = ir.type();
    if (ir.kind() == IrKind::mir) start.rank = last_required_pass(ir)->rank;
    return start;
}

}  // namespace cminus

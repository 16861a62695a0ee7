#include "passes/targets/tm/addressing.hpp"

#include <algorithm>
#include <string>

namespace cminus::tmir {

LaidOut with_convention(Selected module, const Convention& convention, Word registers) {
    module.convention = &convention;
    if (registers < tiny_machine.register_count) module.withheld = ~(only(static_cast<int>(registers)) - 1);
    return {std::move(static_cast<ModuleData&>(module)), std::move(module.functions)};
}

void add_bases_to_indices(const ModuleData& module, LaidOut::Function& function) {
    const auto needs_sum = [&](const VirtualInstruction& one) {
        const Operation* operation = as<Operation>(one);
        return operation && operation->s && base_of(module, function, operation->symbol);
    };
    for (const BlockId block : function.order) {
        std::vector<VirtualInstruction>& old = function[block].instructions;
        const auto sums = std::ranges::count_if(old, needs_sum);
        if (sums == 0) continue;
        std::vector<VirtualInstruction> code;
        code.reserve(old.size() + sums);
        for (VirtualInstruction& one : old) {
            if (needs_sum(one)) {
                auto& access = get<Operation>(one.node);
                const Register sum = function.add_value("t");
                code.push_back({Operation{ADD, sum, access.s, base_of(module, function, access.symbol)}, one.position,
                                "add the base"});
                access.s = sum;
            }
            code.push_back(std::move(one));
        }
        old = std::move(code);
    }
}

void store_arguments(LaidOut::Function& function, std::size_t first, const std::function<Constant(std::size_t)>& word) {
    const auto has_surplus = [&](const VirtualInstruction& one) {
        return as<Call>(one) && as<Call>(one)->arguments.size() > first;
    };
    for (const BlockId block : function.order) {
        if (std::ranges::none_of(function[block].instructions, has_surplus)) continue;
        std::vector<VirtualInstruction> code;
        for (VirtualInstruction& one : function[block].instructions) {
            if (has_surplus(one)) {
                std::vector<Register>& arguments = get<Call>(one.node).arguments;
                for (std::size_t i = first; i < arguments.size(); ++i)
                    code.push_back({addressed(ST, arguments[i], word(i)), one.position, "pass argument"});
                arguments.resize(first);
            }
            code.push_back(std::move(one));
        }
        function[block].instructions = std::move(code);
    }
}

Constant argument_word(ModuleData& module, std::size_t index) {
    constexpr std::string_view name = ".arguments";
    const bool exists = !module.globals.empty() && module.globals[GlobalId(module.globals.size() - 1)].name == name;
    if (!exists) module.globals.add({std::string(name)});
    const GlobalId area(module.globals.size() - 1);
    module.globals[area].words = std::max(module.globals[area].words, static_cast<Word>(index) + 1);
    return {area, static_cast<Word>(index)};
}

}  // namespace cminus::tmir

#include "passes/targets/llvm/function_text.hpp"

namespace cminus::llvm {

FunctionText::FunctionText(LlvmFile& file, const UnitSpelling& spelling, const tac::Function& function)
    : file_(file),
      spelling_(spelling),
      function_(function),
      assignments_(function.values.size()),
      values_(function.values.size()) {
    for (const tac::Block& block : function.blocks) labels_.add(claim(block.name));
    for (const tac::Slot& slot : function.slots) slots_.add(claim(slot.name));
}

/// LLVM reads only the start of a long local name, so two would become one.
std::string FunctionText::claim(const std::string& name) {
    constexpr std::size_t longest = 200;
    return names_.claim(name.substr(0, longest));
}

Typed FunctionText::compute(std::string type, const std::string& instruction) {
    Typed made{std::move(type), '%' + claim(result_ ? function_.values[result_].name : "t")};
    emit("{} = {}", made.text, instruction);
    return made;
}

void FunctionText::allocate_memory(const Graph& graph) {
    for (const ValueId parameter : function_.parameters) ++assignments_[parameter];
    for (const BlockId block : graph.reverse_postorder()) {
        for (const tac::Instruction& instruction : function_[block].instructions) {
            if (instruction.result) ++assignments_[instruction.result];
        }
    }
    for (const SlotId slot : function_.slots.ids())
        emit("%{} = alloca {}, i64 {}", slots_[slot], spelling_.word(), function_.slots[slot].words);
    for (const ValueId value : function_.values.ids()) {
        if (!is_in_memory(value)) continue;
        values_[value] = '%' + claim(function_.values[value].name);
        emit("{} = alloca {}", values_[value], type_of(value));
    }
}

Typed FunctionText::use(const tac::Operand& operand) {
    if (const auto* slot = get_if<SlotId>(&operand)) return {spelling_.word() + '*', '%' + slots_[*slot]};
    const ValueId value = tac::value_of(operand);
    if (!value) return spelling_.constant(operand);
    Typed held{type_of(value), values_[value]};
    if (!is_in_memory(value)) return held;
    Typed loaded{held.type, '%' + claim(function_.values[value].name)};
    emit("{0} = load {1}, {1}* {2}", loaded.text, held.type, held.text);
    return loaded;
}

void FunctionText::assign(ValueId value, const Typed& given) {
    if (!value) return;
    const Typed stored = converted(given, type_of(value));
    if (is_in_memory(value)) {
        emit("store {}, {}* {}", stored.whole(), stored.type, values_[value]);
    } else {
        values_[value] = stored.text;
    }
}

/// Truth values and characters have no sign.
Typed FunctionText::converted(const Typed& from, const std::string& to) {
    if (from.type == to) return from;
    const bool was_pointer = from.type.ends_with('*'), is_pointer = to.ends_with('*');
    std::string_view cast = to == "double" ? "fpext" : "fptrunc";
    if (was_pointer || is_pointer) {
        cast = !is_pointer ? "ptrtoint" : was_pointer ? "bitcast" : "inttoptr";
    } else if (to.starts_with('i')) {
        const int from_bits = std::stoi(from.type.substr(1)), to_bits = std::stoi(to.substr(1));
        cast = to_bits < from_bits ? "trunc" : from_bits <= 8 ? "zext" : "sext";
    }
    return compute(to, fmt::format("{} {} to {}", cast, from.whole(), to));
}

}  // namespace cminus::llvm

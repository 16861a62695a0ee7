#include "ir/analysis/memory.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include "ir/ssa/traverse.hpp"

namespace cminus::ssa {

Memory::Memory(const Module& module) : module_(module), calls_(module) {
    std::size_t nodes = module.globals.size();
    for (const Function& function : module.functions) {
        first_slot_.add(nodes);
        first_value_.add(nodes + function.slots.size());
        nodes += function.slots.size() + function.values.size();
    }
    regions_.resize(nodes);
    find_regions();
    summarise();
}

std::size_t Memory::node(FunctionId function, const Operand& pointer) const {
    if (const auto* global = get_if<GlobalId>(&pointer)) return global->index;
    if (const auto* slot = get_if<SlotId>(&pointer)) return first_slot_[function] + slot->index;
    return first_value_[function] + value_of(pointer).index;
}

void Memory::find_regions() {
    boost::disjoint_sets_with_storage<> sets(regions_.size());
    std::vector<std::size_t> pointers;
    for (const GlobalId global : module_.globals.ids()) pointers.push_back(global.index);
    for (const FunctionId id : module_.functions.ids()) {
        const Function& function = module_.functions[id];
        const auto flows = [&](const Operand& source, FunctionId owner, ValueId target) {
            if (function.type_of(source) == Type::ptr) sets.union_set(node(id, source), node(owner, target));
        };
        const auto is_pointer = [&](ValueId value) { return value && function.values[value].type == Type::ptr; };
        for (const SlotId slot : function.slots.ids()) pointers.push_back(node(id, slot));
        for (const ValueId value : function.values.ids()) {
            if (is_pointer(value)) pointers.push_back(node(id, value));
        }
        for (const BlockId block : function.order) {
            for (const Phi& phi : function[block].phis) {
                if (is_pointer(phi.result))
                    for_each_operand(phi, [&](const Operand& in) { flows(in, id, phi.result); });
            }
        }
        for_each_instruction(function, [&](const Instruction& instruction) {
            if (const auto* call = get_if<Call>(&instruction.operation)) {
                for (std::size_t i = 0; i < call->arguments.size(); ++i) {
                    flows(call->arguments[i], call->callee, module_.functions[call->callee].parameters[i]);
                }
            } else if (is_pointer(instruction.result)) {
                for_each_operand(instruction, [&](const Operand& in) { flows(in, id, instruction.result); });
            }
        });
    }
    for (const std::size_t pointer : pointers) {
        RegionId& shared = regions_[sets.find_set(pointer)];
        if (!shared) shared = RegionId(region_count_++);
        regions_[pointer] = shared;
    }
}

void Memory::summarise() {
    footprints_.resize(module_.functions.size(), Footprint(region_count_));
    const std::vector<FunctionId>& order = calls_.bottom_up();
    for (auto first = order.begin(); first != order.end();) {
        // The members of a cycle may all call each other, so they share one summary.
        const auto last =
            std::find_if(first, order.end(), [&](FunctionId f) { return !calls_.in_one_cycle(f, *first); });
        Footprint all(region_count_);
        for (const FunctionId id : std::span(first, last)) {
            for_each_instruction(module_.functions[id], [&](const Instruction& each) { add_footprint(id, each, all); });
        }
        for (; first != last; ++first) footprints_[*first] = all;
    }
}

void Memory::add_footprint(FunctionId function, const Instruction& instruction, Footprint& footprint) const {
    match(
        instruction.operation, [&](const Load& load) { footprint.add_read(region(function, load.address.base)); },
        [&](const Store& store) { footprint.add_write(region(function, store.address.base)); },
        [&](const Call& call) { footprint.add(footprints_[call.callee]); },
        [&](const CallImport& call) {
            for (const Operand& argument : call.arguments) {
                if (module_.functions[function].type_of(argument) != Type::ptr) continue;
                footprint.add_read(region(function, argument));
                footprint.add_write(region(function, argument));
            }
        },
        [](const OneOf<Copy, Binary, Compare, Convert, CheckLower, CheckUpper, Read, Write, ArgumentCount,
                       Argument> auto&) {});
}

IdVector<LoopId, Footprint> Memory::footprints(FunctionId id, const Loops& loops) const {
    const Function& function = module_.functions[id];
    IdVector<LoopId, Footprint> result(loops.size(), Footprint(region_count_));
    for (const BlockId block : function.order) {
        if (const LoopId loop = loops.loop_of(block)) {
            for (const Instruction& each : function[block].instructions) add_footprint(id, each, result[loop]);
        }
    }
    for (const LoopId loop : loops.ids()) {
        if (loops[loop].parent) result[loops[loop].parent].add(result[loop]);
    }
    return result;
}

bool Memory::may_alias(FunctionId function, const Address& a, const Address& b) const {
    if (a.base != b.base) {
        return (is<ValueId>(a.base) || is<ValueId>(b.base)) && region(function, a.base) == region(function, b.base);
    }
    if (a.index == b.index) return a.offset == b.offset;
    const std::optional<Word> i = constant_of(a.index), j = constant_of(b.index);
    const int bits = module_.machine.word_bits;
    return !i || !j || tm::add(*i, a.offset, bits) == tm::add(*j, b.offset, bits);
}

std::optional<Word> Memory::fixed_word(FunctionId function, const Address& address) const {
    const std::optional<Word> index = constant_of(address.index);
    if (!index || is<ValueId>(address.base)) return std::nullopt;
    const Word word = tm::add(*index, address.offset, module_.machine.word_bits);
    const auto* global = get_if<GlobalId>(&address.base);
    const Word words =
        global ? module_.globals[*global].words : module_.functions[function].slots[get<SlotId>(address.base)].words;
    return word >= 0 && word < words ? std::optional(word) : std::nullopt;
}

bool Memory::is_passed_to_c(FunctionId function, const Instruction& instruction, RegionId wanted) const {
    const auto* call = get_if<CallImport>(&instruction.operation);
    return call && std::ranges::any_of(call->arguments, [&](const Operand& argument) {
               return module_.functions[function].type_of(argument) == Type::ptr &&
                      region(function, argument) == wanted;
           });
}

bool Memory::may_write(FunctionId function, const Instruction& instruction, const Address& address) const {
    if (const auto* store = get_if<Store>(&instruction.operation)) return may_alias(function, store->address, address);
    const RegionId wanted = region(function, address.base);
    const auto* call = get_if<Call>(&instruction.operation);
    return call ? footprint(call->callee).writes(wanted) : is_passed_to_c(function, instruction, wanted);
}

bool Memory::may_read(FunctionId function, const Instruction& instruction, const Address& address) const {
    if (const auto* load = get_if<Load>(&instruction.operation)) return may_alias(function, load->address, address);
    const RegionId wanted = region(function, address.base);
    const auto* call = get_if<Call>(&instruction.operation);
    return call ? footprint(call->callee).reads(wanted) : is_passed_to_c(function, instruction, wanted);
}

}  // namespace cminus::ssa

// Turns each word of an object into a variable (scalar replacement of aggregates).
//
//     slot pair[2]        =>    pair.1 = x
//     store pair[1], x          y = pair.1
//     y = load pair[1]
//
// Its words must only ever be named by constant subscripts, in one activation of one function. That is a local array,
// or a global that only the entry function uses, as many are once their users have been inlined.
#include <map>

#include "ir/analysis/memory.hpp"
#include "ir/analysis/phi_cost.hpp"
#include "passes/edit/edit.hpp"
#include "passes/edit/repair.hpp"
#include "passes/pass.hpp"

namespace cminus::ssa {
namespace {

/// The regions with a use that is anything but a direct access to a known word.
IdVector<RegionId, bool> find_pinned_regions(const Module& module, const Memory& memory) {
    IdVector<RegionId, bool> pinned(memory.region_count());
    IdVector<RegionId, std::optional<Type>> types(memory.region_count());
    for (const FunctionId id : module.functions.ids()) {
        const Function& function = module.functions[id];
        const bool runs_once = id == module.entry && memory.calls().call_count(id) == 0;
        const auto pin = [&](const Operand& operand) {
            if (function.type_of(operand) == Type::ptr) pinned[memory.region(id, operand)] = true;
        };
        for (const BlockId block : function.order) {
            for (const Phi& phi : function[block].phis) for_each_operand(phi, pin);
        }
        for_each_instruction(function, [&](const Instruction& instruction) {
            const Address* address = address_of(instruction);
            if (!address || !memory.fixed_word(id, *address) || (is<GlobalId>(address->base) && !runs_once)) {
                return for_each_operand(instruction, pin);
            }
            const Type type = moved_type(function, instruction);
            std::optional<Type>& earlier_type = types[memory.region(id, address->base)];
            if (earlier_type && earlier_type != type) pin(address->base);
            earlier_type = type;
            if (const auto* global = get_if<GlobalId>(&address->base)) {
                const Operand initial = initial_word(module.globals[*global], *memory.fixed_word(id, *address), type);
                if (function.type_of(initial) != type) pin(address->base);
            }
        });
    }
    return pinned;
}

/// A word that may become a variable.
struct LocalWord {
    Operand object;
    Word index;
    std::vector<Instruction*> accesses;
    std::vector<BlockId> assigned_in;
};

/// In the order of their first accesses.
std::vector<LocalWord> find_local_words(Function& function, FunctionId id, const Memory& memory,
                                        const IdVector<RegionId, bool>& pinned) {
    std::vector<LocalWord> words;
    std::map<std::pair<RegionId, Word>, std::size_t> places;
    for (const BlockId block : function.order) {
        for (Instruction& access : function[block].instructions) {
            const Address* address = address_of(access);
            if (!address || pinned[memory.region(id, address->base)]) continue;
            const Word index = *memory.fixed_word(id, *address);
            const auto [place, is_new] = places.try_emplace({memory.region(id, address->base), index}, words.size());
            if (is_new) words.push_back({address->base, index, {}, {function.entry()}});
            words[place->second].accesses.push_back(&access);
            if (is<Store>(access.operation)) words[place->second].assigned_in.push_back(block);
        }
    }
    return words;
}

const std::string& name_of_object(const Module& module, const Function& function, const Operand& object) {
    const auto* global = get_if<GlobalId>(&object);
    return global ? module.globals[*global].name : function.slots[get<SlotId>(object)].name;
}

/// Gives the instruction that sets the variable's first value.
Instruction make_variable(const Module& module, Function& function, const LocalWord& word) {
    const Type type = moved_type(function, *word.accesses.front());
    const ValueId variable = function.add_value(name_of_object(module, function, word.object), type);
    for (Instruction* access : word.accesses) use_variable(*access, variable);
    const auto* global = get_if<GlobalId>(&word.object);
    const Operand initial = global ? initial_word(module.globals[*global], word.index, type) : constant(type, 0);
    return {variable, Copy{initial}, function.position};
}

bool localise_words(const Module& module, Function& function, const std::vector<LocalWord>& words, Remarks& remarks) {
    std::vector<std::vector<BlockId>> assignments(words.size());
    std::ranges::transform(words, assignments.begin(), &LocalWord::assigned_in);
    const std::vector<bool> too_costly = need_too_many_phis(function, assignments);

    std::vector<Instruction> initialisers;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const Position position = words[i].accesses.front()->position;
        const std::string& name = name_of_object(module, function, words[i].object);
        if (too_costly[i]) {
            remarks.missed(position, "'", name, "' would need too many phis, so it stays in memory");
        } else {
            remarks.done(position, "'", name, "' need not be in memory");
            initialisers.push_back(make_variable(module, function, words[i]));
        }
    }
    if (initialisers.empty()) return false;

    std::vector<Instruction>& entry = function[function.entry()].instructions;
    entry.insert(entry.begin(), initialisers.begin(), initialisers.end());
    repair(function);
    return true;
}

}  // namespace

Changed localise_memory(Module& module, Context& context) {
    const Memory memory(module);
    const IdVector<RegionId, bool> pinned = find_pinned_regions(module, memory);
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        const std::vector<LocalWord> words = find_local_words(function, id, memory, pinned);
        if (words.empty() || !context.may_keep_values(function.name, function.position)) continue;
        changed |= changed_if(localise_words(module, function, words, context.remarks));
    }
    return changed;
}

}  // namespace cminus::ssa

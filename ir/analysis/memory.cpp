#include "ir/analysis/memory.hpp"

#include <set>

#include "ir/ssa/traverse.hpp"
#include "support/disjoint_sets.hpp"

namespace cminus::ssa {
namespace {

/// Calls `visit(pointer, writes)` for what the instruction itself reads and writes, leaving out our own functions.
template <class Visitor>
void for_each_access(const Function& function, const Instruction& instruction, Visitor&& visit) {
    match(
        instruction.operation, [&](const Load& load) { visit(load.address.base, false); },
        [&](const Store& store) { visit(store.address.base, true); },
        [&](const CallImport& call) {
            for (const Operand& argument : call.arguments) {
                if (function.type_of(argument) != Type::ptr) continue;
                visit(argument, false);
                visit(argument, true);
            }
        },
        [](const OneOf<Copy, Binary, Compare, Convert, CheckLower, CheckUpper, Call, Read, Write, ArgumentCount,
                       Argument> auto&) {});
}

}  // namespace

/// All that the analysis needs from the code. A large program does not fit in the cache, so it is read only once.
struct Memory::Survey {
    IdVector<FunctionId, std::vector<FunctionId>> callees;
    IdVector<FunctionId, std::vector<std::pair<Node, bool>>> accesses;
    std::vector<std::pair<Node, Node>> flows;
    std::set<FunctionId> call_back;  ///< The functions that call C, if C can call the module.
};

Memory::Memory(const Module& module)
    : module_(module), node_count_(module.globals.size()), calls_(IdVector<FunctionId, std::vector<FunctionId>>()) {
    for (const Function& function : module.functions) {
        first_slot_.add(node_count_);
        node_count_ += function.slots.size();
    }
    object_count_ = node_count_;
    if (!module.exports.empty()) outside_ = node_count_++;
    value_nodes_.resize(module.functions.size());
    Survey survey;
    for (const FunctionId id : module.functions.ids()) add_to_survey(id, survey);
    calls_ = CallGraph(std::move(survey.callees));
    find_regions(survey);
    summarise(survey);
}

Memory::Node Memory::node(FunctionId function, const Operand& pointer) const {
    if (const auto* global = get_if<GlobalId>(&pointer)) return global->index;
    if (const auto* slot = get_if<SlotId>(&pointer)) return first_slot_[function] + slot->index;
    return value_nodes_[function].at(value_of(pointer).index);
}

Memory::Node Memory::add_node(FunctionId function, const Operand& pointer) {
    const ValueId value = value_of(pointer);
    if (value && !value_nodes_[function].contains(value.index)) {
        value_nodes_[function].emplace(value.index, node_count_);
        ++node_count_;
    }
    return node(function, pointer);
}

void Memory::add_to_survey(FunctionId id, Survey& survey) {
    const Function& function = module_.functions[id];
    auto& callees = survey.callees[survey.callees.add({})];
    auto& accesses = survey.accesses[survey.accesses.add({})];
    const auto is_pointer = [&](const Operand& operand) { return function.type_of(operand) == Type::ptr; };
    const auto flows = [&](const Operand& source, FunctionId owner, ValueId target) {
        if (!is_pointer(source)) return;
        const Node from = add_node(id, source);
        survey.flows.emplace_back(from, add_node(owner, target));
    };
    const auto flows_into_result = [&](const auto& definition) {
        if (!definition.result || !is_pointer(definition.result)) return;
        for_each_operand(definition, [&](const Operand& source) { flows(source, id, definition.result); });
    };
    for (const ValueId parameter : function.parameters) {
        if (!is_pointer(parameter)) continue;
        const Node pointer = add_node(id, parameter);
        if (module_.export_of(function.name)) survey.flows.emplace_back(outside_, pointer);
    }
    for (const BlockId block : function.order) {
        for (const Phi& phi : function[block].phis) flows_into_result(phi);
        for (const Instruction& instruction : function[block].instructions) {
            flows_into_result(instruction);
            for_each_access(function, instruction, [&](const Operand& pointer, bool writes) {
                accesses.emplace_back(add_node(id, pointer), writes);
                if (may_call_back(instruction)) survey.flows.emplace_back(node(id, pointer), outside_);
            });
            if (may_call_back(instruction)) survey.call_back.insert(id);
            const auto* call = get_if<Call>(&instruction.operation);
            if (!call) continue;
            callees.push_back(call->callee);
            for (std::size_t i = 0; i < call->arguments.size(); ++i) {
                flows(call->arguments[i], call->callee, module_.functions[call->callee].parameters[i]);
            }
        }
    }
}

RegionId Memory::add_region() {
    const RegionId region(region_count());
    overlaps_.add({region});
    return widest_.add(region);
}

/// Each object's region spreads along the flows. A pointer that two of them reach is ambiguous, and that spreads too.
void Memory::find_regions(const Survey& survey) {
    std::vector<std::pair<Node, Node>> flows = survey.flows;
    std::ranges::sort(flows);
    regions_.resize(node_count_);
    std::vector<bool> is_ambiguous(node_count_);
    std::vector<Node> pending;
    for (Node object = 0; object < object_count_; ++object) {
        regions_[object] = add_region();
        pending.push_back(object);
    }
    if (!module_.exports.empty()) {
        is_ambiguous[outside_] = true;
        pending.push_back(outside_);
    }
    while (!pending.empty()) {
        const Node from = pending.back();
        pending.pop_back();
        for (const auto& [source, to] : std::ranges::equal_range(flows, from, {}, &std::pair<Node, Node>::first)) {
            const bool is_news = !is_ambiguous[to] && (is_ambiguous[from] || regions_[to] != regions_[from]);
            if (!is_news) continue;
            is_ambiguous[to] = is_ambiguous[from] || regions_[to];
            regions_[to] = regions_[from];
            pending.push_back(to);
        }
    }
    add_wide_regions(survey, is_ambiguous);
}

/// A pointer that nothing reaches, in a function that is never called, counts as ambiguous.
void Memory::add_wide_regions(const Survey& survey, const std::vector<bool>& is_ambiguous) {
    using NodeId = Id<struct PointerTag>;
    DisjointSets<NodeId> sets(node_count_);
    for (const auto& [from, to] : survey.flows) sets.merge(NodeId(to), NodeId(from));
    IdVector<NodeId, RegionId> wide_of_set(node_count_);
    for (Node pointer = object_count_; pointer < node_count_; ++pointer) {
        if (regions_[pointer] && !is_ambiguous[pointer]) continue;
        RegionId& wide = wide_of_set[sets.find(NodeId(pointer))];
        if (!wide) wide = add_region();
        regions_[pointer] = wide;
    }
    for (Node object = 0; object < object_count_; ++object) {
        const RegionId own = regions_[object], wide = wide_of_set[sets.find(NodeId(object))];
        if (!wide) continue;
        widest_[own] = wide;
        overlaps_[own].push_back(wide);
        overlaps_[wide].push_back(own);
    }
}

void Memory::add_access(RegionId region, bool writes, Footprint& footprint) const {
    for (const RegionId touched : overlaps_[region]) footprint.add(touched, writes);
}

void Memory::summarise(const Survey& survey) {
    footprints_.resize(module_.functions.size(), Footprint(region_count()));
    // The members of a cycle may all call each other, so they share one summary.
    for (const std::span<const FunctionId> cycle : calls_.cycles_bottom_up()) {
        Footprint all(region_count());
        for (const FunctionId id : cycle) {
            for (const auto& [pointer, writes] : survey.accesses[id]) add_access(regions_[pointer], writes, all);
            if (survey.call_back.contains(id)) all.add_everything();
            for (const FunctionId callee : calls_.callees(id)) all.add(footprints_[callee]);
        }
        for (const FunctionId id : cycle) footprints_[id] = all;
    }
}

Footprint Memory::footprint_of_program() const {
    Footprint all(region_count());
    for (const FunctionId id : module_.functions.ids()) {
        if (module_.is_root(id)) all.add(footprints_[id]);
    }
    if (outside()) add_access(outside(), false, all);
    return all;
}

bool Memory::may_call_back(const Instruction& instruction) const {
    return !module_.exports.empty() && is<CallImport>(instruction.operation);
}

void Memory::add_footprint(FunctionId function, const Instruction& instruction, Footprint& footprint) const {
    if (may_call_back(instruction)) footprint.add_everything();
    if (const auto* call = get_if<Call>(&instruction.operation)) footprint.add(footprints_[call->callee]);
    for_each_access(module_.functions[function], instruction, [&](const Operand& pointer, bool writes) {
        add_access(region(function, pointer), writes, footprint);
    });
}

IdVector<LoopId, Footprint> Memory::footprints(FunctionId id, const Loops& loops) const {
    const Function& function = module_.functions[id];
    IdVector<LoopId, Footprint> result(loops.size(), Footprint(region_count()));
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
    if (a.base != b.base) return overlap(region(function, a.base), region(function, b.base));
    if (a.index == b.index) return a.offset == b.offset;
    const std::optional<Word> i = constant_of(a.index), j = constant_of(b.index);
    const int bits = module_.machine.word_bits;
    return !i || !j || runtime::add(*i, a.offset, bits) == runtime::add(*j, b.offset, bits);
}

std::optional<Word> Memory::fixed_word(FunctionId function, const Address& address) const {
    const std::optional<Word> index = constant_of(address.index);
    if (!index || is<ValueId>(address.base)) return std::nullopt;
    const Word word = runtime::add(*index, address.offset, module_.machine.word_bits);
    const auto* global = get_if<GlobalId>(&address.base);
    const Word words =
        global ? module_.globals[*global].words : module_.functions[function].slots[get<SlotId>(address.base)].words;
    return word >= 0 && word < words ? std::optional(word) : std::nullopt;
}

bool Memory::is_reached_by_c(FunctionId function, const Instruction& instruction, RegionId wanted) const {
    if (may_call_back(instruction)) return true;
    const auto* call = get_if<CallImport>(&instruction.operation);
    return call && std::ranges::any_of(call->arguments, [&](const Operand& argument) {
               return module_.functions[function].type_of(argument) == Type::ptr &&
                      overlap(region(function, argument), wanted);
           });
}

bool Memory::may_write(FunctionId function, const Instruction& instruction, const Address& address) const {
    if (const auto* store = get_if<Store>(&instruction.operation)) return may_alias(function, store->address, address);
    const RegionId wanted = region(function, address.base);
    const auto* call = get_if<Call>(&instruction.operation);
    return call ? footprint(call->callee).writes(wanted) : is_reached_by_c(function, instruction, wanted);
}

bool Memory::may_read(FunctionId function, const Instruction& instruction, const Address& address) const {
    if (const auto* load = get_if<Load>(&instruction.operation)) return may_alias(function, load->address, address);
    const RegionId wanted = region(function, address.base);
    const auto* call = get_if<Call>(&instruction.operation);
    return call ? footprint(call->callee).reads(wanted) : is_reached_by_c(function, instruction, wanted);
}

}  // namespace cminus::ssa

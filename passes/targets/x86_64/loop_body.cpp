#include "passes/targets/x86_64/loop_body.hpp"

#include "ir/analysis/graph.hpp"
#include "passes/targets/native/pure_operations.hpp"
#include "passes/targets/x86_64/target.hpp"

namespace cminus::x86_64 {
namespace {

Symbol object_behind(const Operation& address, const PointsInto& objects) {
    return address.has_symbol() || !address.s.value ? address.symbol : objects[address.s.value];
}

}  // namespace

/// Only a pointer with one assignment is followed. In reverse postorder that comes before its uses.
PointsInto find_objects(const LaidOut::Function& function) {
    PointsInto objects(function.values.size());
    for (const ValueId value : function.values.ids()) {
        const std::optional<Constant>& fixed = function.values[value].constant;
        if (fixed && !fixed->loaded) objects[value] = fixed->symbol;
    }
    const IdVector<ValueId, int> assignments = count_assignments(function);
    const Graph graph(function);
    for (const BlockId block : graph.reverse_postorder()) {
        for (const VirtualInstruction& one : function[block].instructions) {
            const Operation* sum = as(&leaq, one);
            if (sum && assignments[sum->r.value] == 1) objects[sum->r.value] = object_behind(*sum, objects);
        }
    }
    return objects;
}

bool LoopBody::is_load(std::size_t place) const { return as(&load, code_[place]) || as(&fload, code_[place]); }
bool LoopBody::is_store(std::size_t place) const { return as(&store, code_[place]) || as(&fstore, code_[place]); }

Contents LoopBody::contents(Register holder, std::size_t before) const {
    for (std::size_t place = before; place-- > 0;) {
        const Register* result = result_of(code_[place]);
        if (result && *result == holder) return {holder, place};
    }
    return {holder, std::nullopt};
}

/// A subscript that was not widened is not negative, so widening it would have changed nothing.
Contents LoopBody::index_of(std::size_t access) const {
    const Contents index = contents(operation(access).t, access);
    const Operation* widening = index.made_by ? as(&movslq, code_[*index.made_by]) : nullptr;
    return widening ? contents(widening->s, *index.made_by) : index;
}

Symbol LoopBody::object_of(std::size_t access) const { return object_behind(operation(access), objects_); }

std::optional<Word> LoopBody::distance(std::size_t from, std::size_t to) const {
    const Operation &first = operation(from), &second = operation(to);
    const bool has_same_base = first.symbol == second.symbol && contents(first.s, from) == contents(second.s, to);
    if (!has_same_base || index_of(from) != index_of(to)) return std::nullopt;
    return second.d - first.d;
}

bool LoopBody::may_meet(std::size_t one, std::size_t other) const {
    if (const std::optional<Word> bytes = distance(one, other)) return *bytes == 0;
    const Symbol first = object_of(one), second = object_of(other);
    return is<NoSymbol>(first) || is<NoSymbol>(second) || first == second;
}

}  // namespace cminus::x86_64

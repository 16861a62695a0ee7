#include "ir/analysis/range_walk.hpp"

namespace cminus::ssa {
namespace {

Relation relation_towards(const Branch& branch, BlockId to) {
    return to == branch.if_true ? branch.relation : negated(branch.relation);
}

}  // namespace

RangeWalk::RangeWalk(const Module& module, FunctionId id, const Memory& memory, const RangeSummaries& summaries)
    : function_(module.functions[id]),
      id_(id),
      memory_(memory),
      summaries_(summaries),
      bits_(function_.word_bits()),
      graph_(function_),
      dominators_(graph_),
      loops_(graph_, dominators_),
      outgoing_(function_.blocks.size()),
      sums_(function_.values.size()),
      always_reached_(function_.blocks.size()),
      now_(function_.values.size()),
      arrived_(now_),
      came_back_(now_),
      carried_(now_) {
    for (const BlockId block : function_.order) {
        // A cycle with two entries may be entered along an edge that a walk has yet to follow.
        const auto enters_late = [&](BlockId from) {
            return graph_.goes_back(from, block) && !dominators_.dominates(block, from);
        };
        always_reached_[block] =
            block == function_.entry() || std::ranges::any_of(graph_.predecessors(block), enters_late);
        for (const Phi& phi : function_[block].phis) {
            phis_.push_back(phi.result);
            for (const auto& [from, value] : phi.inputs) outgoing_[from].push_back({block, phi.result, value});
            if (graph_.heads_cycle(block)) loop_phis_.push_back(phi.result);
        }
    }
    for_each_instruction(function_, [&](const Instruction& instruction) {
        const auto* sum = get_if<Binary>(&instruction.operation);
        const bool adds = sum && (sum->op == Arithmetic::add || sum->op == Arithmetic::sub);
        if (adds && function_.values[instruction.result].type == function_.integer) sums_[instruction.result] = sum;
    });
}

void RangeWalk::solve() {
    if (loop_phis_.empty()) return;
    constexpr int most_walks = 16;
    for (const ValueId phi : loop_phis_) carried_[phi] = {};
    for (int walks = 0; true; ++walks) {
        walk(nullptr);
        const bool grew = grow_carried(walks > 0);
        if (!grew) break;
        if (walks < most_walks) continue;
        for (const ValueId phi : loop_phis_) carried_[phi] = Range::all(bits_);
    }
    // The last walk assumed enough, so what it saw come back is all that can.
    for (const ValueId phi : loop_phis_) carried_[phi] = came_back_[phi];
}

bool RangeWalk::grow_carried(bool widening) {
    bool grew = false;
    for (const ValueId phi : loop_phis_) {
        const Range assumed = hull(arrived_[phi], carried_[phi]), seen = hull(assumed, came_back_[phi]);
        if (seen == assumed) continue;
        carried_[phi] = widening ? widen(assumed, seen, bits_) : came_back_[phi];
        grew = true;
    }
    return grew;
}

void RangeWalk::walk(const Visitor* visitor) {
    reached_ = always_reached_;
    for (const ValueId phi : phis_) arrived_[phi] = came_back_[phi] = {};
    for (std::size_t i = 0; i < function_.parameters.size(); ++i) {
        now_[function_.parameters[i]] = summaries_.parameters[id_][i];
    }
    std::vector<std::size_t> log_lengths;
    dominators_.walk(
        [&](BlockId block) {
            log_lengths.push_back(undo_log_.size());
            if (reached_[block]) run_block(block, visitor);
        },
        [&](BlockId) {
            undo(log_lengths.back());
            log_lengths.pop_back();
        });
}

void RangeWalk::run_block(BlockId id, const Visitor* visitor) {
    const Block& block = function_[id];
    if (const BlockId from = dominators_.only_way_in(graph_, id)) assume_edge(from, id);
    for (const Phi& phi : block.phis) now_[phi.result] = hull(arrived_[phi.result], carried_[phi.result]);
    for (std::size_t index = 0; index < block.instructions.size(); ++index) {
        const Instruction& instruction = block.instructions[index];
        if (visitor) visitor->instruction(id, index);
        if (instruction.result) now_[instruction.result] = result_of(instruction);
        learn_from(instruction);
    }
    if (visitor) visitor->terminator(id);
    for (const BlockId to : graph_.successors(id)) follow_edge(id, to);
}

void RangeWalk::follow_edge(BlockId from, BlockId to) {
    const bool has_phis = !function_[to].phis.empty();
    if (reached_[to] && !has_phis) return;
    if (!may_take_edge(from, to)) return;
    reached_[to] = true;
    if (!has_phis) return;

    const std::size_t length = undo_log_.size();
    assume_edge(from, to);
    IdVector<ValueId, Range>& brought = graph_.goes_back(from, to) ? came_back_ : arrived_;
    for (const Outgoing& input : outgoing_[from]) {
        if (input.to == to) brought[input.phi] = hull(brought[input.phi], (*this)[input.value]);
    }
    undo(length);
}

bool RangeWalk::may_take_edge(BlockId from, BlockId to) const {
    const auto* branch = get_if<Branch>(&function_[from].terminator);
    if (!branch) return true;
    // An early walk sees only a loop's first iterations. Stopping here would cost more walks for each loop in a row.
    const bool leaves_loop = loops_.loop_of(from) && !loops_.contains(loops_.loop_of(from), to);
    if (leaves_loop) return true;
    return !satisfying(relation_towards(*branch, to), (*this)[branch->left], (*this)[branch->right]).empty();
}

void RangeWalk::assume_edge(BlockId from, BlockId to) {
    const auto* branch = get_if<Branch>(&function_[from].terminator);
    if (branch) assume(relation_towards(*branch, to), branch->left, branch->right);
}

/// Nothing is learnt from what cannot hold.
void RangeWalk::assume(Relation relation, const Operand& left, const Operand& right) {
    const Range a = (*this)[left], b = (*this)[right];
    const Range possible = satisfying(relation, a, b);
    if (possible.empty()) return;
    narrow(left, possible);
    if (value_of(right)) narrow(right, satisfying(mirrored(relation), b, a));
}

void RangeWalk::learn_from(const Instruction& instruction) {
    if (const auto* lower = get_if<CheckLower>(&instruction.operation)) {
        narrow(lower->index, satisfying(Relation::ge, (*this)[lower->index], Range::only(0)));
    } else if (const auto* upper = get_if<CheckUpper>(&instruction.operation)) {
        assume(Relation::lt, upper->index, upper->length);
    } else if (const Address* address = address_of(instruction)) {
        // An index that reached memory is no larger than memory. The array's own size is not used: a program that
        // overruns an array by a little is wrong, but should not lose its loop's exit for that.
        if (!is_whole_object(function_, address->base)) return;
        narrow(address->index, compute(Arithmetic::sub, summaries_.subscripts, Range::only(address->offset), bits_));
    }
}

void RangeWalk::narrow(const Operand& operand, Range range) {
    const auto restrict = [&](const Operand& part, Range allowed) {
        const ValueId value = value_of(part);
        if (!value) return;
        const Range both = intersection(now_[value], allowed);
        if (both != now_[value]) undo_log_.emplace_back(value, std::exchange(now_[value], both));
    };
    restrict(operand, range);
    // A sum can be undone even if it wrapped, so what is learnt about it tells about its parts.
    if (const Binary* sum = value_of(operand) ? sums_[value_of(operand)] : nullptr) {
        const bool adds = sum->op == Arithmetic::add;
        const Range whole = noted(operand), left = noted(sum->left);
        restrict(sum->left, compute(adds ? Arithmetic::sub : Arithmetic::add, whole, noted(sum->right), bits_));
        if (value_of(sum->right))
            restrict(sum->right, compute(Arithmetic::sub, adds ? whole : left, adds ? left : whole, bits_));
    }
}

void RangeWalk::undo(std::size_t length) {
    for (; undo_log_.size() > length; undo_log_.pop_back()) now_[undo_log_.back().first] = undo_log_.back().second;
}

inline Range RangeWalk::noted(const Operand& operand) const {
    if (const ValueId value = value_of(operand)) return now_[value];
    return is<Integer>(operand) ? Range::only(*constant_of(operand)) : Range::all(bits_);
}

Range RangeWalk::operator[](const Operand& operand) const {
    // More may have been learnt about the parts of a sum since it was computed.
    const Binary* sum = value_of(operand) ? sums_[value_of(operand)] : nullptr;
    if (!sum) return noted(operand);
    return intersection(noted(operand), compute(sum->op, noted(sum->left), noted(sum->right), bits_));
}

Range RangeWalk::result_of(const Instruction& instruction) const {
    const RangeWalk& range = *this;
    const Range unknown = Range::all(bits_);
    if (function_.values[instruction.result].type != function_.integer) return unknown;
    return match(
        instruction.operation, [&](const Copy& copy) { return range[copy.source]; },
        [&](const Binary& binary) { return compute(binary.op, range[binary.left], range[binary.right], bits_); },
        [&](const Compare& compare) {
            const Range left = range[compare.left], right = range[compare.right];
            if (left.empty() || right.empty()) return Range{};
            const bool integers = function_.type_of(compare.left) == function_.integer;
            const std::optional<bool> known = integers ? decide(compare.relation, left, right) : std::nullopt;
            return known ? Range::only(*known) : Range{0, 1};
        },
        [&](const Load& load) { return summaries_.contents[memory_.region(id_, load.address.base)]; },
        [&](const Call& call) { return summaries_.results[call.callee]; },
        [&](const Read& read) { return read.format == Format::character ? Range{-256, 256} : unknown; },
        [&](const ArgumentCount&) { return Range{0, runtime::max_arguments}; },
        [&](const OneOf<Convert, CallImport, Argument, Store, CheckLower, CheckUpper, Write> auto&) {
            return unknown;
        });
}

}  // namespace cminus::ssa

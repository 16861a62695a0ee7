#include "tools/fuzz/order.hpp"

#include <algorithm>
#include <cstdint>
#include <set>
#include <vector>

#include "ir/typed/traverse.hpp"

namespace cminus::fuzz {
namespace {

/// A variable's index, or one of these two.
using Location = std::int64_t;
constexpr Location input_and_output = -1, shared_arrays = -2;

struct Effects {
    std::set<Location> reads, writes;

    void add(const Effects& more) {
        reads.insert(more.reads.begin(), more.reads.end());
        writes.insert(more.writes.begin(), more.writes.end());
    }
    bool disturbs(const Effects& other) const {
        return std::ranges::any_of(writes,
                                   [&](Location at) { return other.reads.contains(at) || other.writes.contains(at); });
    }
    bool operator==(const Effects&) const = default;
};

class OrderAnalysis {
public:
    explicit OrderAnalysis(const typed::Mixed& module) : module_(module), of_calls_(module.functions.size()) {}

    /// A function's effects include those of the ones that it calls, so the rounds go on until none grows.
    std::size_t count() {
        std::vector<Effects> before;
        do {
            before = of_calls_;
            dependences_ = 0;
            std::size_t index = 0;
            for (const typed::Function& function : module_.functions) {
                of_calls_[index] = seen_from_outside(effects_of(function.body));
                ++index;
            }
        } while (of_calls_ != before);
        return dependences_;
    }

private:
    Effects seen_from_outside(Effects effects) const {
        const auto is_private = [&](Location at) {
            return at >= 0 &&
                   module_[typed::VariableId{static_cast<std::uint32_t>(at)}].storage != typed::Storage::global;
        };
        std::erase_if(effects.reads, is_private);
        std::erase_if(effects.writes, is_private);
        return effects;
    }

    Location location_of(typed::ExpressionId place) const {
        while (const auto* element = get_if<typed::Element>(&module_[place].node)) place = element->array;
        const typed::VariableId variable = module_.variable_of(place);
        if (!variable) return shared_arrays;
        const bool is_shared = is_array(module_[variable].type) && module_[variable].storage != typed::Storage::local;
        return is_shared ? shared_arrays : Location{variable.index};
    }

    Effects effects_of(typed::StatementId id) {
        Effects all;
        for_each_part(module_[id], [&](auto part) { all.add(effects_of(part)); });
        if (is<typed::Write>(module_[id].node) || is<typed::Print>(module_[id].node))
            all.writes.insert(input_and_output);
        return all;
    }

    Effects effects_of(typed::ExpressionId id, bool is_read = true) {
        const typed::Mixed::Expression& expression = module_[id];
        const bool has_order = is<typed::Logical>(expression.node) || is<typed::Choice>(expression.node);
        Effects all;
        for_each_operand(expression, [&](typed::ExpressionId operand) {
            const Effects own = effects_of(operand, operand != assigned_place(expression));
            if (!has_order && (own.disturbs(all) || all.disturbs(own))) ++dependences_;
            all.add(own);
        });
        const auto read_place = [&] {
            if (is_read && !is_array(expression.type)) all.reads.insert(location_of(id));
        };
        match(
            expression.node, [&](const OneOf<typed::Use, typed::Element> auto&) { read_place(); },
            [&](const OneOf<typed::Assign, typed::CopyArray, typed::Increment> auto& node) {
                all.writes.insert(location_of(node.target));
            },
            [&](const OneOf<typed::Read, typed::CallImport> auto&) { all.writes.insert(input_and_output); },
            [&](const typed::Call& call) { all.add(effects_of_call(call)); }, [](const auto&) {});
        return all;
    }

    /// What the callee does to shared arrays, it may do to a local one that it is handed.
    Effects effects_of_call(const typed::Call& call) const {
        Effects effects = of_calls_[call.callee.index];
        for (const typed::ExpressionId argument : call.arguments) {
            if (!is_array(module_[argument].type)) continue;
            if (effects.reads.contains(shared_arrays)) effects.reads.insert(location_of(argument));
            if (effects.writes.contains(shared_arrays)) effects.writes.insert(location_of(argument));
        }
        return effects;
    }

    const typed::Mixed& module_;
    std::vector<Effects> of_calls_;
    std::size_t dependences_ = 0;
};

}  // namespace

std::size_t count_order_dependences(const typed::Mixed& module) { return OrderAnalysis(module).count(); }

}  // namespace cminus::fuzz

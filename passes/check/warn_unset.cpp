// Warns of a local scalar that may be read before it is set, by definite assignment as in Java: after an `if` a
// variable is set only if every arm that completes has set it, and the body of a loop may not run at all. An endless
// loop has set what is set at every `break`. Assignments are logged, so that leaving an arm costs only as much as the
// arm has set.

#include <fmt/format.h>

#include <optional>
#include <vector>

#include "ir/typed/constant.hpp"
#include "ir/typed/flow.hpp"
#include "ir/typed/traverse.hpp"
#include "passes/language/front_end.hpp"
#include "passes/pass.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

class UnsetReads {
public:
    UnsetReads(const typed::Module& module, Diagnostics& diagnostics)
        : module_(module), diagnostics_(diagnostics), flow_(module), states_(module.variables.size()) {}

    void operator()(typed::StatementId id) {
        const typed::Statement& statement = module_[id];
        match(
            statement.node,
            [&](const typed::Declare& declare) {
                states_[declare.variable].unset = is_scalar(module_[declare.variable].type);
            },
            [&](const typed::Block& block) {
                for (const typed::StatementId inner : block.statements) {
                    (*this)(inner);
                    if (!flow_.completes(inner)) return;
                }
            },
            [&](const typed::If& choice) { branches(choice); },
            [&](const typed::While& loop) { repeat(loop.condition, loop.body, {}); },
            [&](const typed::For& loop) {
                (*this)(loop.start);
                repeat(loop.condition, loop.body, loop.step);
            },
            [&](const typed::Break&) {
                if (!loops_.empty()) arrive(loops_.back());
            },
            [&](const auto&) { for_each_part(statement, *this); });
    }

    void operator()(typed::ExpressionId id) {
        const typed::Expression& expression = module_[id];
        const auto* assign = get_if<typed::Assign>(&expression.node);
        if (const typed::VariableId target = assign ? module_.variable_of(assign->target) : typed::VariableId{}) {
            (*this)(assign->value);
            set(target);
        } else if (const typed::VariableId variable = module_.variable_of(id)) {
            read(variable, expression.position);
        } else {
            for_each_operand(expression, *this);
        }
    }

private:
    struct State {
        bool unset = false;     ///< On some path to here.
        bool assigned = false;  ///< Anywhere earlier in the text.
        bool reported = false;
    };
    using Variables = std::vector<typed::VariableId>;

    void set(typed::VariableId variable) {
        states_[variable].assigned = true;
        if (states_[variable].unset) log_.push_back(variable);
        states_[variable].unset = false;
    }

    void undo(std::size_t mark) {
        for (; log_.size() > mark; log_.pop_back()) states_[log_.back()].unset = true;
    }

    void read(typed::VariableId variable, Position position) {
        State& state = states_[variable];
        if (!state.unset || state.reported) return;
        state.reported = true;
        diagnostics_.warning(position, fmt::format("'{}' {} read before it is set", printable(module_[variable].name),
                                                   state.assigned ? "may be" : "is"));
    }

    /// A place where paths meet, and what all that have arrived have set since the log was `start` long.
    struct Join {
        std::size_t start;
        std::optional<Variables> common;
    };

    void arrive(Join& join) {
        if (!join.common) join.common.emplace(log_.begin() + static_cast<std::ptrdiff_t>(join.start), log_.end());
        std::erase_if(*join.common, [&](typed::VariableId variable) { return states_[variable].unset; });
    }

    void go_on_from(const Join& join) {
        undo(join.start);
        for (const typed::VariableId variable : join.common.value_or(Variables{})) set(variable);
    }

    void repeat(typed::ExpressionId condition, typed::StatementId body, typed::StatementId step) {
        (*this)(condition);
        loops_.push_back({log_.size()});
        if (constant_value(module_, condition) != 1) arrive(loops_.back());
        (*this)(body);
        if (step) (*this)(step);
        go_on_from(loops_.back());
        loops_.pop_back();
    }

    void branches(const typed::If& choice) {
        Join end{log_.size()};
        const auto arm = [&](typed::StatementId body) {
            const std::size_t mark = log_.size();
            if (body) (*this)(body);
            if (!body || flow_.completes(body)) arrive(end);
            undo(mark);
        };
        for (const typed::If::Arm& each : choice.arms) {
            (*this)(each.condition);
            arm(each.body);
        }
        arm(choice.otherwise);
        go_on_from(end);
    }

    const typed::Module& module_;
    Diagnostics& diagnostics_;
    typed::Flow flow_;
    IdVector<typed::VariableId, State> states_;
    Variables log_;
    std::vector<Join> loops_;  ///< The ends of those that are open.
};

}  // namespace

void warn_unset(const typed::Module& module, Context& context) {
    UnsetReads reads(module, context.front_end.diagnostics);
    for (const typed::Function& function : module.functions) reads(function.body);
}

}  // namespace cminus

// What the analyses are given: the IR, what was asked, and each function in a form that is the same for every IR.
#pragma once

#include <functional>

#include "driver/show/analyses.hpp"
#include "ir/analysis/def_use.hpp"

namespace cminus::show {

/// One function, with the names that its dump has.
struct Code {
    FunctionId id;
    std::string name;
    Graph graph;
    std::vector<BlockId> order;
    IdVector<BlockId, std::string> labels;
    IdVector<ValueId, std::string> values;
    IdVector<BlockId, std::vector<std::string>> lines;  ///< In step with `def_uses`.
    DefUses def_uses;                                   ///< Empty once registers are allocated.

    /// In the order of the dump.
    Set labels_of(std::vector<BlockId> blocks) const;

    /// It has only the blocks' names so far.
    FunctionView start_view() const;

    /// The control-flow graph. `annotate` may add to each block's lines.
    Drawing draw(const std::function<void(BlockId, std::vector<std::string>&)>& annotate) const;

    IdVector<BlockId, std::size_t> place;  ///< In `order`.
};

class Subject {
public:
    Subject(const AnyIr& whole, const Options& asked);

    /// Counts about one for each name that will be written. Throws `TooLarge`.
    void spend(std::size_t work);
    void check_room_for(std::size_t work) const;

    /// Calls `visitor` on the module, if it is `tac` or `ssa`.
    template <class Visitor>
    void with_three_address_code(Visitor&& visitor) const {
        if (const auto* module = get_if<tac::Module>(&ir.module)) visitor(*module);
        if (const auto* module = get_if<ssa::Module>(&ir.module)) visitor(*module);
    }

    const AnyIr& ir;
    const Options& options;
    std::vector<Code> functions;  ///< Those that were asked for.

private:
    std::size_t spent_ = 0;
};

/// Such as `<=`.
std::string_view symbol_of(tac::Relation relation);

// The analyses.
View liveness(Subject& subject);
View reaching_definitions(Subject& subject);
View available_expressions(Subject& subject);
View very_busy_expressions(Subject& subject);
View dominators(Subject& subject);
View loops(Subject& subject);
View ranges(Subject& subject);
View aliases(Subject& subject);
View calls(Subject& subject);
View interference(Subject& subject);
View frames(Subject& subject);
View frequencies(Subject& subject);
View sizes(Subject& subject);
View machine(Subject& subject);

}  // namespace cminus::show

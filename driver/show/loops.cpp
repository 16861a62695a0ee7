// Natural loops. Induction variables are found in SSA form, with the loops in shape, so that is done to a copy.
#include <fmt/format.h>

#include "driver/show/subject.hpp"
#include "ir/analysis/induction.hpp"
#include "ir/tmir/target.hpp"
#include "passes/language/front_end.hpp"
#include "passes/table.hpp"

namespace cminus::show {
namespace {

/// Blocks and values keep their ids.
ssa::Module with_shaped_loops(AnyIr ir) {
    FrontEnd front_end({}, {});
    Remarks remarks(false);
    Budget budget;
    const Parameters parameters;
    Context context{front_end, remarks, parameters, budget, tmir::tiny_machine};
    for (const std::string_view name : {"to-ssa", "forward-copies", "shape-loops"}) {
        const Pass& pass = *find_pass(name);
        if (pass.input == ir.kind()) pass.run(ir, context);
    }
    return get<ssa::Module>(std::move(ir.module));
}

/// How one loop counts.
class Counting {
public:
    Counting(const ssa::Module& module, const Code& code, const ssa::LoopNest& nest, BlockId header)
        : module_(module),
          function_(module.functions[code.id]),
          code_(code),
          nest_(nest),
          loop_(nest.loops.loop_of(header)),
          induction_(function_, nest, loop_) {
        const std::vector<BlockId> blocks = nest.loops.blocks(loop_);
        const auto is_outside = [&](BlockId block) { return !nest.loops.contains(loop_, block); };
        for (const BlockId block : blocks) {
            if (std::ranges::none_of(nest.graph.successors(block), is_outside)) continue;
            ++exits_;
            if (test_ || !nest.runs_every_time(loop_, block) || nest.loops.loop_of(block) != loop_) continue;
            test_ = induction_.exit_test_in(function_, nest, loop_, block);
            tested_in_ = block;
        }
    }

    Cell test() const {
        if (!test_) return {};
        return fmt::format("{} {} {}", spell(test_->value), symbol_of(test_->relation), spell(test_->bound));
    }

    /// The runs of its body. A loop that is tested at its bottom runs once more than its test lets it go on.
    Cell trips() const {
        const std::optional<std::uint64_t> passed = test_ ? induction_.times_passed(function_, *test_) : std::nullopt;
        if (!passed || *passed >= INT64_MAX) return {};
        const Word count = static_cast<Word>(*passed) + (is_tested_at_bottom() ? 1 : 0);
        return exits_ == 1 ? Cell(count) : Cell(fmt::format("at most {}", count));
    }

    void list_variables(const std::string& loop, Table& table) const {
        std::set<ValueId> next_values;
        for (const ValueId value : induction_.variables()) {
            const ssa::Induction::Variable& variable = *induction_.find(value);
            const auto& [op, left, right] = variable.definition;
            const Cell constant_step = variable.step ? Cell(*variable.step) : Cell();
            if (variable.is_counter) {
                next_values.insert(variable.next);
                const Cell step =
                    variable.step ? constant_step : Cell((op == tac::Arithmetic::sub ? "-" : "") + spell(right));
                table.rows.push_back(
                    {loop, spell(value), std::string("basic"), "from " + spell(variable.initial), step});
            } else if (variable.step != 0 && !next_values.contains(value)) {
                const std::string formula =
                    fmt::format("{} {} {}", spell(left), "+-*"[static_cast<int>(op)], spell(right));
                table.rows.push_back({loop, spell(value), std::string("derived"), formula, constant_step});
            }
        }
    }

private:
    /// No work is left between the test and the next iteration.
    bool is_tested_at_bottom() const {
        const BlockId latch = nest_.latch(loop_);
        const bool latch_only_jumps =
            function_[latch].instructions.empty() && is<tac::Jump>(function_[latch].terminator);
        const bool leads_to_latch = std::ranges::count(nest_.graph.successors(tested_in_), latch) > 0;
        return tested_in_ == latch || (latch_only_jumps && leads_to_latch);
    }

    /// A value that the conversion to SSA made goes by the name of its variable.
    std::string spell(const tac::Operand& operand) const {
        if (const ValueId value = value_of(operand))
            return code_.values.contains(value) ? code_.values[value] : function_.values[value].name;
        if (const auto* global = get_if<GlobalId>(&operand)) return module_.globals[*global].name;
        if (const auto* slot = get_if<SlotId>(&operand)) return function_.slots[*slot].name;
        return constant_of(operand) ? std::to_string(*constant_of(operand)) : "a constant";
    }

    const ssa::Module& module_;
    const ssa::Function& function_;
    const Code& code_;
    const ssa::LoopNest& nest_;
    LoopId loop_;
    ssa::Induction induction_;
    std::optional<ssa::ExitTest> test_;
    BlockId tested_in_;
    int exits_ = 0;
};

Drawing draw_loops(const Code& code, const Loops& loops) {
    Drawing drawing = code.draw([&](BlockId block, std::vector<std::string>& lines) {
        if (!loops.loop_of(block)) return;
        const std::string& header = code.labels[loops[loops.loop_of(block)].header];
        lines.push_back(fmt::format("{}, depth {}", loops.is_header(block) ? "loop header" : "in loop " + header,
                                    loops.depth(block)));
    });
    for (Drawing::Edge& edge : drawing.edges) {
        const BlockId to = code.order[edge.to];
        const bool goes_back = loops.is_header(to) && loops.contains(loops.loop_of(to), code.order[edge.from]);
        if (goes_back) edge.label += edge.label.empty() ? "back edge" : ", back edge";
    }
    return drawing;
}

FunctionView view_of_loops(Subject& subject, const Code& code, const std::optional<ssa::Module>& shaped) {
    const Loops loops(code.graph, Dominators(code.graph));
    std::optional<ssa::LoopNest> nest;
    if (shaped) nest.emplace(shaped->functions[code.id]);

    Table table{"loops", {"header", "depth", "inside", "latches", "while", "trips", "blocks"}};
    Table variables{"induction_variables", {"loop", "name", "kind", "value", "step"}};
    for (const BlockId header : code.order) {
        if (!loops.is_header(header)) continue;
        const Loop& loop = loops[loops.loop_of(header)];
        const std::vector<BlockId> blocks = loops.blocks(loops.loop_of(header));
        subject.spend(blocks.size());
        std::optional<Counting> counting;
        if (nest && !loop.too_tall()) counting.emplace(*shaped, code, *nest, header);
        if (counting) counting->list_variables(code.labels[header], variables);
        table.rows.push_back({code.labels[header], Word{loop.depth},
                              loop.parent ? Cell(code.labels[loops[loop.parent].header]) : Cell(),
                              code.labels_of(loop.latches), counting ? counting->test() : Cell(),
                              counting ? counting->trips() : Cell(), code.labels_of(blocks)});
    }

    FunctionView view = code.start_view();
    view.tables = {std::move(table), std::move(variables)};
    if (subject.options.drawn) view.drawing = draw_loops(code, loops);
    return view;
}

}  // namespace

View loops(Subject& subject) {
    std::optional<ssa::Module> shaped;
    if (subject.ir.kind() != IrKind::mir) shaped = with_shaped_loops(subject.ir);
    View view;
    for (const Code& code : subject.functions) view.functions.push_back(view_of_loops(subject, code, shaped));
    return view;
}

}  // namespace cminus::show

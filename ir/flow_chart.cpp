#include "ir/flow_chart.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ranges>
#include <set>

#include "ir/mir/liveness.hpp"
#include "ir/mir/print.hpp"
#include "ir/three_address/print.hpp"

namespace cminus {
namespace {

template <class Function, class LinesOf>
FlowChart chart_of(const Function& function, LinesOf lines_of) {
    IdVector<BlockId, std::size_t> box_of(function.blocks.size());
    for (std::size_t i = 0; i < function.order.size(); ++i) box_of[function.order[i]] = i;
    FlowChart chart{function.name};
    for (const BlockId block : function.order) {
        FlowChart::Box& box = chart.boxes.emplace_back(FlowChart::Box{lines_of(block)});
        for_each_successor(function[block].terminator, [&](BlockId next) { box.successors.push_back(box_of[next]); });
    }
    return chart;
}

template <class BlockType>
std::vector<FlowChart> charts_of(const tac::ModuleOf<BlockType>& module) {
    std::vector<Listing> blocks = print_blocks(module);
    auto next = blocks.begin();
    std::vector<FlowChart> charts;
    for (const auto& function : module.functions) {
        charts.push_back(chart_of(function, [&](BlockId) { return std::move((next++)->lines); }));
    }
    return charts;
}

/// Lists a `mir` block from its end, where liveness is known, back to its label. Once frames are placed, values are
/// only names, and nothing is shown.
template <class Module>
class LiveLister {
public:
    LiveLister(const Module& module, const typename Module::Function& function)
        : function_(function), printer_(module, function) {
        if (Module::stage != mir::Stage::framed) live_sets_.emplace(mir::live_values(function, Graph(function)));
    }

    std::vector<Listing::Line> operator()(BlockId id) {
        const auto& block = function_[id];
        lines_.clear();
        live_.clear();
        for_each_successor(block.terminator, [&](BlockId next) {
            if (!live_sets_) return;
            for (const ValueId value : live_sets_->live_in(next)) live_.insert(value);
        });
        step_back(block.terminator);
        for (const auto& each : std::views::reverse(block.instructions)) step_back(each);
        add(printer_.label(id) + ':', 0);
        return {lines_.rbegin(), lines_.rend()};
    }

private:
    template <class Instruction>
    void step_back(const Instruction& instruction) {
        add(printer_.instruction(instruction), instruction.position.line);
        if (!live_sets_) return;
        if (const mir::Register* result = result_of(instruction)) live_.erase(result->value);
        mir::for_each_use(instruction, [&](mir::Register use) {
            if (use.value && !function_.is_constant(use.value)) live_.insert(use.value);
        });
    }

    void add(std::string text, std::uint32_t source_line) {
        constexpr std::size_t most_shown = 12, live_column = 28;
        std::vector<std::string> names;
        for (auto each = live_.begin(); each != live_.end() && names.size() < most_shown; ++each) {
            names.push_back(printer_.value(*each));
        }
        if (live_.size() > most_shown) names.push_back(fmt::format("and {} more", live_.size() - most_shown));
        if (!names.empty()) text = fmt::format("{:{}} ; live: {}", text, live_column, fmt::join(names, " "));
        lines_.push_back({std::move(text), source_line});
    }

    const typename Module::Function& function_;
    mir::Printer printer_;
    std::optional<LiveSets> live_sets_;
    std::set<ValueId> live_;
    std::vector<Listing::Line> lines_;
};

std::vector<FlowChart> charts_of(const mir::AnyModule auto& module) {
    std::vector<FlowChart> charts;
    for (const auto& function : module.functions) charts.push_back(chart_of(function, LiveLister(module, function)));
    return charts;
}

}  // namespace

std::vector<FlowChart> flow_charts(const AnyIr& ir, std::string_view function) {
    const auto in_other_function = [&](const auto& part) { return !function.empty() && part.function != function; };
    std::vector<FlowChart> charts = match(
        ir.module,
        [](const OneOf<tac::Module, ssa::Module, mir::Selected, mir::LaidOut, mir::Allocated, mir::Framed> auto&
               module) { return charts_of(module); },
        [](const hosted::Module& module) { return charts_of(module.program().code); },
        [&](const auto&) {
            Listing listing = print(ir);
            std::erase_if(listing.lines, in_other_function);
            return std::vector{FlowChart{std::string(function), {{std::move(listing.lines)}}}};
        });
    std::erase_if(charts, in_other_function);
    return charts;
}

}  // namespace cminus

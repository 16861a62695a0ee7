// A page of a large program stays small because nothing is stored twice: each distinct line of text is kept once and
// then known by its number, each stage is only its diff from the one before, and an unchanged graph is shared.
#include "driver/report/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "driver/report/meter.hpp"
#include "driver/report/page.hpp"
#include "driver/report/problems.hpp"
#include "driver/report/stage_analyses.hpp"
#include "driver/report/stage_graphs.hpp"
#include "support/diff.hpp"
#include "support/options.hpp"
#include "support/text.hpp"
#include "support/words.hpp"

namespace cminus {
namespace {

/// Inside a script element, `</script>` and `<!--` mean something even in a string.
std::string for_script_element(std::string_view json) {
    std::string safe;
    for (const char c : json) {
        if (c == '<') {
            safe += "\\u003c";
        } else {
            safe += c;
        }
    }
    return safe;
}

PageData cost_data(const std::optional<ProgramCost>& cost) {
    return cost ? PageData{{"steps", cost->steps}, {"size", cost->size}} : PageData();
}

}  // namespace

class PipelineReport::Recorder {
public:
    Recorder(const ReportRequest& asked, const Compilation& compilation, const Pipeline& pipeline,
             const std::optional<std::string>& input)
        : asked_(asked), compilation_(compilation), input_(input), target_(target_of(pipeline)) {
        if (input && can_execute(pipeline.back().output, target_of(pipeline)))
            meter_.emplace(pipeline, asked.run_options, *input);
        keep_if_runnable(compilation.ir);
        for (const Step& step : pipeline) {
            if (std::ranges::count(asked.only_around, step.label()) == 0) continue;
            sketched_.insert(&step);
            if (&step != pipeline.data()) sketched_.insert(&step - 1);
        }
        add_stage({{"name", "input"}, {"summary", ""}, {"milliseconds", 0}, {"remarks", PageData::array()}},
                  current_rows());
    }

    void after(const PassResult& result) {
        const Step& step = result.step;
        const bool changed = result.changed == Changed::yes;
        const bool needs_printing = asked_.only_around.empty() ? changed : sketched_.contains(&step);
        add_stage({{"name", step.label()},
                   {"summary", step.pass ? step.pass->summary : "a pass in another program"},
                   {"milliseconds", std::chrono::duration<double, std::milli>(result.time).count()},
                   {"remarks", remarks_data(result.remarks)}},
                  needs_printing ? current_rows() : rows_);
        keep_if_runnable(result.ir);
        runnable_ = runnable_ || step.name == pass_before_sanitizing || step.output >= IrKind::tac;
        if (meter_ && runnable_ && compilation_.succeeded() && changed) {
            stages_.back()["cost"] = cost_data(meter_->after(step, compilation_));
        }
    }

    std::string finish(const FunctionFates& fates, const std::string& failure) {
        const bool compiled = compilation_.succeeded() && failure.empty();
        if (compiled) check_function_name(asked_.function, functions_seen_, fates);
        std::vector<std::string> command = asked_.command;
        command.front() = "cminus";
        PageData data{
            {"command", join_words(command)}, {"version", version()}, {"file", compilation_.front_end.source.name}};
        data["source"] = source_data();
        data["problems"] = problems_data(failure);
        data["fates"] = fates_data(fates);
        const auto* program = get_if<tm::Program>(&compilation_.ir.module);
        data["size"] = program && compiled ? PageData(program->code.size()) : PageData();
        data["run"] = meter_ && compiled ? run_data() : PageData();
        data["graphs"] = graphs_.laid_out();
        data["analyses"] = StageAnalyses::catalogue();
        data["stages"] = std::move(stages_);
        data["texts"] = texts_.all();
        return as_json_text(data);
    }

private:
    using Row = PageTexts::Row;

    void keep_if_runnable(const AnyIr& ir) {
        if (input_ && !meter_ && ir.kind() == IrKind::tac) last_runnable_ = ir;
    }

    /// None for a real machine's code that was read from a file, which has no interpreter.
    std::optional<Problem> fault_of_run() const {
        const AnyIr& ir = last_runnable_ ? *last_runnable_ : compilation_.ir;
        return can_execute(ir.kind(), target_) ? problem_of_running(ir, asked_, *input_) : std::nullopt;
    }

    std::vector<Row> current_rows() {
        const std::string& only = asked_.function;
        const Listing listing = print(compilation_.ir);
        functions_seen_.merge(function_names(listing));
        std::vector<Row> rows;
        for (const Listing::Line& line : listing.lines) {
            if (only.empty() || line.function == only) rows.push_back(texts_.row_of(line));
        }
        return rows;
    }

    void add_stage(PageData stage, std::vector<Row> rows) {
        const AnyIr& ir = compilation_.ir;
        const bool comparable = !stages_.empty() && look_alike(kind_, ir.kind());
        if (!comparable) rows_.clear();
        const bool changed = !comparable || rows != rows_;
        kind_ = ir.kind();
        stage["ir"] = name_of(kind_);
        stage["type"] = ir.type();
        stage["comparable"] = comparable;
        stage["changed"] = changed;
        if (changed) {
            add_edits(stage, rows);
        } else {
            stage["edits"] = {{rows.size(), 0, 0}};
            stage["added"] = PageData::array();
        }
        if (changed && asked_.with_details) {
            stage["graphs"] = graphs_.of(ir);
            stage["analyses"] = analyses_.of(ir, target_, rows.size());
        }
        stages_.push_back(std::move(stage));
        rows_ = std::move(rows);
    }

    /// `edits` has runs of three counts: lines kept, removed and added. `added` has the rows of the last.
    void add_edits(PageData& stage, const std::vector<Row>& rows) const {
        const auto as_bytes = [](const std::vector<Row>& side) {
            std::vector<std::string_view> views;
            views.reserve(side.size());
            for (const Row& row : side) views.emplace_back(reinterpret_cast<const char*>(row.data()), sizeof row);
            return views;
        };
        std::vector<std::array<std::size_t, 3>> edits;
        std::vector<std::uint32_t> added;
        Edit last = Edit::add;
        for (const DiffLine& line : diff_lines(as_bytes(rows_), as_bytes(rows))) {
            if (edits.empty() || line.edit < last) edits.emplace_back();
            ++edits.back()[static_cast<std::size_t>(line.edit)];
            last = line.edit;
            if (line.edit == Edit::add) added.insert(added.end(), rows[line.after].begin(), rows[line.after].end());
        }
        stage["edits"] = edits;
        stage["added"] = added;
    }

    static PageData remarks_data(const std::vector<Remark>& remarks) {
        PageData list = PageData::array();
        for (const Remark& remark : remarks) {
            list.push_back({{"done", remark.done}, {"line", remark.position.line}, {"message", remark.message}});
        }
        return list;
    }

    PageData problems_data(const std::string& failure) const {
        std::vector<Problem> problems = problems_of_compiling(compilation_.front_end.diagnostics);
        if (!failure.empty()) {
            problems.push_back({"error", {}, failure.substr(0, failure.find('\n'))});
        } else if (input_ && compilation_.succeeded()) {
            if (const std::optional<Problem> fault = fault_of_run()) problems.push_back(*fault);
        }
        PageData list = PageData::array();
        for (const auto& [kind, position, message] : problems)
            list.push_back(
                {{"kind", kind}, {"line", position.line}, {"column", position.column}, {"message", message}});
        return list;
    }

    static PageData fates_data(const FunctionFates& fates) {
        PageData list = PageData::array();
        for (const auto& [function, fate] : fates.all()) {
            if (fate.removed_by.empty()) continue;
            list.push_back({{"owner", function}, {"inlinedBy", fate.inlined_by}, {"removedBy", fate.removed_by}});
        }
        return list;
    }

    /// A dump's positions are in a file that is not at hand, so it has no source to show, unless it could not be read.
    PageData source_data() const {
        PageData lines = PageData::array();
        if (!compilation_.front_end.language && kind_ != IrKind::source) return lines;
        for (const std::string_view line : split_lines(compilation_.front_end.source.text))
            lines.push_back(shortened(line));
        return lines;
    }

    PageData run_data() {
        std::vector<std::uint64_t> by_address;
        std::map<std::uint32_t, std::uint64_t> by_line;
        if (const auto* program = get_if<tm::Program>(&compilation_.ir.module)) {
            by_address = meter_->counts(*program);
            for (std::size_t i = 0; i < program->code.size(); ++i)
                by_line[program->annotations[i].source_line] += by_address[i];
        }
        PageData choices = PageData::array();
        for (const auto& [step, cost] : meter_->choices(compilation_.front_end)) {
            choices.push_back({{"name", step->label()}, {"cost", cost_data(cost)}});
        }
        return {{"choices", choices},
                {"baseline", cost_data(meter_->baseline(compilation_.front_end))},
                {"byAddress", by_address},
                {"byLine", by_line}};
    }

    const ReportRequest asked_;
    const Compilation& compilation_;
    std::optional<std::string> input_;
    std::optional<CostMeter> meter_;
    std::set<const Step*> sketched_;
    bool runnable_ = false;
    std::optional<AnyIr> last_runnable_;  ///< On a target whose own code only the system can run.
    std::set<std::string> functions_seen_;

    PageTexts texts_;
    PageData stages_ = PageData::array();
    StageGraphs graphs_{asked_.function, texts_};
    StageAnalyses analyses_{asked_.function, texts_};
    const Target& target_;

    // Of the latest stage.
    IrKind kind_ = IrKind::source;
    std::vector<Row> rows_;
};

PipelineReport::PipelineReport(const ReportRequest& asked, const Compilation& compilation, const Pipeline& pipeline,
                               const std::optional<std::string>& input)
    : recorder_(std::make_unique<Recorder>(asked, compilation, pipeline, input)) {}

PipelineReport::~PipelineReport() = default;

void PipelineReport::after(const PassResult& result) { recorder_->after(result); }

std::string PipelineReport::finish(const FunctionFates& fates, const std::string& failure) {
    return recorder_->finish(fates, failure);
}

std::string as_page(const std::vector<std::string>& reports) {
    constexpr std::string_view hole = "@DATA@";
    std::string page(report_page());
    return page.replace(page.find(hole), hole.size(), for_script_element(fmt::format("[{}]", fmt::join(reports, ","))));
}

}  // namespace cminus

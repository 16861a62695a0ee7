#include "driver/report/meter.hpp"

#include "tm/run.hpp"

namespace cminus {

CostMeter::CostMeter(const Pipeline& pipeline, tm::RunOptions options, std::string input)
    : pipeline_(pipeline), options_(std::move(options)), input_(std::move(input)) {
    Pipeline choices = pipeline;
    std::erase_if(choices, [](const Step& step) { return !step.pass || !step.pass->runs_once(); });
    for (const Step& step : make_pipeline(to_string(choices))) essential_.insert(step.pass);
}

std::optional<ProgramCost> CostMeter::after(const Step& step, const Compilation& compilation) {
    Pipeline rest;
    if (step.output == IrKind::ssa) rest.push_back(make_pipeline("", "", IrKind::ssa).front());
    for (const Step& later : std::span(&step + 1, pipeline_.data() + pipeline_.size())) {
        if (essential_.contains(later.pass)) rest.push_back(later);
        if (later.is_outside_allocator()) rest.push_back(read_steps("allocate-locally", {}, *later.target).front());
    }
    Compilation copy = compilation;
    run_passes(copy, rest, {});
    return measure(copy);
}

std::optional<ProgramCost> CostMeter::baseline(const FrontEnd& front_end) {
    return measure(compile(front_end.source, make_pipeline("O0"), {front_end.options}));
}

std::vector<CostMeter::Choice> CostMeter::choices(const FrontEnd& front_end) {
    std::vector<Choice> choices;
    Pipeline chosen;
    for (const Step& step : pipeline_) {
        if (step.output != IrKind::mir || !essential_.contains(step.pass)) continue;
        chosen.push_back(step);
        const Pipeline so_far = make_pipeline(to_string(chosen) + ",resolve-labels:fit=0");
        choices.push_back({&step, measure(compile(front_end.source, so_far, {front_end.options}))});
    }
    return choices;
}

std::optional<ProgramCost> CostMeter::measure(const Compilation& finished) {
    if (!finished.succeeded()) return std::nullopt;
    const tm::Program& program = finished.program();
    if (program.code == last_code_) return last_cost_;
    tm::RunOptions options = options_;
    options.code_words = 0;  // Only the final code has to fit.
    runtime::Host host(options, input_);
    const runtime::Outcome outcome = tm::run(program, host, options);
    last_cost_ = outcome.is_cut_short() ? std::nullopt : std::optional(ProgramCost{outcome.steps, program.code.size()});
    last_code_ = program.code;
    return last_cost_;
}

std::vector<std::uint64_t> CostMeter::counts(const tm::Program& program) const {
    runtime::Host host(options_, input_);
    return tm::count_executions(program, host, options_);
}

}  // namespace cminus

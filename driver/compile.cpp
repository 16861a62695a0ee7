#include "driver/compile.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "driver/fitting.hpp"
#include "driver/large_stack.hpp"
#include "ir/json/json.hpp"
#include "ir/three_address/parse.hpp"
#include "support/diff.hpp"
#include "support/options.hpp"

#include <new>
#include <optional>

namespace cminus {
namespace {

void refuse_program(Diagnostics& diagnostics, const Refusal& refusal) {
    diagnostics.error(refusal.position, refusal.message);
    diagnostics.halt();
}

Changed run_step(Compilation& compilation, const Step& step, Remarks& remarks, const CompileOptions& options) {
    if (!step.pass && !options.run_external) throw UsageError("an 'exec:' pass cannot run here");
    if (!step.pass) return options.run_external(step, compilation.ir, remarks);
    Context context{compilation.front_end, remarks,        step.parameters,  compilation.budget,
                    *step.target,          options.output, options.profiling};
    try {
        return step.pass->run(compilation.ir, context);
    } catch (const Refusal& refusal) {
        refuse_program(compilation.front_end.diagnostics, refusal);
        return Changed::no;
    } catch (const std::bad_alloc&) {
        throw;  // No fault of the pass.
    } catch (const std::exception& error) {
        throw PassFailure(step, fmt::format("failed: {}", error.what()));
    }
}

void verify_after(const Step& step, const AnyIr& ir) {
    const std::vector<std::string> problems = verify(ir);
    if (problems.empty()) return;
    throw PassFailure(step, fmt::format("left invalid {}:\n  {}", name_of(ir.kind()), fmt::join(problems, "\n  ")));
}

/// Observers skip a pass that says that it changed nothing, so that must be true of all that a dump shows.
void verify_unchanged(const Step& step, const AnyIr& before, const AnyIr& after) {
    const auto* ssa_before = get_if<ssa::Module>(&before.module);
    if (ssa_before && *ssa_before == get<ssa::Module>(after.module)) return;  // Far quicker than printing.
    const std::string old_text = to_text(print(before)), new_text = to_text(print(after));
    if (old_text == new_text) return;
    throw PassFailure(
        step, "says that it changed nothing, but it did:\n" + unified_diff(old_text, new_text, {"before", "after"}));
}

}  // namespace

Compilation start_compilation(Source source, const LanguageOptions& options) {
    Compilation compilation{FrontEnd(std::move(source), options)};
    const Source& input = compilation.front_end.source;
    const auto start_at = [&](auto&& module) { compilation.ir.module = std::forward<decltype(module)>(module); };
    try {
        if (json::looks_like_json(input.text)) {
            visit(start_at, json::read(input.text));
        } else if (input.name.ends_with(".tac") || tac::looks_like_tac(input.text)) {
            visit(start_at, tac::parse(input.text));
        } else {
            start_at(input);
        }
    } catch (const Refusal& refusal) {
        refuse_program(compilation.front_end.diagnostics, refusal);
    }
    return compilation;
}

void run_passes(Compilation& compilation, std::span<const Step> steps, const CompileOptions& options) {
    using Clock = std::chrono::steady_clock;
    const Diagnostics& diagnostics = compilation.front_end.diagnostics;
    on_large_stack([&] {
        for (const Step& step : steps) {
            if (diagnostics.halted()) return;
            if (options.announce) options.announce(step);
            if (options.before) options.before(step, compilation.ir);
            std::optional<AnyIr> before;
            if (options.verify_each && step.input == step.output) before = compilation.ir;
            Remarks remarks(options.remarks, options.phases);
            const Clock::time_point start = Clock::now();
            const Changed changed = run_step(compilation, step, remarks, options);
            const Seconds time = Clock::now() - start;
            if (diagnostics.halted()) return;
            if (options.verify_each && !diagnostics.has_errors()) verify_after(step, compilation.ir);
            if (before && changed == Changed::no) verify_unchanged(step, *before, compilation.ir);
            if (step.output == IrKind::tm && !compilation.verdict.empty()) remarks.missed({}, compilation.verdict);
            if (options.after)
                options.after(
                    {step, compilation.ir, changed, remarks.all(), time, remarks.phases(), remarks.counters()});
        }
    });
}

Compilation compile(Source source, const Pipeline& pipeline, const CompileOptions& options) {
    Compilation compilation = start_compilation(std::move(source), options.language);
    const IrKind start = compilation.ir.kind();
    const bool starts_here = pipeline.empty() || start == pipeline.front().input;
    Plan plan =
        make_plan(compilation,
                  starts_here ? pipeline : make_pipeline(to_string(pipeline), "", start, target_of(pipeline)), options);
    follow_plan(plan, plan.steps, compilation, options);
    return compilation;
}

}  // namespace cminus

#include "driver/compile.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "driver/fitting.hpp"
#include "driver/large_stack.hpp"
#include "driver/read_ir.hpp"
#include "driver/some_functions.hpp"
#include "support/diff.hpp"
#include "support/options.hpp"
#include "support/text.hpp"

#include <new>
#include <optional>

namespace cminus {
namespace {

constexpr std::string_view the_input = "the input";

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

void note_progress(Compilation& compilation, const Step& step, std::string_view type_before, Changed changed) {
    AnyIr& ir = compilation.ir;
    if (ir.type() != type_before) {
        ir.after.clear();
    } else if (step.runs_once() && ir.kind() == IrKind::mir) {
        ir.after = step.name;
    }
    if (!step.pass && ir.kind() == IrKind::mir && changed == Changed::yes)
        compilation.author = "pass '" + step.label() + "'";
}

void take_step(Compilation& compilation, const Step& step, const CompileOptions& options) {
    using Clock = std::chrono::steady_clock;
    const Diagnostics& diagnostics = compilation.front_end.diagnostics;
    AnyIr& ir = compilation.ir;
    if (options.announce) options.announce(step);
    if (options.before) options.before(step, ir);
    const std::string_view type_before = ir.type();
    const bool is_partial = !step.last_function.empty();
    const bool may_change = !step.pass || !step.pass->only_inspects;
    std::optional<AnyIr> before;
    if (is_partial || (options.verify_each && may_change && step.input == step.output)) before = ir;

    Remarks remarks(options.remarks, options.phases);
    const Clock::time_point start = Clock::now();
    const Changed changed = run_step(compilation, step, remarks, options);
    const Seconds time = Clock::now() - start;
    if (diagnostics.halted()) return;
    if (is_partial && !restore_functions_after(step.last_function, *before, ir))
        throw UsageError(
            fmt::format("'{}' cannot stop after a function '{}'", step.label(), printable(step.last_function)));
    note_progress(compilation, step, type_before, changed);

    const bool is_trusted = !options.verify_each && !is_partial && compilation.author.empty();
    // What is shown to be unchanged is still valid, unless a required pass has raised what is asked of it.
    const bool is_as_it_was = before && changed == Changed::no;
    const bool is_still_valid = is_as_it_was && !step.runs_once();
    if (!is_trusted && !is_still_valid && !diagnostics.has_errors()) verify_after(step, ir);
    if (is_as_it_was) verify_unchanged(step, *before, ir);
    if (step.output == IrKind::tm && !compilation.verdict.empty()) remarks.missed({}, compilation.verdict);
    if (options.after) options.after({step, ir, changed, remarks.all(), time, remarks.phases(), remarks.counters()});
}

}  // namespace

Compilation start_compilation(Source source, const LanguageOptions& options) {
    Compilation compilation{FrontEnd(std::move(source), options)};
    const Source& input = compilation.front_end.source;
    try {
        std::optional<AnyIr> dump = read_ir(input);
        compilation.ir = dump ? std::move(*dump) : AnyIr{input};
        if (compilation.ir.kind() == IrKind::mir) compilation.author = the_input;
    } catch (const Refusal& refusal) {
        refuse_program(compilation.front_end.diagnostics, refusal);
    }
    return compilation;
}

void run_passes(Compilation& compilation, std::span<const Step> steps, const CompileOptions& options) {
    on_large_stack([&] {
        for (const Step& step : steps) {
            if (compilation.front_end.diagnostics.halted()) return;
            try {
                take_step(compilation, step, options);
            } catch (const PassFailure& failure) {
                if (failure.external || compilation.author.empty()) throw;
                if (compilation.author != the_input) throw PassFailure(compilation.author, failure);
                refuse_program(compilation.front_end.diagnostics,
                               {{}, PassFailure(compilation.author, failure).what()});
            }
        }
    });
}

Compilation compile(Source source, const Pipeline& pipeline, const CompileOptions& options) {
    Compilation compilation = start_compilation(std::move(source), options.language);
    Pipeline steps = pipeline;
    if (!steps.empty() && steps.front().input != compilation.ir.kind()) {
        const Target& target = compilation.ir.target() ? *compilation.ir.target() : target_of(pipeline);
        steps = make_pipeline(to_string(pipeline), "", start_of(compilation.ir), target);
    }
    Plan plan = make_plan(compilation, std::move(steps), options);
    follow_plan(plan, plan.steps, compilation, options);
    return compilation;
}

}  // namespace cminus

#include "driver/outside_passes.hpp"

#include <fmt/format.h>

#include <set>

#include "driver/read_ir.hpp"
#include "ir/mir/calls.hpp"
#include "passes/edit/allocation.hpp"
#include "support/options.hpp"

namespace cminus {
namespace {

/// As far as the first run of each program that has not yet told its needs.
std::span<const Step> steps_to_rehearse(std::span<const Step> steps) {
    std::set<std::string_view> programs;
    std::size_t count = 0;
    for (std::size_t i = 0; i < steps.size(); ++i) {
        const bool is_new = !steps[i].pass && !steps[i].has_prerequisites && !programs.contains(steps[i].name);
        if (!is_new) continue;
        programs.insert(steps[i].name);
        count = i + 1;
    }
    return steps.first(count);
}

/// The step is read again after what it needs, since that may have changed the form that it takes.
void append_with_needs(Pipeline& steps, const Step& step, const std::vector<std::string>& needs, Start start) {
    const auto append = [&](std::string_view list) {
        for (Step& more : read_steps(list, steps.empty() ? start : start_after(steps.back()), *step.target)) {
            const bool is_done =
                more.runs_once() && (more.rank <= start.rank || std::ranges::count(steps, more.name, &Step::name) > 0);
            more.groups = step.groups;
            if (!is_done) steps.push_back(std::move(more));
        }
    };
    for (const std::string& need : needs) {
        if (need.find("exec") != std::string::npos) throw UsageError("only the compiler's own passes can be needed");
        append(need);
    }
    append(step.name);
    steps.back().has_prerequisites = true;
}

Pipeline with_needs(const Pipeline& pipeline, const PrerequisitesWanted& wanted, Start start) try {
    Pipeline steps;
    for (const Step& step : pipeline) {
        if (step.name == wanted.name) {
            append_with_needs(steps, step, wanted.passes, start);
        } else {
            steps.push_back(step);
        }
    }
    return mend(std::move(steps), start.kind);
} catch (const UsageError& error) {
    throw UsageError(fmt::format("pass '{}' cannot have what it needs: {}", wanted.name, error.what()));
}

}  // namespace

Pipeline with_outside_prerequisites(const Compilation& start, Pipeline pipeline, const CompileOptions& options) {
    CompileOptions unwatched = options;
    unwatched.before = nullptr;
    unwatched.after = nullptr;
    while (!steps_to_rehearse(pipeline).empty()) {
        try {
            Compilation rehearsal = start;
            run_passes(rehearsal, steps_to_rehearse(pipeline), unwatched);
            break;
        } catch (const PrerequisitesWanted& wanted) {
            pipeline = with_needs(pipeline, wanted, start_of(start.ir));
        } catch (const PassFailure&) {
            break;  // It will fail again in front of the observers.
        }
    }
    return pipeline;
}

AnyIr precoloured(const AnyIr& laid_out) {
    using namespace mir;
    Allocated module = begin_allocation(get<LaidOut>(laid_out.module));
    for (Allocated::Function& function : module.functions) use_standard_convention(module, function);
    for (Allocated::Function& function : module.functions) {
        const auto place = [&](auto& instruction) {
            for_each_fixed_use(module, function, instruction, [](Register& used, int number) { used.number = number; });
            Call* call = as<Call>(instruction);
            if (call && call->result) call->result.number = result_register(module, function, call->result.value);
        };
        for (const BlockId block : function.order) for_each_instruction(function[block], place);
    }
    return {std::move(module)};
}

}  // namespace cminus

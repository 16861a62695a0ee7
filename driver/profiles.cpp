#include "driver/profiles.hpp"

#include <algorithm>

#include "ir/three_address/interpret.hpp"
#include "support/options.hpp"

namespace cminus {
namespace {

/// The first step after the front end.
Pipeline::const_iterator start_of_tac(const Pipeline& pipeline) {
    const auto found = std::ranges::find_if(pipeline, [](const Step& step) { return step.input >= IrKind::tac; });
    if (found != pipeline.end() && found->input == IrKind::tac) return found;
    throw UsageError("a profile is of a source program or of 'tac', and this input has come further");
}

void add_step(Pipeline& pipeline, std::string_view name) {
    if (std::ranges::count(pipeline, name, &Step::name) > 0) return;
    const Pipeline alone = make_pipeline(name, "", IrKind::tac, target_of(pipeline));
    pipeline.insert(start_of_tac(pipeline), alone.front());
}

tac::Module lower_to_tac(const Source& source, const LanguageOptions& language) {
    Compilation compilation = start_compilation(source, language);
    const Pipeline pipeline = make_pipeline("O0", "", compilation.ir.kind());
    run_passes(compilation, {pipeline.begin(), start_of_tac(pipeline)}, {});
    return get<tac::Module>(std::move(compilation.ir.module));
}

}  // namespace

void add_profile_steps(Pipeline& pipeline, const Profiling* profiling) {
    if (!profiling) return;
    // The later one goes in front, so that a profile meets the code without the counting.
    if (!profiling->path_to_write.empty()) add_step(pipeline, "count-branches");
    if (!profiling->to_use.empty()) add_step(pipeline, "apply-profile");
}

CountedRun run_and_count(const Source& source, const LanguageOptions& language, runtime::Host& host,
                         const runtime::RunOptions& options) {
    const tac::Module module = lower_to_tac(source, language);
    tac::Tally tally;
    CountedRun run{tac::interpret(module, host, options, &tally), profile::profile_of(module, source.text)};
    for (const FunctionId id : module.functions.ids()) {
        profile::Function& counted = run.profile.functions[id.index];
        counted.calls = tally[id].calls;
        const std::vector<BlockId> blocks = profile::branching_blocks(module.functions[id]);
        for (std::size_t i = 0; i < blocks.size(); ++i) counted.branches[i].counts = tally[id].branches[blocks[i]];
    }
    return run;
}

}  // namespace cminus

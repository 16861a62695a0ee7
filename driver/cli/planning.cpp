#include "driver/cli/planning.hpp"

#include "driver/cli/crash.hpp"
#include "driver/cli/exec_pass.hpp"
#include "driver/retired_passes.hpp"

namespace cminus {
namespace {

Room room_for(const tm::RunOptions& options) {
    // The depth of a recursion is worked out call by call, which a large memory would make slow.
    constexpr Word most_data_words = 1 << 16;
    Room room;
    if (options.code_words != 0) room.code_words = options.code_words;
    if (options.data_words != 0) room.data_words = std::min(options.data_words, most_data_words);
    return room;
}

OutputOptions output_options(const Invocation& asked) {
    const bool is_whole = asked.product == Product::program;
    const bool links = is_whole && (asked.run || asked.output) && asked.stop_after.empty();
    return {is_whole, asked.exports, !links || !asked.run_options.libraries.empty(), asked.for_debugger};
}

}  // namespace

bool only_shows(const Invocation& asked) {
    return !asked.shown.empty() && !asked.run && !asked.output && !asked.report && !asked.dumps.any() &&
           !asked.logs.any();
}

Pipeline pipeline_for(const Invocation& asked, Start start) {
    Pipeline pipeline = make_pipeline(asked.passes, asked.disabled, start, *asked.target);
    for (const std::string& named : {asked.dumps.before, asked.dumps.after, asked.logs.remarks, asked.stop_after})
        recall_retired_passes(named, pipeline, start);
    if (!asked.allocator.empty()) choose_allocator(pipeline, asked.allocator);
    for (const PipelineEdit& edit : asked.edits) apply_edit(edit, pipeline, start);
    // An exercise on `tac` may ask for fewer colours than the machine can do with.
    const bool is_exercise = only_shows(asked) && asked.shown == ",interference" && asked.registers > 0;
    if (asked.registers && !is_exercise) limit_registers(pipeline, *asked.registers);
    return pipeline;
}

CompileOptions compile_options(const Invocation& asked, const Profiling* profiling) {
    return {.room = room_for(asked.run_options),
            .output = output_options(asked),
            .profiling = profiling,
            .verify_each = asked.verify_each,
            .remarks = !asked.logs.remarks.empty() || asked.logs.stats || asked.report,
            .phases = asked.dumps.phases,
            .run_external = exec_runner(Seconds(asked.exec_seconds)),
            .announce = [](const Step& step) { blame_crashes_on(step.pass ? step.pass->name : "exec"); }};
}

}  // namespace cminus

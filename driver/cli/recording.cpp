#include "driver/cli/recording.hpp"

#include <algorithm>

#include "driver/cli/planning.hpp"
#include "driver/cli/profile_files.hpp"
#include "driver/profiles.hpp"
#include "driver/report/report.hpp"
#include "support/words.hpp"

namespace cminus {

Recording::Recording(Invocation asked, Source source)
    : start_(start_compilation(std::move(source), asked.language)), result_(start_), profiling_(read_profiles(asked)) {
    if (start_.ir.target()) adopt_target(asked, *start_.ir.target());
    options_ = compile_options(asked, profiling_.get());
    Pipeline pipeline = pipeline_for(asked, start_of(start_.ir));
    add_profile_steps(pipeline, profiling_.get());
    plan_ = make_plan(start_, std::move(pipeline), options_);
    options_.remarks = true;
}

std::string Recording::report(const ReportRequest& request, const std::optional<std::string>& input) {
    result_ = start_;
    FunctionFates fates;
    PipelineReport report(request, result_, plan_.steps, input);
    CompileOptions watched = options_;
    watched.after = [&](const PassResult& result) {
        fates.after(result);
        report.after(result);
    };
    try {
        if (result_.succeeded()) follow_plan(plan_, plan_.steps, result_, watched);
    } catch (const PassFailure& failure) {
        return report.finish(fates, failure.what());
    }
    return report.finish(fates);
}

Compilation Recording::after(std::size_t count) {
    Compilation compilation = start_;
    const std::span<const Step> steps = plan_.steps;
    if (compilation.succeeded()) follow_plan(plan_, steps.first(std::min(count, steps.size())), compilation, options_);
    return compilation;
}

std::string report_of_rival(const Invocation& asked, const Source& source, const std::optional<std::string>& input) {
    std::vector<std::string> added = split_words(asked.versus.value_or(""));
    std::vector<std::string> command = asked.command;
    for (const std::string& word : added) {
        // A level must replace a list of passes too, which `-O` does not.
        const bool is_level = word.starts_with("-O") && find_group(word.substr(1));
        command.insert(std::ranges::find(command, "--"), is_level ? "--passes=" + word.substr(1) : word);
    }
    Invocation rival = read_invocation(command);
    if (!rival.target) rival.target = asked.target;
    added.insert(added.begin(), "cminus");
    return Recording(rival, source).report({added, asked.dumps.function, rival.run_options}, input);
}

}  // namespace cminus

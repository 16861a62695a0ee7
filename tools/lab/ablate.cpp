#include "tools/lab/ablate.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "support/options.hpp"
#include "tools/common/test_options.hpp"
#include "tools/lab/passes.hpp"

namespace cminus::lab {
namespace {

/// `--disable` also drops what cannot run without the pass. It knows only our own passes, and comes before any edits.
Pipeline without_pass(const Pipeline& baseline, PassList passes, const std::string& name) {
    TestOptions options(baseline.options);
    const bool must_spell_out = is_external(name) || options.has({"--insert-*", "--set", "--allocator"});
    std::erase_if(passes, [&](const std::string& entry) { return is_external(name) && entry == name; });
    if (must_spell_out)
        options = without_choice_of_passes(options).without({"--allocator"}).with({passes_option(passes)});
    return {name, (is_external(name) ? options : options.with({"--disable=" + name})).words()};
}

/// A step that has only one pass cannot do without it.
bool is_possible(const Pipeline& pipeline) {
    try {
        return !passes_run_by(pipeline.options).empty();
    } catch (const UsageError&) {
        return false;
    }
}

}  // namespace

Experiment ablate(const Bench& bench, const Pipeline& baseline) {
    std::set<std::string> settled;
    for (const PassFacts& pass : list_passes(baseline.target())) {
        if (pass.required || pass.input != pass.output) settled.insert(pass.name);
    }
    std::vector<Pipeline> pipelines{baseline};
    const PassList passes = passes_run_by(baseline.options);
    for (const std::string& entry : passes) {
        if (settled.contains(pass_name(entry))) continue;
        settled.insert(pass_name(entry));
        Pipeline reduced = without_pass(baseline, passes, pass_name(entry));
        if (is_possible(reduced)) pipelines.push_back(std::move(reduced));
    }

    Experiment experiment = bench.compare(baseline.name + " without each pass", pipelines);
    experiment.view = Experiment::View::against_baseline;
    std::ranges::stable_sort(experiment.series.begin() + 1, experiment.series.end(), std::greater(),
                             [](const Series& series) {
                                 const Score mean = series.mean().value_or(Score{});
                                 return std::pair(mean.steps, mean.size);
                             });
    return experiment;
}

}  // namespace cminus::lab

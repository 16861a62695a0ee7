// cminus-fuzz: tests a compiler on random programs. docs/reference/fuzzing.md is its manual.
#include "driver/cli/invocation.hpp"
#include "support/files.hpp"
#include "support/options.hpp"
#include "tools/common/parallel.hpp"
#include "tools/fuzz/campaign.hpp"
#include "tools/fuzz/generator/features.hpp"

namespace cminus::fuzz {
namespace {

enum class Shown : std::uint8_t { source, c, input };

void show(const Campaign& campaign, Shown shown) {
    const Generated generated = generate(campaign.seed, campaign.options_for(campaign.seed));
    write_file("-", shown == Shown::source ? generated.source : shown == Shown::c ? generated.c : generated.inputs[0]);
}

int run(int argc, char** argv) {
    Campaign campaign;
    std::optional<Shown> shown;
    bool lists_features = false, wants_overflow = false;
    CommandLine line("cminus-fuzz", "[options]",
                     "Tests a compiler on random programs.\n"
                     "By default that is cminus: every level, random pass orders and every engine, in every language.");
    line.number("seed", campaign.seed, "the first program's seed; the others count up from it (default: 1)");
    line.number("count", campaign.count, "try N programs (default: 200)", 1);
    add_jobs_option(line, campaign.jobs);
    line.number("gcc-every", campaign.gcc_every, "compare one program in N with gcc too, or none for 0 (default: 10)");
    line.flag("one-pipeline", campaign.one_pipeline, "give each program one level or one random pipeline");
    line.flag("keep-going", campaign.keep_going, "go on after a failure");
    line.value("save", "DIR", campaign.folder, "save the programs that fail there (default: the current folder)");
    line.choice<Shown>("show", {"source", "c", "input"}, shown, "print the seed's program or input, and test nothing");
    const auto leave_out = [&](const std::string& list) {
        for (std::string& feature : parse_features(list)) campaign.without.push_back(std::move(feature));
    };
    line.value("without", "A,B", leave_out, "keep these features out of the programs, as in 'recursion,globals'");
    line.flag("list-features", lists_features, "name the features, or with --lang those of one language");
    campaign.add_options(line);
    std::vector<PipelineEdit> edits;
    add_edit_options(line, edits);
    line.flag("overflow", wants_overflow, "with --compiler, let integers overflow, though no course defines that");
    line.epilogue(
        "At the first failure it names the pass, saves the program, and exits with status 1.\n"
        "It carries on past the programs that a --compiler refuses, and groups the failures by cause.");
    const cminus::Operands operands = line.parse(argc, argv);
    if (!operands.files.empty() || !operands.arguments.empty()) {
        throw UsageError("it makes its own programs, so it takes no file");
    }
    campaign.edit_passes(edits);
    campaign.check();
    if (wants_overflow && !campaign.overflow) throw UsageError("--overflow and --no-overflow contradict each other");
    if (!campaign.compiler.empty() && !wants_overflow) campaign.overflow = false;

    if (lists_features) {
        write_file("-", list_features(campaign.language.language));
        return exit_status::success;
    }
    if (shown) {
        show(campaign, *shown);
        return exit_status::success;
    }
    if (campaign.gcc_every > 0 && campaign.compiler.empty() && !run_process({{"gcc", "--version"}}).succeeded()) {
        write_file("-", "gcc is not installed, so nothing is compared with it\n");
        campaign.gcc_every = 0;
    }
    return run_campaign(campaign) ? exit_status::success : exit_status::bad_input;
}

}  // namespace
}  // namespace cminus::fuzz

int main(int argc, char** argv) {
    return cminus::guarded_main("cminus-fuzz", [&] { return cminus::fuzz::run(argc, argv); });
}

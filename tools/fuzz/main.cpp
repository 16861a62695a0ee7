// cminus-fuzz: tests a compiler on random programs. docs/fuzzing.md is its manual.
#include <algorithm>
#include <thread>

#include "support/files.hpp"
#include "support/options.hpp"
#include "tools/fuzz/campaign.hpp"

namespace cminus::fuzz {
namespace {

enum class Shown : std::uint8_t { source, c, input };

void show(const Campaign& campaign, Shown shown) {
    const Generated generated = generate(campaign.seed, campaign.options_for(campaign.seed));
    write_file("-", shown == Shown::source ? generated.source : shown == Shown::c ? generated.c : generated.inputs[0]);
}

int run(int argc, char** argv) {
    Campaign campaign;
    campaign.jobs = std::max(std::thread::hardware_concurrency(), 1U);
    std::optional<Shown> shown;
    std::string folder;
    CommandLine line(
        "cminus-fuzz", "[options]",
        "Tests every level, random pass orders and every engine on random programs in all four languages.\n"
        "Stops at the first failure, names the pass, saves the program and exits with status 1.");
    line.number("seed", campaign.seed, "the first program's seed; the others count up from it (1)");
    line.number("count", campaign.count, "how many programs to try (200)", 1);
    line.number("jobs,j", campaign.jobs, "how many at once (one for each processor)", 1, 256);
    line.number("gcc-every", campaign.gcc_every, "compare one program in N with gcc too, or none for 0 (10)");
    line.flag("keep-going", campaign.keep_going, "go on after a failure");
    line.value("save", "DIR", folder, "where to save programs that fail (here)");
    line.choice<Shown>("show", {"source", "c", "input"}, shown, "print the seed's program or input, and test nothing");
    line.section("What to test");
    campaign.add_options(line);
    const Operands operands = line.parse(argc, argv);
    if (!operands.files.empty() || !operands.arguments.empty()) throw UsageError("it takes only options");
    campaign.folder = folder;
    campaign.check();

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

#include "tools/fuzz/campaign.hpp"

#include <fmt/format.h>

#include <deque>

#include "driver/large_stack.hpp"
#include "passes/language/rules.hpp"
#include "support/files.hpp"
#include "support/progress.hpp"
#include "tools/common/places.hpp"
#include "tools/fuzz/findings.hpp"
#include "tools/fuzz/judge.hpp"
#include "tools/fuzz/shuffle.hpp"

namespace cminus::fuzz {
namespace {

Trial trial_for(const Campaign& campaign, std::uint64_t seed, const Generated& generated) {
    const GeneratorOptions options = campaign.options_for(seed);
    constexpr std::uint64_t longest_run = 40'000;
    Trial trial{campaign, generated.source, "", longest_run};
    trial.language.language = options.language;
    trial.language.bounds = options.bounds;
    trial.language.pedantic = options.by_the_book;
    return trial;
}

bool check_our_compiler(Judge& judge, const Campaign& campaign, std::uint64_t seed) {
    if (!campaign.passes.empty()) return judge.check_result(campaign.passes);
    Random random(~seed);
    // On a real machine, linking takes longer than all the rest.
    if (campaign.one_pipeline || !campaign.is_for_tm()) {
        const bool gets_a_level = random.percent(60);
        return judge.check_result(gets_a_level ? random.one_of({"O0", "O1", "O2", "O2", "O3", "Os"})
                                               : random_passes(random, *campaign.target));
    }
    for (const std::string_view level : level_names) {
        if (!judge.check_result(std::string(level))) return false;
    }
    if (!judge.check_fitting()) return false;
    if (!judge.check_result(random_passes(random))) return false;
    return random.percent(15) ? judge.check_each_pass(random_passes(random))
                              : judge.check_result(random_passes(random));
}

void try_program(const Campaign& campaign, std::uint64_t seed, Notes& notes) {
    notes.culprit = "the generator";
    const Generated generated = generate(seed, campaign.options_for(seed));
    const Trial trial = trial_for(campaign, seed, generated);
    Judge judge(trial, notes);
    const bool usable = judge.learn(generated.inputs);
    judge.tally().count("programs", usable ? name_of(*trial.language.language) : "dropped");
    const bool with_gcc = campaign.gcc_every > 0 && seed / language_names.size() % campaign.gcc_every == 0;
    if (usable && !campaign.compiler.empty()) {
        judge.check_other_compiler();
    } else if (usable && (!with_gcc || judge.check_with_gcc(generated.c))) {
        check_our_compiler(judge, campaign, seed);
    }
    notes.tally = judge.tally().serialised();
}

std::filesystem::path saved_as(const Campaign& campaign, std::uint64_t seed) {
    return std::filesystem::path(campaign.folder) /
           fmt::format("fuzz-{}{}", seed, extension_for(campaign.options_for(seed).language));
}

/// Gives the text that tells the user about it.
std::string save_failure(const Campaign& campaign, std::uint64_t seed, const Notes& notes) {
    Trial trial = trial_for(campaign, seed, generate(seed, campaign.options_for(seed)));
    trial.passes = notes.passes.str();
    trial.input = notes.input.str();
    const std::filesystem::path path = saved_as(campaign, seed);
    write_file(path, as_golden_test(trial) + as_comment(trial, fmt::format("seed: {}", seed)));

    std::vector<std::string> reduce{"cminus-reduce", path};
    if (!campaign.compiler.empty()) reduce.push_back("--compiler=" + campaign.compiler);
    for (const std::string& option : campaign.runner.as_options()) reduce.push_back(option);
    if (campaign.data_words != 0) reduce.push_back(fmt::format("--dmem={}", campaign.data_words));
    if (!campaign.overflow) reduce.emplace_back("--no-overflow");
    if (campaign.timeout != Setup().timeout) reduce.push_back(fmt::format("--timeout={}", campaign.timeout));
    return fmt::format("seed {}: {}saved as {}; to shrink it: {}\n", seed, describe(notes), path.native(),
                       join_words(reduce));
}

/// Only the first failure of each cause is shown in full.
void record_failure(const Campaign& campaign, std::uint64_t seed, const Notes& notes, Findings& findings,
                    Progress& progress) {
    const Cause cause(notes, vocabulary_of(generate(seed, campaign.options_for(seed)).source));
    if (!findings.has(cause)) {
        progress.print(save_failure(campaign, seed, notes));
    } else if (campaign.keep_going) {
        save_failure(campaign, seed, notes);
    }
    findings.add(cause, seed);
}

/// A student's compiler often lacks some feature, and its wrong code is still worth finding.
bool ends_campaign(const Campaign& campaign, const Notes& notes) {
    const bool is_others_refusal = notes.verdict == Verdict::rejected && !campaign.compiler.empty();
    return notes.verdict > Verdict::unusable && !campaign.keep_going && !is_others_refusal;
}

}  // namespace

GeneratorOptions Campaign::options_for(std::uint64_t program_seed) const {
    const bool by_the_book = language.pedantic || !compiler.empty();
    const auto in_turn = static_cast<Language>(compiler.empty() ? program_seed % language_names.size() : 0);
    const Language chosen = language.language.value_or(in_turn);
    const Bounds usual = front::rules_of(chosen).bounds;
    const Bounds any =
        Random(program_seed * 3).one_of({usual, usual, usual, usual, Bounds::both, Bounds::lower, Bounds::none});
    return {chosen, language.bounds.value_or(by_the_book ? usual : any), by_the_book, overflow, without};
}

bool run_campaign(const Campaign& campaign) {
    if (!campaign.folder.empty()) {
        std::error_code reported_next;
        std::filesystem::create_directories(campaign.folder, reported_next);
        require_writable(saved_as(campaign, campaign.seed));
    }

    Progress progress("fuzzing", campaign.count);
    Tally tally;
    Findings findings;
    std::size_t done = 0;
    bool ended_early = false;

    // Results are taken in the order of their seeds, so that the report does not depend on the number of jobs.
    std::deque<Sandbox> running;
    for (; done < campaign.count && !ended_early; ++done) {
        while (running.size() < campaign.jobs && done + running.size() < campaign.count) {
            const std::uint64_t seed = campaign.seed + done + running.size();
            const auto work = [&](Notes& notes) { on_large_stack([&] { try_program(campaign, seed, notes); }); };
            running.emplace_back(work, Seconds(campaign.timeout));
        }
        const Notes& notes = running.front().notes();
        tally.merge(notes.tally.str());
        if (notes.verdict > Verdict::unusable)
            record_failure(campaign, campaign.seed + done, notes, findings, progress);
        ended_early = ends_campaign(campaign, notes);
        running.pop_front();
        progress.advance();
    }
    const std::size_t failures = findings.count();
    if (!ended_early) progress.print(tally.report());
    if (failures > 1) progress.print(findings.report());
    progress.print(fmt::format("{} from seed {}: {} failed\n", counted(done, "program"), campaign.seed, failures));
    return failures == 0;
}

}  // namespace cminus::fuzz

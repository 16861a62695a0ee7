#include "tools/reduce/failure.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iterator>
#include <sstream>

#include "driver/compile.hpp"
#include "driver/large_stack.hpp"
#include "tools/fuzz/judge.hpp"
#include "tools/reduce/reduce.hpp"

namespace cminus::reduce {
namespace {

/// Also settles the language, so that a smaller program cannot drift into another.
Words scan(fuzz::Trial& trial) {
    const Compilation scanned = compile({"program", trial.source}, {make_pipeline("O0").front()}, {trial.language});
    trial.language.language = scanned.front_end.language;
    const auto& module = get<tokens::Module>(scanned.ir.module);
    Words words;
    for (const tokens::Token& token : module.tokens) {
        if (token.kind != tokens::Kind::end) words.emplace_back(module.text(token));
    }
    return words;
}

fuzz::Trial with_candidate(fuzz::Trial trial, const Candidate& candidate) {
    trial.source = lay_out(candidate.program);
    trial.input = candidate.input.empty() ? "" : fmt::format("{}\n", fmt::join(candidate.input, " "));
    return trial;
}

/// Leaves out each pass that the failure does not need. Required passes come back by themselves.
void shrink_pipeline(fuzz::Trial& trial, const Failure& failure) {
    const std::string all = to_string(make_pipeline(trial.passes));
    std::vector<std::string_view> names = split_list(all);
    for (std::size_t index = names.size(); index-- > 0 && names.size() > 1;) {
        std::vector<std::string_view> fewer = names;
        fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(index));
        fuzz::Trial shorter = trial;
        shorter.passes = fmt::to_string(fmt::join(fewer, ","));
        if (!find_failure(shorter).is_like(failure)) continue;
        names = fewer;
        trial = shorter;
    }
}

}  // namespace

Failure find_failure(const fuzz::Trial& trial) {
    const auto judge_it = [&](fuzz::Notes& notes) {
        fuzz::Judge judge(trial, notes);
        if (!judge.learn({trial.input})) return;
        trial.compiler.empty() ? judge.check_each_pass(trial.passes) : judge.check_other_compiler();
    };
    fuzz::Sandbox sandbox([&](fuzz::Notes& notes) { on_large_stack([&] { judge_it(notes); }); },
                          Seconds(trial.timeout));
    const fuzz::Notes& notes = sandbox.notes();
    return {notes.verdict, notes.culprit.str(), describe(notes), notes.steps, notes.steps > 0};
}

fuzz::Trial smallest_like(fuzz::Trial trial, const Failure& failure) {
    trial.max_steps = 2 * failure.steps + 1000;  // Many edits make a loop endless.
    std::istringstream input(trial.input);
    const Candidate start{scan(trial), {std::istream_iterator<std::string>(input), {}}};
    const auto interesting = [&](const Candidate& candidate) {
        return find_failure(with_candidate(trial, candidate)).is_like(failure);
    };
    if (!interesting(start)) throw InputError("the failure goes away when the comments and the layout do");
    trial = with_candidate(trial, shrink(start, interesting));
    if (trial.compiler.empty()) shrink_pipeline(trial, failure);
    return trial;
}

}  // namespace cminus::reduce

#include "tools/grade/attempt.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "support/text.hpp"
#include "tools/common/other_compiler.hpp"
#include "tools/grade/fingerprint.hpp"
#include "tools/grade/submission.hpp"

namespace cminus::grade {
namespace {

namespace fs = std::filesystem;

bool shows_message(const Signs& signs, const std::string& text) {
    return signs.message && signs.message->occurs_in(text);
}

/// A student's code must not load a library into `tm`, which runs outside the sandbox.
std::vector<std::string> tm_options_of(const Question& question) {
    return question.test.options.for_machine().without({"--link"}).words();
}

void make_afresh(const fs::path& folder) {
    remove_tree(folder);
    if (!create_directory(folder)) throw InputError("it left files that cannot be removed");
}

// Compiling

bool has_stack_trace(const std::string& said) {
    static const Pattern trace(
        R"(^[ \t]+at [^ ]+ ?\(.*\)$|^Traceback \(most recent|^Exception in thread|panicked at|^terminate called)");
    return trace.occurs_in(said);
}

/// With no `{output}`, what we took for code may be the message. But a scanner echoes its source, word for word.
bool complains(const OtherCompilation& compiled, const Question& question, const Signs& refusal) {
    if (shows_message(refusal, compiled.said)) return true;
    if (!compiled.code || !compiled.code_file.empty()) return false;
    const bool may_be_echo = question.expect != Expect::refuse && shows_message(refusal, question.source);
    return !may_be_echo && shows_message(refusal, *compiled.code);
}

void judge_compilation(Attempt& attempt, const OtherCompilation& compiled, const Question& question,
                       const Signs& refusal) {
    attempt.bad_status = refusal.includes_status(compiled.status);
    attempt.no_code = !compiled.code || trim(*compiled.code).empty();
    attempt.complained = complains(compiled, question, refusal);

    const bool was_not_found = compiled.status == 126 || compiled.status == 127;  // As a shell says it.
    const bool crashed = refusal.is_default && !attempt.complained && has_stack_trace(compiled.said);
    const bool must_succeed = question.expect != Expect::refuse;
    if (compiled.ending != Ending::exited || was_not_found || (must_succeed && compiled.status != 0)) {
        attempt.failure = compiled.failure.reason;
    } else if (crashed && !question.runs()) {
        attempt.failure = "the compiler crashed";
    } else if (question.runs() && attempt.no_code) {
        attempt.failure = compiled.code ? "the compiler wrote an empty file" : compiled.failure.reason;
    }
}

// Running

std::string why_not_the_output(const CodeRun& run, const Question& question) {
    if (loosely(run.out) != loosely(question.expected)) {
        return run.faulted() ? "its code stopped with a fault" : "the output differs";
    }
    const std::optional<int> status = question.status();
    if (status && !run.exited_with(*status)) return fmt::format("its code {}, not {}", run.describe(), *status);
    return "";
}

/// The program must print what comes before the fault, and after that nothing but a message about it.
std::string why_not_the_fault(const CodeRun& run, const Question& question, const Signs& fault) {
    const std::string before(trim(loosely(question.expected))), output = loosely(run.out);
    if (!output.starts_with(before)) return "the output before the fault differs";
    const std::string after(trim(output.substr(before.size())));
    if (!after.empty()) {
        const auto is_message = [&](std::string_view line) { return shows_message(fault, std::string(trim(line))); };
        const std::vector<std::string_view> lines = split_lines(after);
        return is_message(lines.front()) && is_message(lines.back()) ? "" : "its code ran on past the fault";
    }
    const bool was_stopped = run.ending == Ending::signalled ? fault.any_status : fault.includes_status(run.code);
    // A halt shows something only if the program got as far as the fault, which takes some output to tell.
    const bool halted_in_time = fault.by_silence && (!before.empty() || !fault.is_default);
    if (was_stopped || halted_in_time || shows_message(fault, run.err)) return "";
    return "its code gave no sign of the fault";
}

void run_and_judge(Attempt& attempt, const Bench& bench, const Runner& runner, const OtherCompilation& compiled,
                   const Question& question) {
    make_afresh(bench.files);
    const Workplace workplace = runner.command ? bench.sandbox.workplace(bench.project, bench.files,
                                                                         files_named_by(*runner.command), bench.watch)
                                               : bench.sandbox.trusted_workplace(bench.files, bench.watch);
    const std::string code = compiled.code.value_or("");
    const CodeRun run = runner.run_in(workplace, {code, question.test.input, Seconds(bench.settings.limits.seconds),
                                                  tm_options_of(question), compiled.code_file});
    attempt.output = abridged(run.out);
    attempt.run_said = abridged(run.err);
    if (const std::optional<Complaint> complaint = run.why_unfinished()) {
        attempt.failure = complaint->reason;
    } else if (question.expect == Expect::fault) {
        attempt.failure = why_not_the_fault(run, question, bench.settings.fault);
    } else {
        attempt.failure = why_not_the_output(run, question);
        if (attempt.failure.empty() && run.faulted()) attempt.remark = "the output is right, but a fault followed it";
    }
}

// Repeating

std::string command_to_repeat(const OtherCompiler& compiler, const Runner& runner, const OtherCompilation& compiled,
                              const Question& question) {
    const fs::path folder = feedback_folder(question);
    const Placeholders names = compiler.placeholders_for(folder / source_name(question));
    std::string line = compiler.command().shown(names);
    if (!question.runs() || !compiled.code) return line;

    fs::path code = compiled.code_file;
    if (code.empty()) {
        code = names.at("{output}");
        line += " > " + join_words({code});
    } else if (code.is_absolute()) {
        code = folder / code.filename();
    }
    return fmt::format("{}\n{} < {}", line, runner.shown(code, tm_options_of(question)),
                       join_words({folder / "input.txt"}));
}

void add_signs(Fingerprint& fingerprint, const Signs& signs) {
    fingerprint.add(fmt::format("{} {} {} {}", signs.any_status, signs.statuses, signs.by_silence, signs.is_default));
    fingerprint.add(signs.message ? signs.message->text() : "");
}

void add_command(Fingerprint& fingerprint, const std::optional<CommandTemplate>& command, const Limits& limits) {
    fingerprint.add(command ? join_words(command->words()) : "");
    if (!command) return;
    for (const fs::path& file : files_named_by(*command)) {
        // A program such as `java` is too large to read for each test.
        fingerprint.add(fmt::format("{} {}", file_size(file),
                                    static_cast<std::int64_t>(last_write_time(file).time_since_epoch().count())));
    }
    fingerprint.add(fmt::format("{} {}", limits.seconds, limits.output_mb));
}

}  // namespace

fs::path feedback_folder(const Question& question) { return fs::path("failed") / question.test.name; }

std::string source_name(const Question& question) { return "program" + question.test.path.extension().string(); }

Attempt make_attempt(const Bench& bench, const Recipe& recipe, const Question& question) {
    const OtherCompiler compiler = recipe.other_compiler(Seconds(bench.settings.limits.seconds));
    make_afresh(bench.files);
    const Workplace workplace =
        bench.sandbox.workplace(bench.project, bench.files, files_named_by(compiler.command()), bench.watch);
    const OtherCompilation compiled = compiler.compile_in(workplace, question.source, source_name(question));

    Attempt attempt;
    judge_compilation(attempt, compiled, question, bench.settings.refusal);
    if (attempt.failure.empty() && question.runs()) run_and_judge(attempt, bench, recipe.runner, compiled, question);

    // A compiler may exit with 0 after a crash that cut its code short. Then the crash is the news.
    if (!attempt.failure.empty() && compiled.code && has_stack_trace(compiled.said))
        attempt.failure = "the compiler crashed";

    // Nobody looks at the code of a test that has passed.
    const bool is_settled = question.expect == Expect::output && attempt.failure.empty() && attempt.remark.empty();
    if (is_settled) {
        attempt.output.clear();
        return attempt;
    }
    attempt.compiler_said = abridged(compiled.said);
    attempt.code = abridged(compiled.code.value_or(""), 64'000);
    attempt.command = command_to_repeat(compiler, recipe.runner, compiled, question);
    return attempt;
}

std::string fingerprint_of_attempt(const Settings& settings, const Recipe& recipe, const Question& question) {
    Fingerprint fingerprint;
    fingerprint.add(question.test.name).add(source_name(question)).add(question.source).add(question.test.input);
    fingerprint.add(question.expected).add(join_words(tm_options_of(question)));
    fingerprint.add(
        fmt::format("{} {} {}", static_cast<int>(question.expect), question.status().value_or(-1), question.hidden));
    add_command(fingerprint, recipe.compiler, settings.limits);
    add_command(fingerprint, recipe.runner.command, settings.limits);
    fingerprint.add(join_words(recipe.runner.as_options()));
    add_signs(fingerprint, settings.refusal);
    add_signs(fingerprint, settings.fault);
    return fingerprint.text();
}

std::string abridged(std::string_view text, std::size_t max_bytes) {
    if (text.size() <= max_bytes) return std::string(text);
    const std::string_view start = clip(text, max_bytes * 3 / 4);
    const std::string_view end = text.substr(clip(text, text.size() - max_bytes / 4).size());
    return fmt::format("{}\n[{} bytes left out]\n{}", start, text.size() - start.size() - end.size(), end);
}

}  // namespace cminus::grade

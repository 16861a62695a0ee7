#include "tools/fuzz/judge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "driver/cli/exec_pass.hpp"
#include "driver/diagnostics.hpp"
#include "driver/toolchain/toolchain.hpp"
#include "ir/typed/interpret.hpp"
#include "support/diff.hpp"
#include "support/files.hpp"
#include "support/text.hpp"
#include "tm/loader.hpp"
#include "tm/run.hpp"
#include "tm/writer.hpp"
#include "tools/common/markup.hpp"
#include "tools/common/places.hpp"
#include "tools/fuzz/cause.hpp"
#include "tools/fuzz/order.hpp"

namespace cminus::fuzz {
namespace {

std::string_view word_for(runtime::FaultKind kind) { return runtime::fault_words[static_cast<std::size_t>(kind)]; }

std::string ending_with(int status) { return fmt::format("(exit status {})\n", status); }

std::string ending_of(const runtime::Outcome& outcome) {
    const std::optional<runtime::Fault>& fault = outcome.fault;
    if (!fault) return ending_with(outcome.status);
    // Another compiler's code has no source lines.
    const std::string place = fault->line == 0 ? ": " + fault->message : fmt::format(" at line {}", fault->line);
    return fmt::format("({} fault{})\n", word_for(fault->kind), place);
}

/// The same for a native program, which tells of a fault in words: `program:7: run-time error: division by zero`.
std::string ending_of(const ProcessResult& ran) {
    if (ran.ending != Ending::exited) return fmt::format("(it {})\n", ran.describe());
    const std::size_t words = ran.err.find(": run-time error: ");
    if (ran.code != exit_status::fault || words == std::string::npos) return ending_with(ran.code);
    const std::size_t line = ran.err.rfind(':', words - 1) + 1;
    const auto is_named = [&](std::string_view word) { return ran.err.find(word, words) != std::string::npos; };
    const auto kind = std::ranges::find_if(runtime::fault_words, is_named);
    return fmt::format("({} fault at line {})\n", kind == runtime::fault_words.end() ? "unknown" : *kind,
                       ran.err.substr(line, words - line));
}

std::string behaviour_of(const runtime::Outcome& outcome, const runtime::Host& host) {
    return std::string(host.output()) + ending_of(outcome);
}

/// Code that takes this much longer than the interpreter did is in a loop of the compiler's making.
tm::RunOptions patient_with(std::uint64_t steps) { return {{.max_steps = 500 * steps + 100'000}}; }

Pipeline up_to_checked_program() {
    Pipeline pipeline = make_pipeline("O0");
    pipeline.erase(std::ranges::find(pipeline, pass_before_sanitizing, &Step::name) + 1, pipeline.end());
    return pipeline;
}

}  // namespace

bool Judge::learn(const std::vector<std::string>& inputs) {
    const std::optional<Compilation> compilation = compile_with(up_to_checked_program(), nullptr);
    if (!compilation) return false;
    notes_.culprit = "the typed interpreter";
    const typed::Mixed& module = as_mixed(compilation->ir);
    if (trial_.compiler.empty() || keeps_to_the_course(*compilation, module)) {
        for (const std::string& input : inputs) learn_run(module, input);
    }
    if (runs_.empty()) notes_.verdict = Verdict::unusable;
    return !runs_.empty();
}

bool Judge::keeps_to_the_course(const Compilation& compilation, const typed::Mixed& module) {
    const Liberties taken{compilation.front_end.extensions_used, count_order_dependences(module)};
    const Liberties& most = trial_.most_liberties;
    notes_.liberties = taken;
    return (taken.extensions & ~most.extensions).none() && taken.order_dependences <= most.order_dependences;
}

void Judge::learn_run(const typed::Mixed& module, const std::string& input) {
    // The book leaves open what we settle, so other compilers get only programs that are beyond reproach.
    const bool strict = !trial_.compiler.empty();
    // Another compiler's frames are larger than the interpreter's, so a program may take only part of a small memory.
    const runtime::RunOptions options{.max_steps = trial_.max_steps, .data_words = (trial_.data_words + 2) / 3};
    notes_.input = input;
    runtime::Host host(options, input);
    const runtime::Outcome outcome = typed::sanitize(module, host, options,
                                                     {.allow_specified = !strict,
                                                      .forbid_overflow = !trial_.overflow,
                                                      .require_return = strict,
                                                      .require_status = !trial_.runs_off_main,
                                                      .unset_globals = !trial_.reads_unset_globals});
    if (runs_.empty()) notes_.output = host.output();
    if (const std::optional<runtime::Fault>& fault = outcome.fault) {
        using enum runtime::FaultKind;
        if (strict || fault->kind == stack || fault->kind == memory || fault->kind == limit) {
            notes_.detail = fmt::format("line {}: {}\n", fault->line, fault->message);
            return tally_.count("inputs", fault->kind == limit ? "dropped: too long" : "dropped: unspecified");
        }
    }
    tally_.count("inputs",
                 outcome.fault ? fmt::format("ends in {} fault", word_for(outcome.fault->kind)) : "runs to its end");
    runs_.push_back({input, behaviour_of(outcome, host), outcome.steps, std::string(host.output()), outcome.status});
    notes_.steps = outcome.steps;
}

std::optional<Compilation> Judge::compile_with(const Pipeline& pipeline, const Observer& after) {
    const CompileOptions options{.language = trial_.language,
                                 .verify_each = true,
                                 .remarks = true,
                                 .run_external = exec_runner(Seconds(trial_.timeout)),
                                 .announce = [&](const Step& step) { notes_.culprit = step.name; },
                                 .after = after};
    try {
        Compilation compilation = compile({trial_.name, trial_.source}, pipeline, options);
        if (compilation.succeeded()) return compilation;
        fail(Verdict::rejected, diagnostics_as_text(compilation.front_end, false));
    } catch (const PassFailure& failure) {
        if (notes_.verdict == Verdict::passed) fail(Verdict::broken, failure.what());
    }
    return std::nullopt;
}

void Judge::count_firings(const PassResult& result) {
    for (const Remark& remark : result.remarks) {
        if (!remark.rule.empty()) tally_.count("rules of " + result.step.name, remark.rule);
    }
    if (result.step.pass && result.step.pass->required()) return;
    tally_.count("passes", result.step.name, result.changed == Changed::yes ? 1 : 0);
}

bool Judge::check_result(const std::string& passes) {
    notes_.passes = passes;
    const auto count = [&](const PassResult& result) { count_firings(result); };
    const std::optional<Compilation> compilation = compile_with(trial_.pipeline(passes), count);
    if (!compilation) return false;
    if (check_output(*compilation)) return true;
    notes_.verdict = Verdict::passed;
    if (check_each_pass(passes)) fail(Verdict::wrong, "the difference did not show a second time\n");
    return false;
}

bool Judge::check_each_pass(const std::string& passes) {
    notes_.passes = passes;
    bool checked = false;
    const auto run_all = [&](const PassResult& result) {
        if (!checked) {
            checked = result.step.name == pass_before_sanitizing;
            return;
        }
        if (result.changed == Changed::no || !can_execute(result.step.output, *trial_.target)) return;
        for (const Run& run : runs_) {
            tm::RunOptions options = patient_with(run.steps);
            options.engine = tm::Engine::reference;
            notes_.input = run.input;
            runtime::Host host(options, run.input);
            const runtime::Outcome outcome = execute(result.ir, host, options);
            if (!agrees(run, behaviour_of(outcome, host))) throw PassFailure(result.step, "changed the behaviour");
        }
    };
    const std::optional<Compilation> compilation = compile_with(trial_.pipeline(passes), run_all);
    if (!compilation || !check_output(*compilation)) return false;
    if (!trial_.is_for_tm()) return true;
    notes_.culprit = "the .tm writer or loader";
    return check_text(tm::write(compilation->program()));
}

bool Judge::check_output(const Compilation& compilation) {
    return trial_.is_for_tm() ? check_program(compilation.program()) : check_natively(to_text(print(compilation.ir)));
}

/// Nothing runs the IRs between three-address code and the output, so their passes share the blame.
bool Judge::check_natively(const std::string& text) {
    notes_.culprit = fmt::format("the {} back end", trial_.target->name);
    const Toolchain toolchain{.target = trial_.target->name, .optimises = notes_.passes.str() != "O0"};
    const ScratchFolder scratch;
    std::vector<std::string> command = toolchain.emulator();
    try {
        command.push_back(toolchain.link(text, scratch.path()));
    } catch (const InputError& refusal) {
        return fail(Verdict::broken, std::string(refusal.what()) + '\n');
    }
    return std::ranges::all_of(runs_, [&](const Run& run) {
        notes_.input = run.input;
        const ProcessResult ran =
            run_process({.arguments = command, .input = run.input, .timeout = Seconds(trial_.timeout) / 2});
        if (ran.ending == Ending::not_started) throw Toolchain::missing_emulator(command.front());
        return agrees(run, ran.out + ending_of(ran));
    });
}

/// The first input goes to every engine, and the rest to the plainest, which starts soonest.
bool Judge::check_program(const tm::Program& program) {
    for (const Run& run : runs_) {
        std::optional<std::uint64_t> steps;
        for (const tm::Engine engine : tm::available_engines()) {
            tm::RunOptions options = patient_with(run.steps);
            options.engine = engine;
            notes_.culprit = fmt::format("the {} engine", name(engine));
            notes_.input = run.input;
            runtime::Host host(options, run.input);
            const runtime::Outcome outcome = tm::run(program, host, options);
            if (!agrees(run, behaviour_of(outcome, host))) return false;
            if (steps.value_or(outcome.steps) != outcome.steps) {
                return fail(Verdict::wrong, fmt::format("it counts {} steps, not {}\n", outcome.steps, *steps));
            }
            steps = outcome.steps;
            if (&run != &runs_.front()) break;
        }
    }
    return true;
}

std::string Judge::behaviour_in(const tm::Program& program, const Run& run, Word data_words) const {
    tm::RunOptions options = patient_with(run.steps);
    options.data_words = data_words;
    notes_.input = run.input;
    runtime::Host host(options, run.input);
    try {
        const runtime::Outcome outcome = tm::run(program, host, options);
        return behaviour_of(outcome, host);
    } catch (const UsageError& too_small) {
        return fmt::format("({})\n", too_small.what());
    }
}

bool Judge::check_fitting() {
    notes_.culprit = "the size budget";
    CompileOptions options{.language = trial_.language};
    const Compilation book = compile({"program", trial_.source}, make_pipeline("O0"), options);
    std::vector<Run> fitting;
    std::ranges::copy_if(runs_, std::back_inserter(fitting), [&](const Run& run) {
        return behaviour_in(book.program(), run, tm::book_words) == run.behaviour;
    });

    options.room.code_words = std::ssize(book.program().code);
    for (const std::string level : {"O1", "O2", "Os"}) {
        notes_.passes = level;
        const Compilation optimised = compile({"program", trial_.source}, make_pipeline(level), options);
        const Word size = std::ssize(optimised.program().code), room = options.room.code_words;
        if (size > room)
            return fail(Verdict::broken, fmt::format("with --imem={} the code has {} words\n", room, size));
        for (const Run& run : fitting) {
            if (agrees(run, behaviour_in(optimised.program(), run, tm::book_words))) continue;
            return fail(Verdict::wrong, fmt::format("with --imem={} --dmem=1024:\n{}", room, notes_.detail.str()));
        }
        if (level == "O1") options.room.code_words = size;
    }
    tally_.count("programs", "fitted in a tight budget");
    return true;
}

bool Judge::check_text(const std::string& code) {
    const tm::Loaded loaded = tm::load(code);
    if (!loaded.errors.empty()) return fail(Verdict::broken, tm::describe(loaded.errors, "program.tm"));
    return std::ranges::all_of(
        runs_, [&](const Run& run) { return agrees(run, behaviour_in(loaded.program, run, trial_.data_words)); });
}

bool Judge::check_other_compiler() {
    notes_.culprit = "the compiler";
    notes_.input = runs_.front().input;
    const OtherCompilation compilation =
        trial_.other_compiler().compile(trial_.source, "program" + extension_for(trial_.language.language));
    notes_.complaint = first_complaint(compilation.said);
    if (!compilation.code) {
        const std::string complaint = compilation.failure.text();
        if (compilation.ending == Ending::not_started) throw FileError(std::string(trim(complaint)));
        const std::string_view said = trim(compilation.said);
        if (notes_.complaint.str().empty()) notes_.complaint = printable(said.substr(0, said.find('\n')), 200);
        if (compilation.ending == Ending::exited) return fail(Verdict::rejected, complaint);
        return fail(compilation.ending == Ending::signalled ? Verdict::crashed : Verdict::hung, complaint);
    }

    // A compiler may exit with 0 after a crash that cut its code short.
    const std::string said = notes_.complaint.str().empty() ? "" : "the compiler said:\n" + excerpt(compilation.said);
    for (const Run& run : runs_) {
        notes_.input = run.input;
        const std::optional<OtherRun> got =
            trial_.runner.command ? run_with_runner(compilation, run) : run_on_tm(*compilation.code, run);
        if (!got) return fail(Verdict::broken, said + notes_.detail.str());
        if (got->output == run.output && got->ending.empty()) continue;
        const Symptom symptom = symptom_of(run.output, got->output, got->ending);
        notes_.symptom = symptom.kind;
        notes_.instance = symptom.instance;
        const std::string behaviour = std::string(clip(got->output, run.output.size() + 4096)) + got->last_line;
        return fail(Verdict::wrong, said + unified_diff(run.behaviour, behaviour, {"expected", "got"}));
    }
    return true;
}

/// Nothing if the code does not load.
std::optional<Judge::OtherRun> Judge::run_on_tm(const std::string& code, const Run& run) {
    const tm::Loaded loaded = tm::load(code);
    if (!loaded.errors.empty()) {
        notes_.symptom = loaded.errors.front().title;
        notes_.detail = tm::describe(loaded.errors, "program.tm");
        return std::nullopt;
    }
    tm::RunOptions options = patient_with(run.steps);
    options.data_words = trial_.data_words;
    runtime::Host host(options, run.input);
    try {
        const runtime::Outcome outcome = tm::run(loaded.program, host, options);
        OtherRun got{trial_.runner.filtered(std::string(host.output())), ending_of(outcome)};
        if (outcome.status != run.status) got.ending = "a wrong exit status";
        if (outcome.fault) got.ending = fmt::format("a fault ({})", word_for(outcome.fault->kind));
        return got;
    } catch (const UsageError& too_small) {
        return OtherRun{"", fmt::format("({})\n", too_small.what()), "too little memory"};
    }
}

std::optional<Judge::OtherRun> Judge::run_with_runner(const OtherCompilation& compilation, const Run& run) {
    const std::string code = compilation.code.value_or("");
    const CodeRun ran = trial_.runner.run({code, run.input, Seconds(trial_.timeout), {}, compilation.code_file});
    if (ran.ending == Ending::not_started)
        throw FileError(std::string(trim("the runner " + ran.describe() + '\n' + ran.err)));
    if (!ran.loaded) {
        notes_.complaint = first_complaint(ran.err);
        notes_.detail = "its code does not load\n" + excerpt(ran.err);
        return std::nullopt;
    }
    OtherRun got{ran.out, fmt::format("(it {})\n{}", ran.describe(), excerpt(ran.err))};
    // On a real machine, a `void main` leaves any status at all.
    if (ran.ending == Ending::exited && (run.status == 0 || ran.code == run.status)) {
        got.last_line = ending_with(run.status) + excerpt(ran.err);
    } else {
        got.ending = ran.ending == Ending::exited ? "a wrong exit status" : "its code " + ran.describe();
    }
    return got;
}

bool Judge::check_with_gcc(const std::string& c) {
    const ScratchFolder scratch;
    const std::string program = scratch.path() / "program";
    notes_.culprit = "gcc or the typed interpreter";
    const ProcessResult built =
        run_process({{"gcc", "-w", "-fwrapv", "-ffp-contract=off", "-xc", "-", "-o", program}, c});
    if (!built.succeeded()) return fail(Verdict::rejected, "gcc " + built.describe() + "\n" + built.err);
    tally_.count("programs", "compared with gcc");
    return std::ranges::all_of(runs_, [&](const Run& run) {
        notes_.input = run.input;
        const ProcessResult ran = run_process({{program}, run.input});
        const std::string ending = ran.ending == Ending::exited ? ending_with(ran.code) : ran.describe() + "\n";
        return agrees(run, ran.out + (ran.err.empty() ? ending : ran.err));
    });
}

bool Judge::agrees(const Run& run, const std::string& behaviour) {
    return behaviour == run.behaviour ||
           fail(Verdict::wrong, unified_diff(run.behaviour, behaviour, {"expected", "got"}));
}

bool Judge::fail(Verdict verdict, std::string_view detail) {
    notes_.verdict = verdict;
    notes_.detail = detail;
    return false;
}

std::string describe(const Notes& notes) {
    constexpr std::size_t first_lines = 25, last_lines = 5;
    const std::string detail = notes.detail.str();
    const std::vector<std::string_view> lines = split_lines(detail);
    const bool is_long = lines.size() > first_lines + last_lines;
    std::string text = headline_of(notes) + '\n' + indented(detail, is_long ? first_lines : lines.size());
    if (!is_long) return text;
    // The end of a diff tells how the wrong run ended.
    for (const std::string_view line : std::span(lines).last(last_lines)) text += indented(line, 1);
    return text;
}

}  // namespace cminus::fuzz

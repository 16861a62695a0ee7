#include "driver/run_each.hpp"

#include <fmt/format.h>

#include "ir/typed/interpret.hpp"
#include "support/diff.hpp"
#include "support/text.hpp"

namespace cminus {

std::string first_lines(const std::string& text, std::size_t most) {
    const std::vector<std::string_view> lines = split_lines(text);
    if (lines.size() <= most) return text;
    return text.substr(0, lines[most].data() - text.data()) + fmt::format("... {} more lines\n", lines.size() - most);
}

std::string ending_in_words(const runtime::Outcome& outcome) {
    if (!outcome.fault) return fmt::format("ends with status {}", outcome.status);
    if (outcome.fault->kind == runtime::FaultKind::limit)
        return fmt::format("is still running after {} steps", outcome.steps);
    return fmt::format("ends in a {} fault at line {}", runtime::fault_words[static_cast<int>(outcome.fault->kind)],
                       outcome.fault->line);
}

BehaviourGuard::BehaviourGuard(const Compilation& compilation, tm::RunOptions options, std::string input, Voice voice)
    : front_end_(compilation.front_end),
      options_(std::move(options)),
      input_(std::move(input)),
      voice_(std::move(voice)) {
    const AnyIr& ir = compilation.ir;
    if (can_execute(ir.kind(), ir.target() ? *ir.target() : default_target())) establish(ir);
}

void BehaviourGuard::establish(const AnyIr& ir) {
    expected_ = observe(ir, UINT64_MAX);
    most_steps_ = expected_->outcome.steps;
    text_ = to_text(print(ir));
    if (!typed_ && expected_->ends_in(runtime::FaultKind::memory)) compare_only_up_to(*expected_);
}

void BehaviourGuard::compare_only_up_to(Behaviour stray) {
    voice_.warn(fmt::format(
        "{}:{}: warning: this subscript is outside its array and is not checked, so --run-each compares only "
        "the output before it\n",
        front_end_.source.name, stray.outcome.fault->line));
    expected_ = std::move(stray);
    unspecified_ = true;
}

BehaviourGuard::Behaviour BehaviourGuard::observe(const AnyIr& ir, std::uint64_t step_limit) const {
    tm::RunOptions options = options_;
    options.max_steps = std::min(options.max_steps, step_limit);
    runtime::Host host(options, input_);
    runtime::Outcome outcome = execute(ir, host, options);
    return {std::string(host.output()), std::move(outcome)};
}

/// No correct pass makes a program this much longer, except by spelling out the copying or clearing of an array.
std::uint64_t BehaviourGuard::expected_steps() const { return 64 * most_steps_ + 1'000'000; }

void BehaviourGuard::after(const PassResult& result) {
    if (front_end_.diagnostics.has_errors()) return;
    if (result.step.name == pass_before_sanitizing) {
        typed_ = as_mixed(result.ir);
        return establish(result.ir);
    }
    if (!expected_ || !can_execute(result.step.output, *result.step.target)) return;
    std::string text = to_text(print(result.ir));
    if (result.changed == Changed::no && text == text_) return;

    const std::uint64_t steps_for_arrays = result.step.input == IrKind::typed ? 500'000'000 : 0;
    const Behaviour now = observe(result.ir, expected_steps() + (expected_->cut_short() ? 0 : steps_for_arrays));
    const std::string note = agrees(now) ? "" : consult_sanitizer();
    if (!agrees(now)) {
        const bool comparable = look_alike(result.step.input, result.step.output);
        throw PassFailure(result.step, std::string(trim(complaint(now, text, comparable) + note)));
    }
    if (!now.cut_short()) most_steps_ = std::max(most_steps_, now.outcome.steps);
    if (!now.cut_short() && expected_->cut_short()) expected_ = now;
    text_ = std::move(text);
}

bool BehaviourGuard::agrees(const Behaviour& now) const {
    const Behaviour& before = *expected_;
    const bool open_ended = before.cut_short() || unspecified_;
    if (now.cut_short() && !open_ended && now.outcome.steps >= expected_steps()) return false;
    if (now.cut_short() && before.output.starts_with(now.output)) return true;
    if (open_ended) return now.output.starts_with(before.output);
    return now.output == before.output && now.ending() == before.ending();
}

std::string BehaviourGuard::complaint(const Behaviour& now, const std::string& text, bool comparable) const {
    constexpr std::size_t most_output_lines = 20, most_code_lines = 400;
    const bool colour = voice_.colour;
    std::string message = "changed the program's behaviour\n";
    if (now.ending() != expected_->ending()) {
        message += fmt::format("before, it {}; after, it {}\n", expected_->ending(), now.ending());
    }
    message += first_lines(unified_diff(expected_->output, now.output, {"output before", "output after", colour}),
                           most_output_lines);
    message += first_lines(unified_diff(comparable ? text_ : "", text, {"code before", "code after", colour}),
                           most_code_lines);
    return message;
}

/// A program whose behaviour is unspecified may change with no pass at fault. A stray subscript settles that. A read of
/// something never set may not, as scalars start at zero, so it only earns a note.
std::string BehaviourGuard::consult_sanitizer() {
    if (!typed_ || unspecified_) return "";
    runtime::Host host(options_, input_);
    const runtime::Outcome outcome = typed::sanitize(*typed_, host, options_);
    const Behaviour checked{std::string(host.output()), outcome};
    if (!outcome.fault || checked.cut_short() || checked.ending() == expected_->ending()) return "";
    if (checked.ends_in(runtime::FaultKind::subscript)) compare_only_up_to(checked);
    return fmt::format("note: the program may be to blame. At line {}, --sanitize finds: {}",
                       checked.outcome.fault->line, checked.outcome.fault->message);
}

}  // namespace cminus

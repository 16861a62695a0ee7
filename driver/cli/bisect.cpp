#include "driver/cli/bisect.hpp"

#include <fmt/format.h>

#include "driver/diagnostics.hpp"
#include "driver/pipeline_edits.hpp"
#include "driver/run_each.hpp"
#include "driver/some_functions.hpp"
#include "driver/toolchain/toolchain.hpp"
#include "support/diff.hpp"
#include "support/process.hpp"
#include "support/scratch_folder.hpp"
#include "support/text.hpp"
#include "tm/run.hpp"

namespace cminus {
namespace {

/// How one compilation and its run went.
struct Trial {
    std::string output, ending;
    bool compiled = true;
    bool cut_short = false;  ///< By a limit that right code may meet sooner or later, such as the end of the stack.
    double cost = 0;         ///< In steps on TM, and otherwise in seconds.

    bool agrees_with(const Trial& right) const {
        if (right.cut_short)
            return compiled && (output.starts_with(right.output) || (cut_short && right.output.starts_with(output)));
        return output == right.output && ending == right.ending;
    }
    std::string text() const { return fmt::format("{}\n({})\n", trim(output), ending); }
};

/// Of the cases from 0 to `count - 1`, of which the last is bad, one that is bad where the one before is not.
template <class IsBad>
std::size_t first_bad(std::size_t count, IsBad is_bad) {
    std::size_t low = 0, high = count - 1;
    while (low < high) {
        const std::size_t middle = (low + high) / 2;
        if (is_bad(middle)) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

class Bisection {
public:
    Bisection(const Invocation& asked, Compilation start, const Plan& plan, CompileOptions options,
              const std::string& input)
        : asked_(asked), start_(std::move(start)), steps_(plan.steps), options_(std::move(options)), input_(input) {
        start_.budget = Budget(plan.allowance);  // Every trial must make the same choices.
        options_.verify_each = true;
    }

    void run() {
        const Trial right = try_out(optimised_until(steps_, 0));
        if (!right.compiled) throw InputError("it fails even with no optional pass:\n" + right.ending);
        right_ = right;
        if (!is_bad(steps_.size())) return;

        const std::size_t count = 1 + first_bad(steps_.size(), [&](std::size_t last) { return is_bad(last + 1); });
        const Trial wrong = try_out(optimised_until(steps_, count));
        const std::vector<std::string> functions = functions_given_to(count - 1);
        if (functions.empty()) blame(count, "", "", wrong);

        // A pass that changes several functions in concert may leave invalid code if it is stopped between them.
        const std::size_t last =
            first_bad(functions.size(), [&](std::size_t i) { return is_bad(count, functions[i]); });
        const Trial in_part = try_out(optimised_until(steps_, count, functions[last]));
        if (in_part.agrees_with(right) || (!in_part.compiled && in_part.ending != wrong.ending))
            blame(count, "", "", wrong);
        blame(count, functions[last], last == 0 ? "" : functions[last - 1], in_part);
    }

private:
    bool is_bad(std::size_t count, const std::string& function = "") const {
        return !try_out(optimised_until(steps_, count, function)).agrees_with(*right_);
    }

    Compilation after(std::span<const Step> steps) const {
        Compilation compilation = start_;
        run_passes(compilation, steps, options_);
        return compilation;
    }

    /// None if the step cannot be taken a function at a time.
    std::vector<std::string> functions_given_to(std::size_t index) const try {
        const AnyIr given = after(std::span(steps_).first(index)).ir,
                    made = after(std::span(steps_).first(index + 1)).ir;
        const bool is_alike = given.type() == made.type() && names_of_functions(given) == names_of_functions(made);
        return is_alike ? names_of_functions(given) : std::vector<std::string>();
    } catch (const PassFailure&) {
        return {};  // Its message says where.
    }

    Trial try_out(const Pipeline& steps) const try {
        const Compilation made = after(steps);
        if (!made.succeeded()) return {"", std::string(trim(diagnostics_as_text(made.front_end, false))), false};
        return asked_.is_for_tm() ? simulate(made.program()) : run_natively(to_text(print(made.ir)));
    } catch (const PassFailure& failure) {
        return {"", failure.what(), false};
    } catch (const InputError& refusal) {
        return {"", refusal.what(), false};
    }

    /// Code that takes far longer than the plainest did is in a loop of the compiler's making.
    Trial simulate(const tm::Program& program) const {
        tm::RunOptions options = asked_.run_options;
        options.code_words = 0;  // Only the whole pipeline's code has to fit.
        if (right_)
            options.max_steps = std::min(options.max_steps, 64 * static_cast<std::uint64_t>(right_->cost) + 1'000'000);
        runtime::Host host(options, input_);
        const runtime::Outcome outcome = tm::run(program, host, options);
        return {std::string(host.output()), ending_in_words(outcome), true, outcome.is_cut_short(),
                static_cast<double>(outcome.steps)};
    }

    Trial run_natively(const std::string& code) const {
        constexpr Seconds for_ever{1e9};
        const Toolchain toolchain{asked_.target->name, asked_.c_compiler, asked_.run_options.libraries};
        const ScratchFolder scratch;
        Command command{.arguments = toolchain.emulator(), .input = input_};
        command.arguments.push_back(toolchain.link(code, scratch.path()));
        std::ranges::copy(std::span(asked_.run_options.arguments).subspan(1), std::back_inserter(command.arguments));
        command.timeout = right_ ? Seconds(10 * right_->cost + 3) : for_ever;
        const ProcessResult ran = run_process(command);
        if (ran.ending == Ending::not_started) throw Toolchain::missing_emulator(command.arguments.front());

        // SysY's timers write to standard error too, and never the same twice.
        const std::size_t fault = std::min(ran.err.find("run-time error: "), ran.err.size());
        const std::string words(
            trim(std::string_view(ran.err).substr(fault)).substr(0, ran.err.find('\n', fault) - fault));
        return {ran.out, ran.describe() + (words.empty() ? "" : ": " + words), true,
                words.find("stack") != std::string::npos, ran.elapsed.count()};
    }

    std::string option_for(std::size_t count, const std::string& function) const {
        const Step& step = steps_[count - 1];
        return join_words(
            {fmt::format("--optimise-until={}.{}{}{}", step.name, step.run, function.empty() ? "" : "@", function)});
    }

    [[noreturn]] void blame(std::size_t count, const std::string& function, const std::string& function_before,
                            const Trial& wrong) const {
        constexpr std::size_t most_output_lines = 20, most_code_lines = 400;
        const std::size_t good_count = function_before.empty() ? count - 1 : count;
        std::string message = function.empty() ? "is the first to go wrong\n"
                                               : fmt::format("is the first to go wrong, in function '{}'\n", function);
        if (wrong.compiled) {
            const auto code_until = [&](std::size_t steps, const std::string& last) {
                const Pipeline shortened = optimised_until(steps_, steps, last);
                return to_text(print(after(std::span(shortened).first(steps)).ir));
            };
            message += first_lines(unified_diff(right_->text(), wrong.text(), {"output before", "output after"}),
                                   most_output_lines);
            message += first_lines(unified_diff(code_until(good_count, function_before), code_until(count, function),
                                                {"code before", "code after"}),
                                   most_code_lines);
        } else {
            message += wrong.ending + '\n';
        }
        if (good_count > 0) message += fmt::format("right with {}\n", option_for(good_count, function_before));
        message += fmt::format("wrong with {}", option_for(count, function));
        if (wrong.compiled) message += "\nnote: a program that --sanitize finds fault with may itself be to blame";
        throw PassFailure(steps_[count - 1], message);
    }

    const Invocation& asked_;
    Compilation start_;
    const Pipeline& steps_;
    CompileOptions options_;
    const std::string& input_;
    std::optional<Trial> right_;
};

}  // namespace

void bisect(const Invocation& asked, const Compilation& start, const Plan& plan, CompileOptions options,
            const std::string& input) {
    Bisection(asked, start, plan, std::move(options), input).run();
}

}  // namespace cminus

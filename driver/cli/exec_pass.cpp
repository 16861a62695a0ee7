#include "driver/cli/exec_pass.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <memory>

#include "driver/outside_passes.hpp"
#include "driver/read_ir.hpp"
#include "driver/show/analyses.hpp"
#include "ir/json/json.hpp"
#include "ir/numbered.hpp"
#include "passes/targets/instruction_sets.hpp"
#include "support/files.hpp"
#include "support/options.hpp"
#include "support/platform.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

/// Its end, which is where a traceback says what went wrong.
std::string quoted_stderr(std::string_view text) {
    constexpr std::size_t most_lines = 30, longest_line = 200;
    const std::vector<std::string_view> lines = split_lines(text);
    std::string quote = lines.empty() ? "" : "\nits standard error:";
    for (const std::string_view line : std::span(lines).last(std::min(lines.size(), most_lines))) {
        quote += "\n  " + printable(line, longest_line);
    }
    return quote;
}

/// So `import cminus` works in a pass, in a build and under any prefix, whichever Python it runs in.
std::vector<std::string> environment_with_package() {
    const std::filesystem::path prefix = platform::path_of_this_program().parent_path().parent_path();
    return environment_with_path("PYTHONPATH", prefix / "share/cminus/python");
}

/// As `"loops":{...}`.
std::string lend(const Step& step, const AnyIr& ir, const std::string& name) try {
    const show::Analysis& analysis = show::analysis_named(name);
    if (!analysis.applies_to(ir.type())) {
        throw PassFailure(step, fmt::format("asks for '{}' of {}, but that applies to {}", name, ir.type(),
                                            fmt::join(analysis.types, ", ")));
    }
    show::Options options{.target = step.target};
    options.most_work *= 8;
    return fmt::format("\"{}\":{}", name, trim(as_json(analyse(analysis, ir, options))));
} catch (const show::TooLarge&) {
    throw PassFailure(step, fmt::format("asks for '{}', which is too large for this program", name));
} catch (const UsageError& unknown) {
    throw PassFailure(step, fmt::format("asks for what cannot be lent: {}", unknown.what()));
}

/// The module's JSON with one more key.
std::string with_loans(const std::string& module, const Step& step, const AnyIr& ir, const json::Exchange& request) {
    std::vector<std::string> loans;
    const AnyIr numbered = with_repeats_numbered(ir);
    for (const std::string& name : request.analyses) loans.push_back(lend(step, numbered, name));
    return fmt::format(R"({},"exchange":{{"version":{},"target":"{}","analyses":{{{}}}}}}}{})",
                       std::string_view(module).substr(0, module.rfind('}')), json::exchange_version, step.target->name,
                       fmt::join(loans, ","), '\n');
}

bool is_request_to_stay(std::string_view said) try {
    constexpr std::size_t longest_request = 4096;
    if (!said.ends_with('\n') || said.size() > longest_request) return false;
    const json::Document document = json::read(said, all_instruction_sets());
    return !document.ir && document.exchange.stays;
} catch (const Refusal&) {
    return false;
}

void pass_on(const json::Exchange& said, std::string_view standard_error, Remarks& remarks) {
    constexpr std::size_t longest = 500;
    for (const std::string_view line : split_lines(standard_error)) remarks.done({}, printable(line, longest));
    for (const auto& [missed, position, message] : said.remarks) {
        if (missed) {
            remarks.missed(position, printable(message, longest));
        } else {
            remarks.done(position, printable(message, longest));
        }
    }
    for (const auto& [counter, count] : said.counters) remarks.count(printable(counter), count);
}

/// One command, for all its runs in a compilation.
class OutsideProgram {
public:
    explicit OutsideProgram(Seconds timeout) : timeout_(timeout) {}

    Changed run(const Step& step, AnyIr& ir, Remarks& remarks) {
        const std::string given = step.is_outside_allocator() ? json::write(precoloured(ir)) : json::write(ir);
        if (request_ && !request_->needs.empty() && !step.has_prerequisites)
            throw PrerequisitesWanted(step, request_->needs);
        const ProcessResult& result = answer_to(given, step, ir);
        const auto failure = [&](const std::string& what) {
            return PassFailure(step, what + quoted_stderr(result.err));
        };
        if (!result.succeeded()) throw failure(result.describe());
        try {
            json::Document reply = json::read(result.out, all_instruction_sets());
            if (!reply.ir && request_) throw failure("made a second request, in place of giving back the module");
            if (!reply.ir) {
                request_ = std::move(reply.exchange);
                answers_.clear();
                return run(step, ir, remarks);
            }
            if (const std::string mismatch = mismatch_of(*reply.ir, step); !mismatch.empty()) throw failure(mismatch);
            reply.ir->after = step.is_outside_allocator() ? "" : ir.after;
            admit(*reply.ir, reply.exchange.repair);
            pass_on(reply.exchange, result.err, remarks);
            // Reading numbers the values afresh, which alone could sway a later pass.
            if (json::write(*reply.ir) == given && !step.is_outside_allocator()) return Changed::no;
            ir = std::move(*reply.ir);
            return Changed::yes;
        } catch (const Refusal& refusal) {
            const char* what = step.is_outside_allocator() ? "allocation" : "module";
            throw failure(fmt::format("gave back an invalid {}: {}", what, refusal.message));
        }
    }

private:
    static std::string mismatch_of(const AnyIr& reply, const Step& step) {
        if (reply.type() != step.output_type)
            return fmt::format("was given {} and gave back {}", step.output_type, reply.type());
        return reply.target() && reply.target() != step.target ? "gave back code for another target" : "";
    }

    /// The size budget may take several attempts. The program is not asked the same thing twice.
    const ProcessResult& answer_to(const std::string& module, const Step& step, const AnyIr& ir) {
        std::pair question(step.run, module);
        if (const auto known = answers_.find(question); known != answers_.end()) return known->second;
        ProcessResult result = ask(request_ ? with_loans(module, step, ir, *request_) : module, step);
        if (result.ending == Ending::not_started) {
            const std::string message =
                fmt::format("pass '{}' {}\n{}", printable(step.name), result.describe(), result.err);
            throw FileError(std::string(trim(message)));
        }
        return answers_[std::move(question)] = std::move(result);
    }

    ProcessResult ask(const std::string& input, const Step& step) {
        const Command command{.arguments = split_words(step.program()),
                              .input = input,
                              .timeout = timeout_,
                              .max_output = Command().max_output + 8 * input.size(),
                              .environment = environment_with_package()};
        if (!conversation_.is_open()) return conversation_.start(command, is_request_to_stay);
        return conversation_.go_on(command, [](std::string_view said) { return said.ends_with('\n'); });
    }

    Seconds timeout_;
    std::optional<json::Exchange> request_;
    std::map<std::pair<int, std::string>, ProcessResult> answers_;
    Conversation conversation_;
};

}  // namespace

std::function<Changed(const Step&, AnyIr&, Remarks&)> exec_runner(Seconds timeout) {
    const auto programs = std::make_shared<std::map<std::string, OutsideProgram>>();
    return [programs, timeout](const Step& step, AnyIr& ir, Remarks& remarks) {
        return programs->try_emplace(step.name, timeout).first->second.run(step, ir, remarks);
    };
}

}  // namespace cminus

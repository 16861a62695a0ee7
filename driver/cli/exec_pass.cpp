#include "driver/cli/exec_pass.hpp"

#include <fmt/format.h>

#include "ir/json/json.hpp"
#include "support/files.hpp"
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

Changed run_exec_pass(const Step& step, AnyIr& ir, Remarks& remarks, Seconds timeout) {
    const std::string before = json::write(ir);
    const ProcessResult result = run_process({.arguments = split_words(step.name.substr(exec_prefix.size())),
                                              .input = before,
                                              .timeout = timeout,
                                              .max_output = Command().max_output + 8 * before.size()});
    if (result.ending == Ending::not_started) {
        const std::string message =
            fmt::format("pass '{}' {}\n{}", printable(step.name), result.describe(), result.err);
        throw FileError(std::string(trim(message)));
    }
    const auto failure = [&](const std::string& what) { return PassFailure(step, what + quoted_stderr(result.err)); };
    if (!result.succeeded()) throw failure(result.describe());
    try {
        visit([&](auto&& module) { ir.module = std::forward<decltype(module)>(module); }, json::read(result.out));
    } catch (const Refusal& refusal) {
        throw failure("gave back an invalid module: " + refusal.message);
    }
    if (ir.kind() != step.output) {
        throw failure(fmt::format("was given {} and gave back {}", name_of(step.input), name_of(ir.kind())));
    }
    constexpr std::size_t longest_remark = 500;
    for (const std::string_view line : split_lines(result.err)) remarks.done({}, printable(line, longest_remark));
    return changed_if(json::write(ir) != before);
}

}  // namespace

std::function<Changed(const Step&, AnyIr&, Remarks&)> exec_runner(Seconds timeout) {
    return
        [timeout](const Step& step, AnyIr& ir, Remarks& remarks) { return run_exec_pass(step, ir, remarks, timeout); };
}

}  // namespace cminus

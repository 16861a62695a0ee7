#include "tools/common/runner.hpp"

#include <algorithm>
#include <utility>

#include "support/files.hpp"
#include "tools/common/places.hpp"

namespace cminus {
namespace {

namespace fs = std::filesystem;

Placeholders placeholders_for_code(const fs::path& code_file) {
    const fs::path folder = code_file.has_parent_path() ? code_file.parent_path() : ".";
    return {{"{output}", code_file}, {"{program}", folder / "a.out"}};
}

std::vector<std::string> program_arguments(const std::vector<std::string>& tm_options) {
    const auto dashes = std::ranges::find(tm_options, "--");
    return {dashes == tm_options.end() ? dashes : dashes + 1, tm_options.end()};
}

std::vector<std::string> tm_command(std::string tm, const fs::path& code_file, std::vector<std::string> options) {
    options.insert(options.begin(), {std::move(tm), "--run", code_file});
    return options;
}

}  // namespace

std::optional<Complaint> CodeRun::why_unfinished() const {
    if (ending == Ending::not_started) return Complaint{"the runner " + describe(), excerpt(err)};
    if (!loaded) return Complaint{"its code does not load", excerpt(err)};
    if (ending != Ending::exited && ending != Ending::signalled) return Complaint{"its code " + describe()};
    return std::nullopt;
}

bool CodeRun::faulted() const {
    return ending == Ending::signalled || err.find("run-time error: ") != std::string::npos;
}

void Runner::add_options(CommandLine& line) {
    line.value(
        "runner", "COMMAND", [this](const std::string& text) { set_command(text); },
        "run the code of --compiler with this, and not with tm, as in 'spim -file {output}'");
    line.value(
        "output-filter", "REGEX", [this](const std::string& text) { filters.emplace_back(text); },
        "drop this text, such as a prompt, from what that code prints; may be repeated");
}

void Runner::set_command(std::string text) {
    command.emplace(std::move(text));
    if (!command->mentions("{output}")) {
        throw UsageError("--runner needs {output} where the code goes, as in 'spim -file {output}'");
    }
}

std::vector<std::string> Runner::as_options() const {
    std::vector<std::string> options;
    if (command) options.push_back("--runner=" + command->text());
    for (const Pattern& filter : filters) options.push_back("--output-filter=" + filter.text());
    return options;
}

std::string Runner::filtered(std::string output) const {
    for (const Pattern& filter : filters) output = filter.removed_from(output);
    return output;
}

CodeRun Runner::run(const Job& job) const {
    const ScratchFolder scratch;
    return run_in(Workplace::plain(scratch.path()), job);
}

CodeRun Runner::run_in(const Workplace& workplace, const Job& job) const {
    const std::string name =
        "program" + (job.code_file.empty() ? code_extension() : job.code_file.extension().string());
    write_file(workplace.files / name, job.code);

    CodeRun run;
    if (command) {
        permissions(workplace.files / name, fs::perms::owner_all);  // The code may be a program already.
        CommandTemplate::Result result =
            command->with_arguments(program_arguments(job.tm_options))
                .run(placeholders_for_code(workplace.files_as / name), workplace, job.input, job.timeout);
        const bool loaded = result.reached_last;
        run = {std::move(result), loaded};
    } else {
        const auto arguments = tm_command(beside_this_program("tm"), workplace.files_as / name, job.tm_options);
        run = {workplace.start({arguments, job.input, {}, job.timeout})};
        // A program may exit with the same status, but not with such a message.
        run.loaded = !run.exited_with(exit_status::bad_input) || run.err.find("error: ") == std::string::npos;
    }
    run.out = filtered(std::move(run.out));
    run.err = without_text(run.err, (workplace.files_as / "").native());
    return run;
}

std::string Runner::shown(const fs::path& code_file, const std::vector<std::string>& tm_options) const {
    if (!command) return join_words(tm_command("tm", code_file, tm_options));
    return command->with_arguments(program_arguments(tm_options)).shown(placeholders_for_code(code_file));
}

}  // namespace cminus

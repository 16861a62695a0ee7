// `tm`, the Tiny Machine simulator.
#include <algorithm>
#include <charconv>
#include <cstdio>
#include <filesystem>

#include <fmt/format.h>
#include "support/files.hpp"
#include "support/options.hpp"
#include "support/text.hpp"
#include "tm/console/console.hpp"
#include "tm/fixed_top.hpp"
#include "tm/loader.hpp"
#include "tm/options.hpp"
#include "tm/run.hpp"
#include "tm/trace/trace.hpp"
#include "tools/tm/terminal.hpp"

namespace cminus {
namespace {

/// If no line even starts with an address, this is no `.tm` file, and one error says as much as fifty.
std::string describe_refusal(const tm::Loaded& loaded, const std::string& file) {
    const auto looks_like_code = [](const tm::LoadError& error) {
        return error.address || error.is_assembly || error.title == tm::bad_directive_title;
    };
    if (!loaded.program.code.empty() || std::ranges::any_of(loaded.errors, looks_like_code))
        return tm::describe(loaded.errors, file);
    return tm::describe({loaded.errors.front()}, file) + file +
           ": note: this is no TM code; cminus compiles a source program to that\n";
}

void warn(const std::string& file, std::string_view message) {
    std::fputs(fmt::format("{}: warning: {}\n", file, message).c_str(), stderr);
}

void warn_of_unread_arguments(const tm::Program& program, const std::string& file, const tm::RunOptions& options) {
    if (program.machine.extended || options.arguments.size() < 2 || !options.memory_arguments.empty()) return;
    if (!program.source_name.empty()) return;  // Ours, which never looks for arguments in memory.
    warn(file,
         "the classic machine has no way to read arguments; --arguments-in-memory puts them in data words 1 and up");
}

void warn_of_fixed_top(const tm::Program& program, const std::string& file, const tm::RunOptions& options) {
    const bool states_its_needs = program.machine.extended || program.data_words > 0 || !program.data.empty();
    if (states_its_needs || options.data_words != 0) return;
    if (const std::optional<Word> address = tm::find_use_of_fixed_top(program)) {
        warn(file, fmt::format(
                       "instruction {} seems to rely on the book's 1,024 words of data; if so, run it with --dmem=1024",
                       *address));
    }
}

std::vector<Word> integers_of(const std::vector<std::string>& arguments) {
    std::vector<Word> integers;
    for (const std::string& argument : arguments) {
        std::int32_t value = 0;
        const char* const last = argument.data() + argument.size();
        const auto [end, error] = std::from_chars(argument.data(), last, value);
        if (error != std::errc{} || end != last) {
            throw UsageError(
                fmt::format("--arguments-in-memory takes integers of 32 bits, not '{}'", printable(argument)));
        }
        integers.push_back(value);
    }
    return integers;
}

int run_file(const std::string& file, const tm::RunOptions& options, const tm::Tracing& tracing) {
    const tm::Loaded loaded = tm::load(read_file(file), options.code_words);
    if (!loaded.errors.empty()) {
        std::fputs(describe_refusal(loaded, file).c_str(), stderr);
        return exit_status::bad_input;
    }
    // It halts at once, as on the book's simulator, but it is more likely what a failed compiler left behind.
    if (loaded.program.code.empty()) warn(file, "the file has no instructions");
    warn_of_unread_arguments(loaded.program, file, options);
    warn_of_fixed_top(loaded.program, file, options);
    if (tracing.is_wanted()) return tm::run_traced(loaded.program, options, tracing, file);
    return tm::run_and_report(loaded.program, options, file);
}

/// The messages and statuses here are those of the book's simulator.
int open_console(const std::string& file, const tm::RunOptions& options) {
    if (file == "-")
        throw UsageError("the console reads its commands from standard input, so the program must be a file");
    if (options.profile) throw UsageError("--profile needs --run");
    std::error_code ignored;
    if (!std::filesystem::exists(file, ignored)) {
        write_file("-", "file '" + file + "' not found\n");
        return exit_status::bad_input;
    }
    const tm::Loaded loaded = tm::load(read_file(file), options.code_words);
    if (!loaded.errors.empty()) {
        write_file("-", tm::in_book_words(loaded.errors.front()));
        return exit_status::bad_input;
    }
    warn_of_unread_arguments(loaded.program, file, options);
    runtime::Host host(options);
    tm::run_console(loaded.program, host, options, connect_terminal());
    return exit_status::success;
}

/// `.tm` is added to a name with no extension, unless only the name as given exists, as with a pipe.
std::string with_extension(const std::string& name) {
    if (name == "-" || std::filesystem::path(name).has_extension()) return name;
    std::error_code ignored;
    return std::filesystem::exists(name, ignored) && !std::filesystem::exists(name + ".tm", ignored) ? name
                                                                                                     : name + ".tm";
}

int simulate(int argc, char** argv) {
    tm::RunOptions options;
    tm::Tracing tracing;
    bool batch = false, arguments_in_memory = false;
    CommandLine line(
        "tm", "[options] FILE [-- program arguments]",
        "Simulates the Tiny Machine. Without --run it opens the book's console, where h lists the commands.");
    line.flag("run", batch, "run without prompts: the program has standard input and output");
    line.flag("arguments-in-memory", arguments_in_memory,
              "put the program's arguments, as integers, in data words 1 and up");
    line.flag("trace", tracing.each_step, "run, and show each instruction with its values on standard error");
    line.value(
        "expect", "FILE", [&](const std::string& path) { tracing.expected = decode_text(read_file(path)); },
        "run until the output differs from FILE, and show the instructions that made the wrong value");
    tm::add_run_options(line, options);
    const Operands operands = line.parse(argc, argv);
    tm::set_arguments(options, operands);
    if (arguments_in_memory) options.memory_arguments = integers_of(operands.arguments);
    const std::string file = with_extension(operands.only_file());
    return batch || tracing.is_wanted() ? run_file(file, options, tracing) : open_console(file, options);
}

}  // namespace
}  // namespace cminus

int main(int argc, char** argv) {
    return cminus::guarded_main("tm", [&] { return cminus::simulate(argc, argv); });
}

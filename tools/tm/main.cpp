// `tm`, the Tiny Machine simulator.
#include <algorithm>
#include <cstdio>
#include <filesystem>

#include "support/files.hpp"
#include "support/options.hpp"
#include "tm/console/console.hpp"
#include "tm/loader.hpp"
#include "tm/options.hpp"
#include "tm/run.hpp"
#include "tools/tm/terminal.hpp"

namespace cminus {
namespace {

/// If no line even starts with an address, this is no `.tm` file, and one error says as much as fifty.
std::string describe_refusal(const tm::Loaded& loaded, const std::string& file) {
    const auto looks_like_code = [](const tm::LoadError& error) {
        return error.address || error.title == tm::bad_directive_title;
    };
    if (!loaded.program.code.empty() || std::ranges::any_of(loaded.errors, looks_like_code))
        return tm::describe(loaded.errors, file);
    return tm::describe({loaded.errors.front()}, file) + file +
           ": note: this is no TM code; cminus compiles a source program to that\n";
}

int run_file(const std::string& file, const tm::RunOptions& options) {
    const tm::Loaded loaded = tm::load(read_file(file), options.code_words);
    if (!loaded.errors.empty()) {
        std::fputs(describe_refusal(loaded, file).c_str(), stderr);
        return exit_status::bad_input;
    }
    // It halts at once, as on the book's simulator, but it is more likely what a failed compiler left behind.
    if (loaded.program.code.empty()) std::fputs((file + ": warning: the file has no instructions\n").c_str(), stderr);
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
    tm::Host host(options);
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
    bool batch = false;
    CommandLine line(
        "tm", "[options] FILE [-- program arguments]",
        "Simulates the Tiny Machine. Without --run it opens the book's console, where h lists the commands.");
    line.flag("run", batch, "run without prompts: the program has standard input and output");
    tm::add_run_options(line, options);
    const Operands operands = line.parse(argc, argv);
    tm::set_arguments(options, operands);
    const std::string file = with_extension(operands.only_file());
    return batch ? run_file(file, options) : open_console(file, options);
}

}  // namespace
}  // namespace cminus

int main(int argc, char** argv) {
    return cminus::guarded_main("tm", [&] { return cminus::simulate(argc, argv); });
}

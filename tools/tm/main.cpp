// `tm`, the Tiny Machine simulator.
#include <cstdio>

#include "support/files.hpp"
#include "support/options.hpp"
#include "tm/loader.hpp"
#include "tm/options.hpp"
#include "tm/run.hpp"

namespace cminus {
namespace {

int run_file(const std::string& file, const tm::RunOptions& options) {
    const tm::Loaded loaded = tm::load(read_file(file), options.code_words);
    if (loaded.errors.empty()) return tm::run_and_report(loaded.program, options, file);
    std::fputs(tm::describe(loaded.errors, file).c_str(), stderr);
    return exit_status::bad_input;
}

int simulate(int argc, char** argv) {
    tm::RunOptions options;
    bool batch = false;
    CommandLine line("tm", "[options] FILE [-- program arguments]", "Simulates the Tiny Machine.");
    line.flag("run", batch, "run without prompts: the program has standard input and output");
    tm::add_run_options(line, options);
    const Operands operands = line.parse(argc, argv);
    tm::set_arguments(options, operands);
    return run_file(operands.only_file(), options);
}

}  // namespace
}  // namespace cminus

int main(int argc, char** argv) {
    return cminus::guarded_main("tm", [&] { return cminus::simulate(argc, argv); });
}

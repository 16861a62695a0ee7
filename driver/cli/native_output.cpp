#include "driver/cli/native_output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "driver/toolchain/toolchain.hpp"
#include "support/scratch_folder.hpp"

namespace cminus {
namespace {

/// Whoever may read it may run it.
void make_executable(const std::string& path) {
    struct stat status{};
    if (path == "-" || stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return;
    const mode_t readers = status.st_mode & (S_IRUSR | S_IRGRP | S_IROTH);
    chmod(path.c_str(), status.st_mode | readers >> 2);
}

/// Gives a descriptor of the result, which outlives its folder. So a run leaves nothing behind, however it ends.
int build(const Invocation& asked, const Toolchain& toolchain, const std::string& text) {
    const ScratchFolder scratch;
    const bool is_object = asked.product == Product::object;
    const std::string built =
        is_object ? toolchain.assemble(text, scratch.path()) : toolchain.link(text, scratch.path());
    if (asked.output) write_file(*asked.output, read_file(built, SIZE_MAX / 2));
    if (asked.output && !is_object) make_executable(*asked.output);
    return open(built.c_str(), O_RDONLY);
}

[[noreturn]] void become(const Toolchain& toolchain, int program, const std::vector<std::string>& arguments) {
    const std::string path = fmt::format("/dev/fd/{}", program);
    std::vector<std::string> command = toolchain.emulator();
    const bool is_emulated = !command.empty();
    if (is_emulated) command.insert(command.end(), {"-0", arguments.front(), path});
    command.insert(command.end(), arguments.begin() + (is_emulated ? 1 : 0), arguments.end());

    std::vector<char*> words;
    for (std::string& word : command) words.push_back(word.data());
    words.push_back(nullptr);
    std::fflush(nullptr);
    execvp(is_emulated ? words.front() : path.c_str(), words.data());
    if (is_emulated) throw Toolchain::missing_emulator(command.front());
    throw FileError(fmt::format("cannot run the program: {}", std::strerror(errno)));
}

}  // namespace

void finish_natively(const Invocation& asked, const std::string& text) {
    if (asked.product == Product::assembly) return write_file(*asked.output, text);
#ifdef __EMSCRIPTEN__
    throw UsageError("the WebAssembly build cannot assemble, link or run native code; -S writes the assembly");
#endif
    const Toolchain toolchain{asked.target->name, asked.c_compiler, asked.run_options.libraries, asked.passes != "O0"};
    const int program = build(asked, toolchain, text);
    if (asked.run) become(toolchain, program, asked.run_options.arguments);
}

}  // namespace cminus

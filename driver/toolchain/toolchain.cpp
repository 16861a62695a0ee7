#include "driver/toolchain/toolchain.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>

#include <algorithm>
#include <array>

#include "support/options.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace cminus {
namespace {

#if defined(__x86_64__) && defined(__linux__)
constexpr std::string_view this_machine = "x86-64";
#elif defined(__riscv) && defined(__linux__)
constexpr std::string_view this_machine = "riscv64";
#else
constexpr std::string_view this_machine = "another";
#endif

struct Tools {
    std::string_view compiler, packages;  ///< The packages are Debian's.
    std::string_view emulator, library_root;
};

Tools tools_for(std::string_view target) {
    if (target == "llvm") return {"clang", "clang"};
    if (target == this_machine) return {"cc", "gcc"};
    if (target == "riscv64")
        return {"riscv64-linux-gnu-gcc", "gcc-riscv64-linux-gnu and libc6-dev-riscv64-cross", "qemu-riscv64",
                "/usr/riscv64-linux-gnu"};
    return {"x86_64-linux-gnu-gcc", "gcc-x86-64-linux-gnu and libc6-dev-amd64-cross", "qemu-x86_64",
            "/usr/x86_64-linux-gnu"};
}

bool is_shared(std::string_view library) {
    return library.ends_with(".so") || library.find(".so.") != std::string_view::npos;
}

/// A library is a file, or else a name for the linker to look for.
void add_library(const std::string& library, std::vector<std::string>& command) {
    std::error_code ignored;
    if (library.find('/') == std::string::npos && !std::filesystem::exists(library, ignored)) {
        command.push_back("-l:" + library);
        return;
    }
    const std::filesystem::path path = std::filesystem::absolute(library);
    command.push_back(path);
    if (is_shared(library)) command.insert(command.end(), {"-Xlinker", "-rpath", "-Xlinker", path.parent_path()});
}

std::filesystem::path run_compiler(const Toolchain& toolchain, std::string_view text,
                                   const std::filesystem::path& result, const std::vector<std::string>& options) {
    const Tools tools = tools_for(toolchain.target);
    const std::string input = std::filesystem::path(result).replace_extension(toolchain.extension());
    write_file(input, text);

    std::vector<std::string> command = split_words(toolchain.compiler.empty() ? tools.compiler : toolchain.compiler);
    if (command.empty()) throw UsageError("--cc needs a command");
    if (toolchain.target == "llvm")
        command.insert(command.end(), {"-Wno-override-module", toolchain.optimises ? "-O2" : "-O0"});
    command.insert(command.end(), {input, "-o", result});
    command.insert(command.end(), options.begin(), options.end());

    const ProcessResult ran = run_process({.arguments = command, .timeout = std::chrono::hours(1)});
    if (ran.ending == Ending::not_started) {
        const std::string advice =
            fmt::format(". Install {}, name another with --cc, or write assembly with -S", tools.packages);
        throw FileError(fmt::format("the C compiler '{}' {}{}", printable(command.front()), ran.describe(), advice));
    }
    std::error_code ignored;
    if (ran.succeeded() && std::filesystem::exists(result, ignored)) return result;
    throw InputError(fmt::format("'{}' {}:\n{}", printable(command.front()),
                                 ran.succeeded() ? "wrote nothing" : ran.describe(), trim(ran.out + ran.err)));
}

}  // namespace

std::filesystem::path Toolchain::assemble(std::string_view text, const std::filesystem::path& folder) const {
    return run_compiler(*this, text, folder / "program.o", {"-c"});
}

std::filesystem::path Toolchain::link(std::string_view text, const std::filesystem::path& folder) const {
    std::vector<std::string> options;
    for (const std::string& library : libraries) add_library(library, options);
    // So that it runs on a system that has none of that machine's libraries.
    if (!emulator().empty() && std::ranges::none_of(libraries, is_shared)) options.emplace_back("-static");
    return run_compiler(*this, text, folder / "program", options);
}

std::vector<std::string> Toolchain::emulator() const {
    const Tools tools = tools_for(target);
    if (tools.emulator.empty()) return {};
    return {std::string(tools.emulator), "-L", std::string(tools.library_root)};
}

std::string Toolchain::emulator_of_this_machine() {
    utsname system{};
    uname(&system);
    return std::string("qemu-") + system.machine;
}

FileError Toolchain::missing_emulator(const std::string& program) {
    return FileError{fmt::format("'{}' cannot be started, so the program cannot run here. Install qemu-user", program)};
}

}  // namespace cminus

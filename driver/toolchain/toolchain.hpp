// The system's programs that finish the work of a target other than TM: a C compiler to assemble and link, and QEMU to
// run another machine's code.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "support/files.hpp"

namespace cminus {

struct Toolchain {
    std::string_view target;
    std::string compiler;                ///< From `--cc`, with any options. Empty for the target's usual one.
    std::vector<std::string> libraries;  ///< From `--link`.
    bool optimises = false;              ///< Whether LLVM may.

    /// That of the text which the compiler is given.
    std::string_view extension() const { return target == "llvm" ? ".ll" : ".s"; }

    /// Both write into `folder`, and give the result's path. They throw `FileError` if the compiler cannot be started,
    /// and `InputError`, with its words, if it fails.
    std::filesystem::path assemble(std::string_view text, const std::filesystem::path& folder) const;
    std::filesystem::path link(std::string_view text, const std::filesystem::path& folder) const;

    /// What goes before a program's path to run it. Empty if this machine is the target.
    std::vector<std::string> emulator() const;
    /// For counting instructions.
    static std::string emulator_of_this_machine();
    /// For when one cannot be started.
    static FileError missing_emulator(const std::string& program);
};

}  // namespace cminus

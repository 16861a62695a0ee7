// How to run the code that someone else's compiler has made: with `tm`, or with a command such as
// `spim -file {output}`.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/options.hpp"
#include "tools/common/command_template.hpp"
#include "tools/common/markup.hpp"
#include "tools/common/pattern.hpp"

namespace cminus {

struct CodeRun : ProcessResult {
    bool loaded = true;  ///< False if `tm` refused the code, or a command before the last one failed.

    /// Why it did not get as far as the program's end or a fault, if it did not.
    std::optional<Complaint> why_unfinished() const;
    /// Whether `tm` or the system stopped it for a fault.
    bool faulted() const;
};

struct Runner {
    std::optional<CommandTemplate> command;  ///< Without one, the code is for `tm`.
    std::vector<Pattern> filters;            ///< Text to drop from what the code prints.

    /// `--runner` and `--output-filter`.
    void add_options(CommandLine& line);
    /// Throws `UsageError` if the command does not name `{output}`.
    void set_command(std::string text);
    /// The options that would make another tool's runner like this one.
    std::vector<std::string> as_options() const;
    bool is_plain_tm() const { return !command && filters.empty(); }

    std::string filtered(std::string output) const;

    /// Assemblers go by a file's name.
    std::string code_extension() const { return command ? ".s" : ".tm"; }

    struct Job {
        std::string_view code;
        std::string_view input;
        Seconds timeout;
        std::vector<std::string> tm_options;  ///< Of these, a command gets only the program's arguments, after `--`.
        std::filesystem::path code_file;      ///< Where the compiler wrote the code, whose extension is kept.
    };
    /// Both are thread-safe. A command runs in the current folder, or as the workplace says.
    CodeRun run(const Job& job) const;
    CodeRun run_in(const Workplace& workplace, const Job& job) const;

    /// As it could be typed into a shell, for code in that file.
    std::string shown(const std::filesystem::path& code_file, const std::vector<std::string>& tm_options) const;
};

}  // namespace cminus

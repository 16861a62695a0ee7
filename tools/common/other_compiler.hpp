// Someone else's compiler, given as a command such as `mycc {source} -o {output}`, and the TM code that it writes.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/process.hpp"

namespace cminus {

struct OtherCompilation {
    std::optional<std::string> code;  ///< The text of the `.tm` file.
    std::string failure;              ///< Without code: why not, and what the compiler said.
    Seconds processor_time{0};
};

class OtherCompiler {
public:
    /// Throws `UsageError` if the command cannot be split into words or has no `{source}`.
    OtherCompiler(std::string command, Seconds timeout);

    /// Thread-safe. The command runs in the current folder, on a private copy of the text that is called `file_name`.
    /// With no `{output}`, the code is the `.tm` file that appears beside the source, or else the standard output.
    OtherCompilation compile(std::string_view source, const std::string& file_name = "program.cm") const;

    const std::string& command() const { return command_; }

private:
    bool mentions(std::string_view placeholder) const;

    std::string command_;
    std::vector<std::string> words_;
    Seconds timeout_;
};

/// Runs TM code with `tm --run OPTIONS`, in `directory` if there is one:
/// the status is 1 if it does not load, and 3 after a fault.
ProcessResult run_tm_code(std::string_view code, std::string_view input, Seconds timeout,
                          const std::vector<std::string>& options = {}, const std::filesystem::path& directory = {});

}  // namespace cminus

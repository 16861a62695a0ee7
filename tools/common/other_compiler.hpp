// Someone else's compiler, given as a command such as `mycc {source} -o {output}`.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/process.hpp"
#include "tools/common/markup.hpp"

namespace cminus {

struct OtherCompilation {
    std::optional<std::string> code;  ///< The text of the `.tm` file.
    Complaint failure;                ///< Without code: why not, and what the compiler said.
    Ending ending = Ending::exited;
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
    /// The first word of its command that none of the others has in that place. It is one of `all`.
    std::string name_among(const std::vector<OtherCompiler>& all) const;

private:
    bool mentions(std::string_view placeholder) const;

    std::string command_;
    std::vector<std::string> words_;
    Seconds timeout_;
};

}  // namespace cminus

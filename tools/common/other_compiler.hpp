// Someone else's compiler, given as a command such as `mycc {source} -o {output}`.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/process.hpp"
#include "tools/common/command_template.hpp"
#include "tools/common/markup.hpp"

namespace cminus {

struct OtherCompilation {
    std::optional<std::string> code;  ///< Only if the compiler exited with 0.
    Complaint failure;                ///< Without code: why not, and what the compiler said.
    Ending ending = Ending::exited;
    int status = 0;
    std::string said;  ///< The start of all that it printed, but for its code. It may matter even after a success.
    /// Where the code was found, as the compiler would name it. Empty for its standard output.
    std::filesystem::path code_file;
    Seconds processor_time{0};
};

class OtherCompiler {
public:
    /// `code_extension` ends the name of `{output}`. Throws `UsageError` if the command has no `{source}`.
    OtherCompiler(CommandTemplate command, Seconds timeout, std::string code_extension = ".tm");

    /// Thread-safe. The command runs in the current folder, on a private copy of the text that is called `file_name`.
    /// With no `{output}`, the code is the file that appears beside the source, or else the standard output.
    OtherCompilation compile(std::string_view source, const std::string& file_name = "program.cm") const;
    /// The code may also appear in the workplace's project, from which it is then removed.
    OtherCompilation compile_in(const Workplace& workplace, std::string_view source,
                                const std::string& file_name) const;

    /// The values of `{source}` and `{output}`.
    Placeholders placeholders_for(const std::filesystem::path& source) const;
    const CommandTemplate& command() const { return command_; }
    /// The first word of its command that none of the others has in that place. It is one of `all`.
    std::string name_among(const std::vector<OtherCompiler>& all) const;

private:
    CommandTemplate command_;
    Seconds timeout_;
    std::string code_extension_;
};

}  // namespace cminus

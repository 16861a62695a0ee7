// Confines a student's commands with bubblewrap. A command sees this, and has no network:
//
//     /usr, /opt, a little of /etc    the system's programs, read-only
//     /submission                     its own copy, in which it starts
//     /test                           the source and the code of the test in hand
//     /tmp                            empty, and gone when the command ends
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tools/common/command_template.hpp"
#include "tools/grade/settings.hpp"
#include "tools/grade/watch.hpp"

namespace cminus::grade {

using Paths = std::vector<std::filesystem::path>;

class Sandbox {
public:
    /// The `secrets` are covered up even if they lie in a folder that is shown. Throws `UsageError` if bubblewrap is
    /// wanted and does not work here.
    Sandbox(const Settings& settings, const Paths& secrets, bool confines);

    bool confines() const { return confines_; }

    /// `lent` are files of the instructor's that these commands may read. The watch must outlive the workplace.
    Workplace workplace(const std::filesystem::path& project, const std::filesystem::path& files, const Paths& lent,
                        Watch& watch) const;
    /// For `tm`, which confines the code that it runs by itself, and needs only the limits.
    Workplace trusted_workplace(const std::filesystem::path& files, Watch& watch) const;

private:
    void require_bubblewrap() const;
    Command limited(Command command, Watch& watch) const;
    ProcessResult run_confined(Command command, const std::vector<std::string>& mounts) const;

    const Limits& limits_;
    bool confines_;
    std::vector<std::string> system_mounts_;
};

/// The files that a command names by their whole paths, such as a run-time library.
Paths files_named_by(const CommandTemplate& command);

/// Whether a path is that folder, or lies below it. Both are canonical.
bool lies_in(const std::filesystem::path& path, const std::filesystem::path& folder);

}  // namespace cminus::grade

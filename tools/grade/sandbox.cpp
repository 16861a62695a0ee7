#include "tools/grade/sandbox.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <map>

#include "support/files.hpp"
#include "support/text.hpp"
#include "tools/common/places.hpp"

namespace cminus::grade {
namespace {

namespace fs = std::filesystem;
using Arguments = std::vector<std::string>;

void append(Arguments& arguments, const Arguments& more) {
    arguments.insert(arguments.end(), more.begin(), more.end());
}

/// Of /etc, only what compilers need: the rest has passwords and keys.
Paths system_paths() {
    Paths paths{"/usr", "/opt", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/etc/alternatives", "/etc/ld.so.cache"};
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator("/etc", ignored)) {
        const std::string name = entry.path().filename();
        if (name.starts_with("java") || name.starts_with("ocamlfind") || name == "maven") paths.push_back(entry.path());
    }
    std::erase_if(paths, [&](const fs::path& path) { return !exists(path, ignored); });
    return paths;
}

/// A whole /dev, with its terminals, would add a quarter to the time that the sandbox takes to start.
Arguments device_mounts() {
    Arguments mounts;
    for (const char* device : {"/dev/null", "/dev/zero", "/dev/urandom"})
        append(mounts, {"--dev-bind", device, device});
    const std::map<std::string, std::string> links{{"/dev/random", "urandom"},   {"/dev/shm", "/tmp"},
                                                   {"/dev/fd", "/proc/self/fd"}, {"/dev/stdin", "fd/0"},
                                                   {"/dev/stdout", "fd/1"},      {"/dev/stderr", "fd/2"}};
    for (const auto& [name, target] : links) append(mounts, {"--symlink", target, name});
    return mounts;
}

Arguments mounts_for(const Paths& readable, const Paths& secrets) {
    // In order of path, a folder comes before what lies in it, and so the deeper decision wins.
    std::map<fs::path, Arguments> mounts;
    Paths shown;
    for (const fs::path& path : system_paths()) {
        const bool is_link = is_symlink(path) && lies_in(canonical(path), "/usr");
        mounts[path] = is_link ? Arguments{"--symlink", canonical(path), path} : Arguments{"--ro-bind", path, path};
        if (!is_link) shown.push_back(path);
    }
    const auto is_shown = [&](const fs::path& path) {
        return std::ranges::any_of(shown, [&](const fs::path& folder) { return lies_in(path, folder); });
    };
    // An installed `cminus` would do a student's work for them.
    const fs::path reference = beside_this_program("cminus");
    if (is_shown(reference) && exists(reference)) mounts[reference] = {"--ro-bind", "/dev/null", reference};

    for (const fs::path& path : readable) {
        if (!exists(path)) throw FileError(fmt::format("'{}' is to be readable, but does not exist", path.native()));
        const fs::path whole = canonical(path);
        mounts[whole] = {"--ro-bind", whole, whole};
        shown.push_back(whole);
    }
    for (const fs::path& secret : secrets) {
        if (!is_shown(secret)) continue;
        const Arguments empty_folder{"--size", "4096", "--tmpfs", secret}, empty_file{"--ro-bind", "/dev/null", secret};
        mounts[secret] = is_directory(secret) ? empty_folder : empty_file;
    }
    Arguments all = device_mounts();
    for (const auto& [path, mount] : mounts) append(all, mount);
    return all;
}

/// The sandbox's shell reports a death by signal as a status, which a program may also exit with, and in words.
void recognise_signal(ProcessResult& result) {
    const int signal = result.code - 128;
    if (result.ending != Ending::exited || signal <= 0 || signal >= NSIG) return;
    if (result.err.find(strsignal(signal)) == std::string::npos) return;
    result.ending = Ending::signalled;
    result.code = signal;
}

}  // namespace

Sandbox::Sandbox(const Settings& settings, const Paths& secrets, bool confines)
    : limits_(settings.limits), confines_(confines) {
    if (!confines) return;
    system_mounts_ = mounts_for(settings.readable, secrets);
    require_bubblewrap();
}

void Sandbox::require_bubblewrap() const {
    const ProcessResult trial = run_confined({{"true"}}, {});
    if (trial.succeeded()) return;
    throw UsageError(
        fmt::format("students' code cannot be confined here: bwrap {}\n{}"
                    "It needs bubblewrap 0.7 or later, and a system that allows user namespaces.\n"
                    "With --no-sandbox, their code runs with your rights.",
                    trial.describe(), excerpt(trial.err)));
}

Command Sandbox::limited(Command command, Watch& watch) const {
    command.max_output = megabytes(limits_.output_mb);
    command.limit_passed = [&watch](int leader) { return watch.limit_passed(leader); };
    return command;
}

ProcessResult Sandbox::run_confined(Command command, const Arguments& mounts) const {
    // The shell is process 1, so whatever the command leaves running is dead before we look at its files. The shell's
    // limits back up the watch, between two of its looks.
    const std::string script =
        fmt::format(R"(ulimit -c 0; ulimit -f {0}; {{ ulimit -p {1} || ulimit -u {1}; }} 2>/dev/null; "$@"; exit)",
                    megabytes(limits_.disk_mb) / 512, 2 * limits_.processes);
    const std::string room = std::to_string(megabytes(limits_.disk_mb));

    Arguments arguments{"bwrap", "--unshare-all", "--cap-drop", "ALL", "--die-with-parent", "--as-pid-1"};
    append(arguments, {"--proc", "/proc", "--size", room, "--tmpfs", "/tmp"});
    append(arguments, system_mounts_);
    append(arguments, mounts);
    append(arguments, {"--remount-ro", "/", "/bin/sh", "-c", script, "sh"});
    append(arguments, command.arguments);
    command.arguments = std::move(arguments);

    const char* const search_path = std::getenv("PATH");
    command.environment = {fmt::format("PATH={}", search_path ? search_path : "/usr/bin:/bin"), "HOME=/tmp",
                           "LANG=C.UTF-8"};
    ProcessResult result = run_process(command);
    recognise_signal(result);
    return result;
}

Workplace Sandbox::workplace(const fs::path& project, const fs::path& files, const Paths& lent, Watch& watch) const {
    if (!confines_) {
        const auto start = [this, project, &watch](Command command) {
            command.directory = project;
            return run_process(limited(std::move(command), watch));
        };
        return {files, files, project, start};
    }
    Arguments mounts{"--bind", project, "/submission", "--chdir", "/submission", "--bind", files, "/test"};
    for (const fs::path& file : lent) {
        // A link among the system's programs, such as /bin/sh, is there already, and cannot be mounted on.
        const fs::path original = canonical(file);
        const bool is_systems_link = original != file && lies_in(canonical(file.parent_path()), "/usr");
        if (!is_systems_link) append(mounts, {"--ro-bind", original, file});
    }
    const auto start = [this, mounts, &watch](const Command& command) {
        return run_confined(limited(command, watch), mounts);
    };
    return {files, "/test", project, start};
}

Workplace Sandbox::trusted_workplace(const fs::path& files, Watch& watch) const {
    return {files, files, {}, [this, &watch](const Command& command) { return run_process(limited(command, watch)); }};
}

Paths files_named_by(const CommandTemplate& command) {
    Paths files;
    std::error_code ignored;
    for (const fs::path word : command.words()) {
        if (word.is_absolute() && is_regular_file(word, ignored)) files.push_back(word);
    }
    return files;
}

bool lies_in(const fs::path& path, const fs::path& folder) {
    return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

}  // namespace cminus::grade

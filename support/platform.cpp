#include "support/platform.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <system_error>

#if defined(__linux__) && defined(__GLIBC__) && !defined(CMINUS_PORTABLE)
#define CMINUS_LINUX
#include <link.h>
#endif

namespace cminus::platform {
namespace {

std::string program_name;

/// As the shell found it.
std::filesystem::path find_by_program_name() {
    const std::string_view name = program_name;
    const char* const search_path = std::getenv("PATH");
    std::string_view folders = search_path && name.find('/') == name.npos ? search_path : "";
    while (!folders.empty()) {
        const std::string_view folder = folders.substr(0, folders.find(':'));
        folders.remove_prefix(std::min(folders.size(), folder.size() + 1));
        const std::filesystem::path candidate = std::filesystem::path(folder) / name;
        if (access(candidate.c_str(), X_OK) == 0) return canonical(candidate);
    }
    return std::filesystem::weakly_canonical(name);
}

void* map_private_pages(std::size_t bytes, int more_flags) {
    void* pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON | more_flags, -1, 0);
    return pages == MAP_FAILED ? nullptr : pages;
}

}  // namespace

void note_program_name(const char* name) { program_name = name; }

std::size_t address_space_limit() {
    rlim_t least = SIZE_MAX;
    for (const int resource : {RLIMIT_AS, RLIMIT_DATA}) {
        rlimit limit{};
        if (getrlimit(resource, &limit) == 0) least = std::min(least, limit.rlim_cur);
    }
    return least;
}

#ifdef CMINUS_LINUX

void* map_pages(std::size_t bytes) { return map_private_pages(bytes, MAP_NORESERVE); }

void prefer_huge_pages(void* pages, std::size_t bytes) { madvise(pages, bytes, MADV_HUGEPAGE); }

bool may_be_code(const void* address) {
    Dl_info place{};
    void* entry = nullptr;
    if (dladdr1(address, &place, &entry, RTLD_DL_SYMENT) == 0) return false;
    // A function that the library chose as it was loaded has no entry of its own.
    if (!entry) return true;
    const int type = ELF64_ST_TYPE(static_cast<const ElfW(Sym)*>(entry)->st_info);
    return type != STT_OBJECT && type != STT_COMMON && type != STT_TLS;
}

std::filesystem::path path_of_this_program() {
    std::error_code error;
    const std::filesystem::path path = std::filesystem::read_symlink("/proc/self/exe", error);
    return error ? find_by_program_name() : path;
}

std::array<int, 2> make_pipe() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category());
    return ends;
}

void start_in(const std::filesystem::path& folder, posix_spawn_file_actions_t& actions,
              std::vector<std::string>& /*arguments*/) {
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
}

short new_group_flag() { return POSIX_SPAWN_SETSID; }

std::vector<pid_t> processes_started_by(pid_t leader) {
    std::multimap<pid_t, pid_t> children;
    std::vector<pid_t> found;
    std::error_code error;
    for (std::filesystem::directory_iterator entry("/proc", error), end; !error && entry != end;
         entry.increment(error)) {
        std::FILE* file = std::fopen((entry->path() / "stat").c_str(), "re");
        if (!file) continue;
        std::string line(512, '\0');
        line.resize(std::fread(line.data(), 1, line.size(), file));
        std::fclose(file);

        // The line is "id (name) state parent group session ...", and the name may hold anything.
        // NOLINTBEGIN(bugprone-unchecked-string-to-number-conversion): the kernel's ids fit.
        const pid_t process = std::atoi(line.c_str());
        pid_t parent = 0, session = 0;
        if (std::sscanf(line.c_str() + (line.rfind(')') + 1), " %*c %d %*d %d", &parent, &session) != 2) continue;
        // NOLINTEND(bugprone-unchecked-string-to-number-conversion)
        if (session == leader) {
            found.push_back(process);
        } else {
            children.emplace(parent, process);
        }
    }
    for (std::size_t next = 0; next < found.size(); ++next) {
        const auto [first, last] = children.equal_range(found[next]);
        for (auto child = first; child != last; ++child) found.push_back(child->second);
        children.erase(first, last);
    }
    return found;
}

#else

void* map_pages(std::size_t bytes) { return map_private_pages(bytes, 0); }

void prefer_huge_pages(void* /*pages*/, std::size_t /*bytes*/) {}

bool may_be_code(const void* /*address*/) { return true; }

std::filesystem::path path_of_this_program() { return find_by_program_name(); }

std::array<int, 2> make_pipe() {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category());
    for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
    return ends;
}

void start_in(const std::filesystem::path& folder, posix_spawn_file_actions_t& /*actions*/,
              std::vector<std::string>& arguments) {
    // The folder and the arguments are the script's parameters, so the shell expands nothing in them.
    arguments.insert(arguments.begin(), {"/bin/sh", "-c", R"(cd "$0" && exec "$@")", absolute(folder).string()});
}

short new_group_flag() { return POSIX_SPAWN_SETPGROUP; }

std::vector<pid_t> processes_started_by(pid_t /*leader*/) { return {}; }

#endif

}  // namespace cminus::platform

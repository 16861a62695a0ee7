#include "tools/grade/watch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <utility>

#include "support/platform.hpp"

namespace cminus::grade {
namespace {

constexpr std::chrono::milliseconds between_looks(40), between_looks_at_disk(300);

struct Usage {
    std::uint64_t threads = 0, bytes = 0;
};

void add_usage_of(pid_t process, Usage& usage) {
    std::ifstream status(fmt::format("/proc/{}/status", process));
    for (std::string line; std::getline(status, line);) {
        const std::uint64_t number = std::strtoull(line.c_str() + (line.find(':') + 1), nullptr, 10);
        if (line.starts_with("Threads:")) usage.threads += number;
        if (line.starts_with("RssAnon:") || line.starts_with("RssShmem:")) usage.bytes += number << 10;
    }
}

/// Files come and go while it counts, so it carries on past any that it cannot see.
std::uint64_t bytes_below(const std::filesystem::path& folder) {
    constexpr std::uint64_t least_room = 4096;
    std::uint64_t total = 0;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
        std::error_code gone;
        const std::filesystem::file_status status = entry->symlink_status(gone);
        const std::uint64_t size = is_regular_file(status) ? entry->file_size(gone) : 0;
        if (!gone) total += std::max(size, least_room);
        if (is_directory(status)) total += bytes_below(entry->path());
    }
    return total;
}

}  // namespace

Watch::Watch(const Limits& limits, std::filesystem::path folder)
    : limits_(limits), folder_(std::move(folder)), next_look_at_disk_(Clock::now() + between_looks_at_disk) {}

std::string Watch::limit_passed(pid_t leader) {
    if (Clock::now() >= next_look_at_disk_) {
        if (bytes_below(folder_) > megabytes(limits_.disk_mb)) return fmt::format("{} MB of disk", limits_.disk_mb);
        next_look_at_disk_ = Clock::now() + between_looks_at_disk;
    }

    // Most commands are over before the first look.
    if (leader != leader_) next_look_ = Clock::now() + between_looks;
    leader_ = leader;
    if (Clock::now() < next_look_) return "";
    Usage usage;
    for (const pid_t process : platform::processes_started_by(leader)) add_usage_of(process, usage);
    next_look_ = Clock::now() + between_looks;
    if (usage.threads > limits_.processes) return fmt::format("{} processes", limits_.processes);
    if (usage.bytes > megabytes(limits_.memory_mb)) return fmt::format("{} MB of memory", limits_.memory_mb);
    return "";
}

}  // namespace cminus::grade

#include "driver/cli/profile_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "driver/profiles.hpp"
#include "support/files.hpp"
#include "support/text.hpp"
#include "tm/run.hpp"

namespace cminus {
namespace {

profile::Profile read_profile(const std::string& path) try {
    return profile::read(decode_text(read_file(path, profile::max_file_bytes)));
} catch (const FileTooLarge& error) {
    throw InputError(error.what());
} catch (const Refusal& refusal) {
    const auto [line, column] = refusal.position;
    throw InputError(fmt::format("{}:{}:{}: {}", printable(path, 4096), line, column, refusal.message));
}

}  // namespace

std::unique_ptr<const Profiling> read_profiles(const Invocation& asked) {
    if (asked.profiles_to_use.empty() && !asked.profile_to_write) return nullptr;
    Profiling profiling;
    for (const std::string& path : asked.profiles_to_use) profiling.to_use.push_back({path, read_profile(path)});
    if (std::ranges::count(split_list(asked.disabled), "apply-profile") > 0) profiling.to_use.clear();
    // The program may be run from another folder.
    if (asked.profile_to_write && !asked.is_for_tm())
        profiling.path_to_write = std::filesystem::absolute(*asked.profile_to_write);
    return std::make_unique<const Profiling>(std::move(profiling));
}

int run_for_profile(const Invocation& asked, const Source& source, const std::string& source_name) {
    runtime::Host host(asked.run_options);
    const CountedRun run = run_and_count(source, asked.language, host, asked.run_options);
    const int status = tm::report(run.outcome, host, source_name);
    write_file(*asked.profile_to_write, profile::write(run.profile));
    return status;
}

}  // namespace cminus

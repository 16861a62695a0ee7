#include "tools/common/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace cminus {

void add_jobs_option(CommandLine& line, unsigned& jobs) {
    constexpr unsigned most = 256;
    jobs = std::clamp(std::thread::hardware_concurrency(), 1U, most);
    line.number("jobs,j", jobs, "work on N programs at once (default: one for each processor)", 1, most);
}

void for_each_parallel(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    std::atomic<bool> failed = false;
    std::exception_ptr first_failure;
    const auto take_jobs = [&] {
        try {
            for (std::size_t index = next++; index < count && !failed; index = next++) work(index);
        } catch (...) {
            const bool had_failed = failed.exchange(true);
            if (!had_failed) first_failure = std::current_exception();
        }
    };
    std::vector<std::thread> others;
    try {
        while (others.size() + 1 < std::min<std::size_t>(jobs, count)) others.emplace_back(take_jobs);
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): with fewer threads it only takes longer.
    }
    take_jobs();
    for (std::thread& thread : others) thread.join();
    if (first_failure) std::rethrow_exception(first_failure);
}

}  // namespace cminus

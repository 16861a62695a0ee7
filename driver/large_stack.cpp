#include "driver/large_stack.hpp"
#include "support/platform.hpp"

#include <pthread.h>

#include <algorithm>
#include <exception>

namespace cminus {
namespace {

thread_local bool has_large_stack = false;

struct StackJob {
    const std::function<void()>& work;
    std::exception_ptr thrown;
};

void* run_stack_job(void* argument) {
    StackJob& job = *static_cast<StackJob*>(argument);
    has_large_stack = true;
    try {
        job.work();
    } catch (...) {
        job.thrown = std::current_exception();
    }
    return nullptr;
}

}  // namespace

void on_large_stack(const std::function<void()>& work) {
    constexpr std::size_t megabyte = 1 << 20, most_megabytes = 256;
    if (has_large_stack) return work();
    // Under a limit on memory, most of it must be left for the heap and the machine.
    const std::size_t stack_bytes = std::min(most_megabytes, platform::address_space_limit() / 8 / megabyte) * megabyte;

    // Only a new thread can be given a stack of a chosen size, and `std::thread` does not offer the choice.
    StackJob job{work};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_bytes);
    pthread_t thread{};
    const bool started = pthread_create(&thread, &attributes, run_stack_job, &job) == 0;
    pthread_attr_destroy(&attributes);
    if (!started) return work();  // Under a tight memory limit, the usual stack still serves usual programs.
    pthread_join(thread, nullptr);
    if (job.thrown) std::rethrow_exception(job.thrown);
}

}  // namespace cminus

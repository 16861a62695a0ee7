#include "driver/cli/crash.hpp"

#include <unistd.h>

#include <csignal>
#include <initializer_list>

#include "support/options.hpp"

namespace cminus {
namespace {

std::string_view running_pass;

void report_crash(int signal) {
    using std::string_view_literals::operator""sv;
    if (running_pass.empty()) {
        std::raise(signal);  // The handler has been reset, so this ends the process as usual.
        return;
    }
    for (const auto part : {"cminus: internal error: pass '"sv, running_pass, "' crashed\n"sv, bug_notice}) {
        if (write(STDERR_FILENO, part.data(), part.size()) < 0) break;
    }
    _exit(exit_status::internal_error);
}

/// A signal that already has a handler belongs to a sanitizer, whose report says more.
void install_crash_handler() {
    constexpr std::size_t stack_bytes = 1 << 16;
    static char stack[stack_bytes];  // The usual one may be what overflowed.
    stack_t spare{};
    sigaltstack(nullptr, &spare);
    if (spare.ss_flags & SS_DISABLE) {
        spare = {};
        spare.ss_sp = stack;
        spare.ss_size = stack_bytes;
        sigaltstack(&spare, nullptr);
    }
    struct sigaction action{}, previous{};
    action.sa_handler = report_crash;
    action.sa_flags = static_cast<int>(SA_ONSTACK | SA_RESETHAND);
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) {
        sigaction(signal, nullptr, &previous);
        if (previous.sa_handler == SIG_DFL) sigaction(signal, &action, nullptr);
    }
}

}  // namespace

void blame_crashes_on(std::string_view pass) {
    [[maybe_unused]] static const bool installed = (install_crash_handler(), true);
    running_pass = pass;
}

}  // namespace cminus

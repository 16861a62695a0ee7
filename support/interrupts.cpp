#include "support/interrupts.hpp"

#include <atomic>
#include <csignal>
#include <initializer_list>
#include <mutex>

namespace cminus {
namespace {

std::atomic<int> holders, waiting_signal;

void end_by(int signal) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

void on_interrupt(int signal) {
    waiting_signal = signal;
    if (holders == 0) end_by(signal);
}

/// A signal that is ignored, or that has a handler already, stays so.
void catch_interrupts() {
    struct sigaction action{}, previous{};
    action.sa_handler = on_interrupt;
    action.sa_flags = SA_RESTART;
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXFSZ}) {
        sigaction(signal, nullptr, &previous);
        if (previous.sa_handler == SIG_DFL) sigaction(signal, &action, nullptr);
    }
}

void release_hold() {
    const int left = --holders;
    if (left == 0 && is_interrupted()) end_by(waiting_signal);
}

}  // namespace

CleanUpFirst::CleanUpFirst() {
    static std::once_flag once;
    std::call_once(once, catch_interrupts);
    ++holders;
    if (!is_interrupted()) return;
    release_hold();
    throw Interrupted{};
}

CleanUpFirst::~CleanUpFirst() { release_hold(); }

bool is_interrupted() { return waiting_signal != 0; }

}  // namespace cminus

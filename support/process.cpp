#include "support/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <sys/resource.h>
#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <optional>
#include <system_error>
#include <thread>
#include <utility>

#include "support/interrupts.hpp"
#include "support/platform.hpp"

extern "C" char** environ;  // NOLINT(readability-redundant-declaration): only some systems declare it.

namespace cminus {

class PipeEnds {
public:
    PipeEnds() : ends_(platform::make_pipe()) {}
    PipeEnds(const PipeEnds&) = delete;
    PipeEnds& operator=(const PipeEnds&) = delete;
    ~PipeEnds() {
        close_reader();
        close_writer();
    }

    /// An end that has been closed is -1, which `poll` ignores.
    int reader() const { return ends_[0]; }
    int writer() const { return ends_[1]; }
    void close_reader() { close_end(ends_[0]); }
    void close_writer() { close_end(ends_[1]); }

private:
    static void close_end(int& end) {
        if (end >= 0) close(std::exchange(end, -1));
    }
    std::array<int, 2> ends_{};
};

namespace {

std::vector<char*> as_c_array(std::vector<std::string>& strings) {
    std::vector<char*> pointers(strings.size() + 1);
    std::ranges::transform(strings, pointers.begin(), [](std::string& text) { return text.data(); });
    return pointers;
}

}  // namespace

/// A child has a process group of its own, which Ctrl-C does not reach, so it is stopped from here.
class ChildProcess {
public:
    /// Throws `std::system_error` if the program cannot be started.
    explicit ChildProcess(const Command& command, bool may_stay = false) : command_(command), unsent_(command.input) {
        if (may_stay) further_.emplace();
        spawn();

        // The input's reader stays open here, so that writing to a child that has gone raises no SIGPIPE.
        fcntl(in_.writer(), F_SETFL, O_NONBLOCK);
        if (further_) fcntl(further_->writer(), F_SETFL, O_NONBLOCK);
        out_.close_writer();
        err_.close_writer();
    }

    /// The next input for a child that has stayed. Its time and its output are counted afresh.
    void ask(const Command& command) {
        clean_up_first_.emplace();
        command_ = command;
        unsent_ = command.input;
        in_.close_writer();
        is_first_input_ = false;
        elapsed_ = {};
        last_look_ = std::chrono::steady_clock::now();
    }

    /// Until the child ends, or gives an answer and stays.
    ProcessResult listen(Conversation::IsAnswer is_answer = nullptr) {
        const std::optional<Ending> cut_short = converse(is_answer);
        if (!is_waiting_) return reap(cut_short);
        clean_up_first_.reset();  // If we end now, so does its input.
        return std::exchange(result_, {});
    }

    bool is_waiting() const { return is_waiting_; }

    void dismiss() {
        ask({.timeout = Seconds(1)});
        further_.reset();
        listen();
    }

private:
    ProcessResult reap(std::optional<Ending> cut_short) {
        // Whatever still holds its output open has outlived it.
        const bool left_something = out_.reader() >= 0 || err_.reader() >= 0;
        if (cut_short || left_something) stop_everything();
        // The child is not yet reaped, so its id cannot have passed to another group.
        kill(-pid_, SIGKILL);
        int status = 0;
        rusage usage{};
        while (wait4(pid_, &status, 0, &usage) < 0 && errno == EINTR) continue;
        if (is_interrupted()) throw Interrupted{};
        for (const timeval time : {usage.ru_utime, usage.ru_stime}) {
            result_.processor_time += std::chrono::seconds(time.tv_sec) + std::chrono::microseconds(time.tv_usec);
        }
        result_.ending = cut_short.value_or(WIFEXITED(status) ? Ending::exited : Ending::signalled);
        result_.code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
        result_.elapsed = cut_short == Ending::timed_out ? command_.timeout : elapsed_;
        return std::move(result_);
    }

    void spawn() {
        std::vector<std::string> arguments = command_.arguments;
        if (arguments.empty()) throw std::system_error(ENOENT, std::generic_category());
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_adddup2(&actions, in_.reader(), STDIN_FILENO);
        posix_spawn_file_actions_adddup2(&actions, out_.writer(), STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&actions, err_.writer(), STDERR_FILENO);
        if (further_) posix_spawn_file_actions_adddup2(&actions, further_->reader(), Conversation::further_input);
        if (!command_.directory.empty()) platform::start_in(command_.directory, actions, arguments);
        std::vector<std::string> environment = command_.environment;
        const std::vector<char*> argv = as_c_array(arguments), envp = as_c_array(environment);
        posix_spawnattr_t attributes;
        posix_spawnattr_init(&attributes);
        posix_spawnattr_setflags(&attributes, platform::new_group_flag());
        const int error = posix_spawnp(&pid_, argv[0], &actions, &attributes, argv.data(),
                                       environment.empty() ? environ : envp.data());
        posix_spawnattr_destroy(&attributes);
        posix_spawn_file_actions_destroy(&actions);
        if (error != 0) throw std::system_error(error, std::generic_category());
    }

    /// Feeds and drains the child until it ends or has answered, or until there is a reason to stop it.
    std::optional<Ending> converse(Conversation::IsAnswer is_answer) {
        is_waiting_ = false;
        while (true) {
            // Asked first, so that everything written before the end is read after it.
            const bool ended = has_ended();
            const bool answered = is_answer && is_answer(result_.out);
            const bool heard = exchange(ended || answered ? 0 : 20);
            keep_time();
            if (is_interrupted()) return Ending::signalled;
            if (std::max(result_.out.size(), result_.err.size()) > command_.max_output) return Ending::flooded;
            is_waiting_ = answered && !ended && !heard;
            if (is_waiting_ || (ended && !heard)) return std::nullopt;
            if (!ended && elapsed_ > command_.timeout) return Ending::timed_out;
            if (!ended && command_.limit_passed) result_.limit = command_.limit_passed(pid_);
            if (!result_.limit.empty()) return Ending::over_limit;
        }
    }

    /// True if the child's output had news.
    bool exchange(int wait_milliseconds) {
        if (out_.reader() < 0 && err_.reader() < 0 && wait_milliseconds > 0) {
            std::this_thread::sleep_for(std::chrono::microseconds(100));  // Its exit is usually that close.
            wait_milliseconds = 0;
        }
        if (unsent_.empty()) in_.close_writer();
        const int input = is_first_input_ || unsent_.empty() ? in_.writer() : further_->writer();
        std::array<pollfd, 3> ends{{{input, POLLOUT, 0}, {out_.reader(), POLLIN, 0}, {err_.reader(), POLLIN, 0}}};
        if (poll(ends.data(), ends.size(), wait_milliseconds) < 0) return true;
        if (ends[0].revents != 0) {
            unsent_.remove_prefix(std::max<ssize_t>(0, write(input, unsent_.data(), unsent_.size())));
        }
        if (ends[1].revents != 0) receive(out_, result_.out);
        if (ends[2].revents != 0) receive(err_, result_.err);
        return ends[1].revents != 0 || ends[2].revents != 0;
    }

    static void receive(PipeEnds& pipe, std::string& text) {
        std::array<char, 1 << 16> buffer;
        const ssize_t count = read(pipe.reader(), buffer.data(), buffer.size());
        if (count > 0) {
            text.append(buffer.data(), count);
        } else if (count == 0 || errno != EINTR) {
            pipe.close_reader();
        }
    }

    /// Asks first, and gives the child a moment to clean up.
    void stop_everything() const {
        const std::vector<pid_t> started = platform::processes_started_by(pid_);
        kill(-pid_, SIGTERM);
        for (int tries = 0; tries < 100 && !has_ended(); ++tries) {
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
        }
        for (const pid_t process : started) kill(process, SIGKILL);
        for (const pid_t process : platform::processes_started_by(pid_)) kill(process, SIGKILL);
    }

    bool has_ended() const {
        siginfo_t info{};
        return waitid(P_PID, pid_, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
    }

    /// We look every few milliseconds. A long gap means that we were suspended, as by Ctrl-Z, and could not feed or
    /// drain the child, so it does not count against the child.
    void keep_time() {
        constexpr Seconds longest_gap{0.25};
        const auto now = std::chrono::steady_clock::now();
        elapsed_ += std::min<Seconds>(now - last_look_, longest_gap);
        last_look_ = now;
    }

    std::optional<CleanUpFirst> clean_up_first_{std::in_place};
    Command command_;
    std::string_view unsent_;
    PipeEnds in_;
    PipeEnds out_;
    PipeEnds err_;
    std::optional<PipeEnds> further_;
    bool is_first_input_ = true, is_waiting_ = false;
    pid_t pid_ = 0;
    std::chrono::steady_clock::time_point last_look_ = std::chrono::steady_clock::now();
    Seconds elapsed_{0};
    ProcessResult result_;
};

std::string ProcessResult::describe() const {
    switch (ending) {
        case Ending::exited: return fmt::format("exited with status {}", code);
        case Ending::signalled: return fmt::format("was killed by signal {} ({})", code, strsignal(code));
        case Ending::timed_out: return fmt::format("timed out after {:g} s", elapsed.count());
        case Ending::flooded: return "was stopped for writing too much output";
        case Ending::over_limit: return "was stopped at the limit of " + limit;
        case Ending::not_started: break;
    }
    return "could not be started: " + std::generic_category().message(code);
}

std::vector<std::string> environment_with_path(std::string_view variable, const std::filesystem::path& folder) {
    const std::string prefix = fmt::format("{}=", variable);
    std::vector<std::string> environment{prefix + folder.string()};
    for (char** each = environ; *each; ++each) {
        const std::string_view setting = *each;
        if (!setting.starts_with(prefix)) {
            environment.emplace_back(setting);
        } else if (setting != prefix) {
            environment.front() = fmt::format("{}:{}", setting, folder.string());
        }
    }
    return environment;
}

Conversation::Conversation() = default;

Conversation::~Conversation() {
    try {
        if (child_) child_->dismiss();
    } catch (const Interrupted&) {
        child_.reset();  // The signal ends the process once nothing holds it back.
    }
}

#ifndef __EMSCRIPTEN__  // WebAssembly has to ask JavaScript: tools/playground/wasm/bridge.cpp.

namespace {

/// For the commonest reason why a program does not start.
std::string hint_about_path(const Command& command) {
    const std::string program = command.arguments.empty() ? "" : command.arguments.front();
    std::error_code ignored;
    if (program.find('/') != std::string::npos || !is_regular_file(command.directory / program, ignored)) return "";
    return fmt::format("a name with no '/' is looked for in PATH; did you mean './{}'?\n", program);
}

ProcessResult failure_to_start(const Command& command, const std::system_error& error) {
    return {.ending = Ending::not_started, .code = error.code().value(), .err = hint_about_path(command)};
}

}  // namespace

ProcessResult run_process(const Command& command) {
    try {
        return ChildProcess(command).listen();
    } catch (const std::system_error& error) {
        return failure_to_start(command, error);
    }
}

ProcessResult Conversation::start(const Command& command, IsAnswer is_answer) try {
    child_ = std::make_unique<ChildProcess>(command, true);
    return listen(is_answer);
} catch (const std::system_error& error) {
    return failure_to_start(command, error);
}

#endif

ProcessResult Conversation::go_on(const Command& command, IsAnswer is_answer) {
    child_->ask(command);
    return listen(is_answer);
}

ProcessResult Conversation::listen(IsAnswer is_answer) {
    std::unique_ptr<ChildProcess> child = std::move(child_);
    ProcessResult result = child->listen(is_answer);
    if (child->is_waiting()) child_ = std::move(child);
    return result;
}

}  // namespace cminus

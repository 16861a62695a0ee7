#include "tools/fuzz/sandbox.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <new>
#include <system_error>

#include "support/files.hpp"

namespace cminus::fuzz {
namespace {

void require(bool succeeded) {
    if (!succeeded) throw std::system_error(errno, std::generic_category(), "cannot start a worker");
}

[[noreturn]] void work_and_exit(const std::function<void(Notes&)>& work, Notes& notes, Seconds limit) {
    const auto seconds = static_cast<rlim_t>(limit.count());
    const rlimit time{seconds, seconds + 1}, no_core{0, 0};
    setrlimit(RLIMIT_CPU, &time);
    setrlimit(RLIMIT_CORE, &no_core);
    try {
        work(notes);
    } catch (const std::exception& error) {
        notes.verdict = dynamic_cast<const FileError*>(&error) ? Verdict::impossible : Verdict::broken;
        notes.detail = error.what();
    } catch (...) {
        std::terminate();  // It must never unwind into the parent's code.
    }
    _exit(0);
}

}  // namespace

Note& Note::operator=(std::string_view text) {
    size_ = text.copy(text_.data(), text_.size());
    return *this;
}

Sandbox::Sandbox(const std::function<void(Notes&)>& work, Seconds limit) {
    void* shared = mmap(nullptr, sizeof(Notes), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON, -1, 0);
    require(shared != MAP_FAILED);
    notes_ = new (shared) Notes;

    // Nobody reads the pipe until the child is gone, so it must drop what does not fit instead of blocking.
    std::array<int, 2> ends{};
    require(pipe(ends.data()) == 0);
    for (const int end : ends) fcntl(end, F_SETFL, O_NONBLOCK);
    child_ = fork();
    require(child_ >= 0);
    if (child_ == 0) {
        dup2(ends[1], STDERR_FILENO);
        work_and_exit(work, *notes_, limit);
    }
    close(ends[1]);
    errors_ = ends[0];
}

Sandbox::~Sandbox() {
    if (child_ > 0) waitpid(child_, nullptr, 0);
    close(errors_);
    munmap(notes_, sizeof(Notes));
}

const Notes& Sandbox::notes() {
    if (child_ == 0) return *notes_;
    int status = 0;
    while (waitpid(child_, &status, 0) < 0 && errno == EINTR) continue;
    child_ = 0;
    if (notes_->verdict == Verdict::impossible) throw FileError(notes_->detail.str());
    if (status == 0) return *notes_;

    const bool signalled = WIFSIGNALED(status);
    const ProcessResult ending{signalled ? Ending::signalled : Ending::exited,
                               signalled ? WTERMSIG(status) : WEXITSTATUS(status)};
    std::string said(4096, '\0');
    said.resize(std::max<ssize_t>(read(errors_, said.data(), said.size()), 0));
    notes_->verdict = signalled && ending.code == SIGXCPU ? Verdict::hung : Verdict::crashed;
    notes_->detail = "the process " + ending.describe() + "\n" + said;
    return *notes_;
}

}  // namespace cminus::fuzz

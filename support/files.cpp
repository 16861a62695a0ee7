#include "support/files.hpp"
#include "support/interrupts.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <poll.h>
#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <system_error>

namespace cminus {
namespace {

struct CloseFile {
    void operator()(std::FILE* file) const { std::fclose(file); }
};
using OpenFile = std::unique_ptr<std::FILE, CloseFile>;

[[noreturn]] void throw_file_error(std::string_view verb, std::string_view name, int error = errno) {
    throw FileError(fmt::format("cannot {} '{}': {}", verb, name, std::generic_category().message(error)));
}

std::string read_stream(std::FILE* file, std::string_view name, std::size_t max_bytes) {
    std::string content;
    std::array<char, 1 << 16> buffer;
    while (true) {
        const std::size_t count = read_some(fileno(file), buffer, name);
        if (count == 0) return content;
        if (content.size() + count > max_bytes) {
            throw FileTooLarge(fmt::format("'{}' is larger than the limit of {} bytes", name, max_bytes));
        }
        content.append(buffer.data(), count);
    }
}

bool write_stream(std::FILE* file, const Pieces& content) {
    constexpr std::size_t batch_bytes = 1 << 16;
    if (!file) return false;
    std::string batch;
    const auto send = [&](std::string_view text) { std::fwrite(text.data(), 1, text.size(), file); };
    content([&](std::string_view piece) {
        if (batch.size() + piece.size() <= batch_bytes) {
            batch += piece;
        } else {
            send(batch);
            send(piece);
            batch.clear();
        }
    });
    send(batch);
    return std::fflush(file) == 0 && !std::ferror(file);
}

std::optional<int> descriptor_named(std::string_view path) {
    if (path == "-" || path == "/dev/stdout") return STDOUT_FILENO;
    if (path == "/dev/stderr") return STDERR_FILENO;
    for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
        if (!path.starts_with(folder)) continue;
        int descriptor = 0;
        const char* const last = path.data() + path.size();
        const auto [end, error] = std::from_chars(path.data() + folder.size(), last, descriptor);
        if (error == std::errc{} && end == last) return descriptor;
    }
    return std::nullopt;
}

void write_to_descriptor(int descriptor, const std::string& path, const Pieces& content) {
    if (descriptor == STDOUT_FILENO) {
        if (!write_stream(stdout, content)) throw_file_error("write", "standard output");
        return;
    }
    const int copy = dup(descriptor);
    const OpenFile file(copy < 0 ? nullptr : fdopen(copy, "w"));
    if (!write_stream(file.get(), content)) throw_file_error("write", path);
}

/// Where a chain of symbolic links ends, even if nothing is there yet. It stops at a name for a descriptor.
std::filesystem::path follow_links(const std::string& path) {
    constexpr int most_links = 40;
    std::filesystem::path target = path;
    for (int links = 0; links < most_links; ++links) {
        if (descriptor_named(target.native())) return target;
        std::error_code no_link;
        const std::filesystem::path next = read_symlink(target, no_link);
        if (no_link) return target;
        target = target.parent_path() / next;
    }
    throw_file_error("write", path, ELOOP);
}

/// A file beside the target, which is removed unless it has been renamed.
class TemporaryFile {
public:
    explicit TemporaryFile(const std::filesystem::path& target) {
        static std::atomic<unsigned> serial;
        path_ = target.parent_path() / fmt::format(".cminus-{}-{}", getpid(), serial++);
    }
    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;
    ~TemporaryFile() { std::remove(path()); }

    const char* path() const { return path_.c_str(); }

private:
    CleanUpFirst clean_up_first_;
    std::string path_;
};

/// Writes beside the target and renames, which is atomic. False if the folder does not allow that.
bool replace_file(const std::string& path, const std::filesystem::path& target, const Pieces& content,
                  const struct stat* existing) {
    const TemporaryFile temporary(target);
    OpenFile file(std::fopen(temporary.path(), "wbxe"));
    if (!file && (errno == EACCES || errno == EPERM || errno == EROFS)) return false;
    if (!file) throw_file_error("write", path);
    if (existing) fchmod(fileno(file.get()), existing->st_mode & 0777);
    const bool written = write_stream(file.get(), content) && std::fclose(file.release()) == 0;
    if (!written) throw_file_error("write", path);
    return std::rename(temporary.path(), target.c_str()) == 0;
}

}  // namespace

std::size_t read_some(int descriptor, std::span<char> buffer, std::string_view name) {
    while (true) {
        const ssize_t count = read(descriptor, buffer.data(), buffer.size());
        if (count >= 0) return count;
        if (errno != EINTR && errno != EAGAIN) throw_file_error("read", name);
        pollfd readable{descriptor, POLLIN, 0};
        poll(&readable, 1, -1);
    }
}

std::string read_file(const std::string& path, std::size_t max_bytes) {
    if (path == "-") return read_stream(stdin, "standard input", max_bytes);
    const OpenFile file(std::fopen(path.c_str(), "rbe"));
    if (!file) throw_file_error("read", path);
    return read_stream(file.get(), path, max_bytes);
}

void write_file(const std::string& path, std::string_view content) {
    write_file_in_pieces(path, [&](const PieceSink& put) { put(content); });
}

void write_file_in_pieces(const std::string& path, const Pieces& content) {
    const std::filesystem::path target = follow_links(path);
    if (const std::optional<int> descriptor = descriptor_named(target.native()))
        return write_to_descriptor(*descriptor, path, content);

    struct stat status{};
    const bool exists = stat(path.c_str(), &status) == 0;
    const bool is_plain = S_ISREG(status.st_mode) && status.st_nlink == 1 && status.st_uid == geteuid();
    if (exists && access(path.c_str(), W_OK) != 0) throw_file_error("write", path);
    const bool replaced = (!exists || is_plain) && replace_file(path, target, content, exists ? &status : nullptr);
    if (replaced) return;

    // A file that is half written must not be left so by Ctrl-C. A pipe may never be read, and has nothing to lose.
    std::optional<CleanUpFirst> finish_first;
    if (S_ISREG(status.st_mode)) finish_first.emplace();
    const OpenFile file(std::fopen(path.c_str(), "wbe"));
    if (!write_stream(file.get(), content)) throw_file_error("write", path);
}

bool overwrites(const std::string& output, const std::string& input) {
    struct stat written{}, read{};
    if (output == "-" || stat(output.c_str(), &written) != 0 || !S_ISREG(written.st_mode)) return false;
    const int failed = input == "-" ? fstat(STDIN_FILENO, &read) : stat(input.c_str(), &read);
    return failed == 0 && written.st_dev == read.st_dev && written.st_ino == read.st_ino;
}

bool same_file(const std::string& first, const std::string& second) {
    std::error_code ignored;
    return first != "-" && second != "-" && std::filesystem::equivalent(first, second, ignored);
}

}  // namespace cminus

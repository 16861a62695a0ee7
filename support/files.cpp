#include "support/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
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
    while (!std::feof(file)) {
        const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file);
        if (std::ferror(file)) throw_file_error("read", name);
        if (content.size() + count > max_bytes) {
            throw FileTooLarge(fmt::format("'{}' is larger than the limit of {} bytes", name, max_bytes));
        }
        content.append(buffer.data(), count);
    }
    return content;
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

/// Writes beside the target and renames, which is atomic. A symbolic link is followed, not replaced.
void replace_file(const std::string& path, const Pieces& content, const struct stat* existing) {
    static std::atomic<unsigned> serial;
    std::error_code ignored;
    const std::filesystem::path target = existing ? std::filesystem::canonical(path, ignored).string() : path;
    const std::string temporary = target.parent_path() / fmt::format(".cminus-{}-{}", getpid(), serial++);

    OpenFile file(std::fopen(temporary.c_str(), "wbxe"));
    if (!file) throw_file_error("write", path);
    if (existing) fchmod(fileno(file.get()), existing->st_mode & 0777);
    if (!write_stream(file.get(), content) || std::fclose(file.release()) != 0 ||
        std::rename(temporary.c_str(), target.c_str()) != 0) {
        const int error = errno;
        std::remove(temporary.c_str());
        throw_file_error("write", path, error);
    }
}

}  // namespace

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
    struct stat status{};
    if (path == "-" || path == "/dev/stdout") {
        if (!write_stream(stdout, content)) throw_file_error("write", "standard output");
    } else if (stat(path.c_str(), &status) != 0) {
        replace_file(path, content, nullptr);
    } else if (S_ISREG(status.st_mode)) {
        if (access(path.c_str(), W_OK) != 0) throw_file_error("write", path);
        replace_file(path, content, &status);
    } else {
        const OpenFile file(std::fopen(path.c_str(), "wbe"));
        if (!write_stream(file.get(), content)) throw_file_error("write", path);
    }
}

bool same_file(const std::string& first, const std::string& second) {
    std::error_code ignored;
    return first != "-" && second != "-" && std::filesystem::equivalent(first, second, ignored);
}

}  // namespace cminus

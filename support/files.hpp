// Reading and writing whole files. The path "-" is standard input or standard output.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace cminus {

/// Its message names the file and the cause.
struct FileError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct FileTooLarge : FileError {
    using FileError::FileError;
};

constexpr std::size_t default_max_file_bytes = std::size_t{256} << 20;

std::string read_file(const std::string& path, std::size_t max_bytes = default_max_file_bytes);

/// Waits for some bytes, even on a descriptor that is set not to wait, and gives their number. It is 0 at the end.
std::size_t read_some(int descriptor, std::span<char> buffer, std::string_view name);

/// Writes the file whole or leaves it as it was, by putting a new file in its place. Where that would break something,
/// or is not allowed, it writes into the file itself: a device, a pipe, a file that has another name or another owner,
/// or one in a read-only folder. A name for an open descriptor, such as /dev/stderr, adds to what is there.
void write_file(const std::string& path, std::string_view content);

using PieceSink = std::function<void(std::string_view)>;
using Pieces = std::function<void(const PieceSink&)>;

/// The same, for content too large to be worth holding.
void write_file_in_pieces(const std::string& path, const Pieces& content);

/// Whether both paths name one existing file, through links too.
bool same_file(const std::string& first, const std::string& second);

/// Whether writing `output` would destroy `input`, which may be a file that standard input is redirected from.
bool overwrites(const std::string& output, const std::string& input);

}  // namespace cminus

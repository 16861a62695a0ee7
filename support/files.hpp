// Reading and writing whole files. The path "-" is standard input or standard output.
#pragma once

#include <cstddef>
#include <functional>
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

/// Writes the file whole or leaves it as it was. A device or a pipe is written directly.
void write_file(const std::string& path, std::string_view content);

using PieceSink = std::function<void(std::string_view)>;
using Pieces = std::function<void(const PieceSink&)>;

/// The same, for content too large to be worth holding.
void write_file_in_pieces(const std::string& path, const Pieces& content);

/// Whether both paths name one existing file, through links too.
bool same_file(const std::string& first, const std::string& second);

}  // namespace cminus

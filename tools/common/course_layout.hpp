// Tests as courses publish them: `NAME.in` is the program's input and `NAME.out` its output. They lie beside the
// source, or in a parallel folder:
//
//     testcases/easy/sum.cminus        answers/easy/sum.in
//                                      answers/easy/sum.out
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "support/options.hpp"

namespace cminus {

struct CourseLayout {
    std::filesystem::path answers;      ///< The parallel folder. If empty, it is looked for.
    std::optional<bool> status_in_out;  ///< Whether the last line of `NAME.out` is the status. By default, for `.sy`.

    void add_options(CommandLine& line);
};

/// What a `NAME.out` says.
struct CourseAnswer {
    std::filesystem::path file;
    std::string output;
    std::optional<int> status;  ///< Without one, any will do.
};

/// Whether the name ends as a program's does, in one of the languages.
bool has_source_extension(const std::filesystem::path& file);

/// The `NAME.in` or `NAME.out` of a source that was found in or below `root`. Throws `InputError` if there are two.
std::optional<std::filesystem::path> find_companion(const std::filesystem::path& source, std::string_view extension,
                                                    const std::filesystem::path& root, const CourseLayout& layout);

/// Throws `InputError` if the file should end with a status, and does not.
CourseAnswer read_answer(const std::filesystem::path& file, bool ends_with_status);

/// The form in which courses compare outputs: any kind of line end, and no white space at either end.
std::string loosely(std::string_view output);

}  // namespace cminus

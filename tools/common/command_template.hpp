// A command that the user gives with placeholders in it, such as `gcc {output} -o {program} && {program}`.
//
// It is split into words before they are filled in, so a file's name is only ever part of one word. Of a shell's syntax
// it has `&&`, `<` and `>`, each as a word of its own.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "support/process.hpp"

namespace cminus {

/// Such as {"{source}", "/tmp/a.cm"}.
using Placeholders = std::map<std::string_view, std::string>;

/// Where someone else's commands do their work, and how they are started.
struct Workplace {
    std::filesystem::path files;     ///< An empty folder, for the source and the code.
    std::filesystem::path files_as;  ///< The same folder, as the commands see it.
    std::filesystem::path project;   ///< A private copy of the compiler's folder, if `start` runs them in one.
    std::function<ProcessResult(const Command&)> start = run_process;

    /// For commands that run in the current folder, with our own rights.
    static Workplace plain(const std::filesystem::path& folder) { return {folder, folder, {}}; }
};

class CommandTemplate {
public:
    /// Throws `UsageError` if it is malformed.
    explicit CommandTemplate(std::string text);

    struct Result : ProcessResult {
        bool reached_last = true;  ///< False if a command before an `&&` failed. This is then its result.
    };
    /// Each command has the whole timeout. The last gets the input.
    Result run(const Placeholders& values, const Workplace& workplace, std::string_view input, Seconds timeout) const;

    /// As it could be typed into a shell.
    std::string shown(const Placeholders& values) const;

    /// With more words at its end.
    CommandTemplate with_arguments(const std::vector<std::string>& arguments) const;
    /// Fills in one placeholder for good.
    void settle(std::string_view placeholder, const std::string& value);
    bool mentions(std::string_view placeholder) const;
    const std::string& text() const { return text_; }
    const std::vector<std::string>& words() const { return words_; }

private:
    std::string text_;
    std::vector<std::string> words_;
};

}  // namespace cminus

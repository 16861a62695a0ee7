// What the students hand in: folders and archives, in whatever state they come.
#pragma once

#include <cstdint>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

namespace cminus::grade {

struct Submission {
    std::string student;  ///< Also the name of the folder for their feedback.
    std::filesystem::path path;
};

struct Roll {
    std::vector<Submission> submissions;  ///< In order of name.
    std::vector<std::string> ignored;     ///< Files that are neither folders nor archives.
};

/// Throws `FileError`.
Roll find_submissions(const std::filesystem::path& folder);

/// Changes when the submission's contents do.
std::string fingerprint_of(const Submission& submission, std::uint64_t max_bytes);

/// Copies a folder, or unpacks an archive, into a folder that does not exist yet. It writes nothing outside that, and
/// follows no link. Throws `InputError` if the submission is damaged, too large, or has a path that leads out.
void unpack(const std::filesystem::path& from, const std::filesystem::path& into, std::uint64_t max_bytes);

/// Unpacks a submission below `scratch`, and gives the folder that holds the work itself. That lies inside any folders
/// that merely wrap it, but for the `expected` ones, and inside an archive that is all that a folder holds.
std::filesystem::path unwrap(const std::filesystem::path& submission, const std::filesystem::path& scratch,
                             const std::set<std::string>& expected, std::uint64_t max_bytes);

/// Even one whose folders a student's program has made read-only.
void remove_tree(const std::filesystem::path& folder);

}  // namespace cminus::grade

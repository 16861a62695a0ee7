#include "tools/grade/submission.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <map>
#include <memory>
#include <optional>
#include <set>

#include "support/files.hpp"
#include "support/options.hpp"
#include "support/text.hpp"
#include "tools/grade/fingerprint.hpp"

namespace cminus::grade {
namespace {

namespace fs = std::filesystem;

/// What macOS and Windows add to an archive. Java and `make` trip over `._Main.java`.
bool is_litter(const fs::path& name) {
    return name == "__MACOSX" || name == ".DS_Store" || name == "Thumbs.db" || name.native().starts_with("._");
}

std::optional<std::string> archive_stem(const std::string& name) {
    constexpr auto endings = std::to_array<std::string_view>(
        {".tar.gz", ".tar.bz2", ".tar.xz", ".tar.zst", ".tgz", ".tbz2", ".txz", ".tar", ".zip", ".7z", ".rar"});
    std::string lower = name;
    for (char& letter : lower) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    for (const std::string_view ending : endings) {
        if (lower.ends_with(ending)) return name.substr(0, name.size() - ending.size());
    }
    return std::nullopt;
}

using PrivateFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// The mode ends in `e`. A stream would be inherited by any student's command that another thread starts meanwhile.
PrivateFile open_privately(const fs::path& path, const char* mode) {
    return {std::fopen(path.c_str(), mode), std::fclose};
}

[[noreturn]] void refuse_file(const fs::path& name, std::string_view verb) {
    throw InputError(fmt::format("'{}' cannot be {}", printable(name.native()), verb));
}

/// Writes a tree of files below a root, and nowhere else. Links are made last, so nothing is written through one.
class TreeWriter {
public:
    TreeWriter(fs::path root, std::uint64_t max_bytes) : root_(std::move(root)), max_bytes_(max_bytes) {
        create_directories(root_);
    }

    void add_folder(const fs::path& name) { create_directories(place_for(name)); }
    void add_link(const fs::path& name, const fs::path& target) { links_[place_for(name)] = target; }

    /// `read` fills a buffer and gives the number of bytes, which is 0 at the end.
    template <class Read>
    void add_file(const fs::path& name, fs::file_time_type time, Read read) {
        const fs::path place = place_for(name);
        PrivateFile file = open_privately(place, "wbe");
        if (!file) refuse_file(name, "written");
        std::array<char, 1 << 16> buffer;
        for (std::size_t count = read(buffer); count > 0; count = read(buffer)) {
            charge(count);
            if (std::fwrite(buffer.data(), 1, count, file.get()) != count) refuse_file(name, "written");
        }
        if (std::fclose(file.release()) != 0) refuse_file(name, "written");
        // A zip file from Windows does not say which files are programs. `make` goes by the times.
        permissions(place, fs::perms::owner_all);
        last_write_time(place, time);
    }

    void add_copy(const fs::path& name, const fs::path& original) {
        const PrivateFile file = open_privately(original, "rbe");
        if (!file) refuse_file(name, "read");
        add_file(name, last_write_time(original),
                 [&](std::span<char> buffer) { return std::fread(buffer.data(), 1, buffer.size(), file.get()); });
    }

    /// Also makes the folders above it.
    fs::path place_for(const fs::path& name) {
        if (name.is_absolute() || std::ranges::any_of(name, [](const fs::path& part) { return part == ".."; })) {
            throw InputError(fmt::format("the path '{}' leads out of its folder", printable(name.native())));
        }
        constexpr std::size_t least_room = 4096;  // So that a million empty files are too large as well.
        charge(least_room);
        const fs::path place = root_ / name;
        create_directories(place.parent_path());
        return place;
    }

    void finish() const {
        for (const auto& [place, target] : links_) create_symlink(target, place);
    }

private:
    void charge(std::size_t bytes) {
        bytes_ += bytes;
        if (bytes_ > max_bytes_)
            throw InputError(fmt::format("it is larger than the limit of {} MB", max_bytes_ >> 20));
    }

    fs::path root_;
    std::uint64_t max_bytes_, bytes_ = 0;
    std::map<fs::path, fs::path> links_;
};

void copy_folder(const fs::path& folder, TreeWriter& writer) {
    for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
        const fs::path name = entry->path().lexically_relative(folder);
        if (is_litter(name.filename())) {
            entry.disable_recursion_pending();
        } else if (entry->is_symlink()) {
            writer.add_link(name, read_symlink(entry->path()));
        } else if (entry->is_directory()) {
            writer.add_folder(name);
        } else if (entry->is_regular_file()) {
            writer.add_copy(name, entry->path());
        }
    }
}

[[noreturn]] void refuse_archive(archive* reader) {
    const char* const reason = archive_error_string(reader);
    throw InputError("the archive cannot be read: " + printable(reason ? reason : "it is damaged", 200));
}

void extract_entry(archive* reader, archive_entry* entry, TreeWriter& writer) {
    const char* const spelt = archive_entry_pathname(entry);
    if (!spelt || std::ranges::any_of(fs::path(spelt), is_litter)) return;
    const fs::path name = spelt;
    if (const char* const original = archive_entry_hardlink(entry)) {
        writer.add_copy(name, writer.place_for(original));
    } else if (const char* const target = archive_entry_symlink(entry)) {
        writer.add_link(name, target);
    } else if (archive_entry_filetype(entry) == AE_IFDIR) {
        writer.add_folder(name);
    } else if (archive_entry_filetype(entry) == AE_IFREG) {
        const std::time_t now = std::time(nullptr);
        const std::chrono::seconds age(now - std::clamp<std::time_t>(archive_entry_mtime(entry), 0, now));
        const auto time = std::chrono::floor<std::chrono::seconds>(fs::file_time_type::clock::now()) - age;
        writer.add_file(name, time, [&](std::span<char> buffer) {
            const la_ssize_t count = archive_read_data(reader, buffer.data(), buffer.size());
            if (count < 0) refuse_archive(reader);
            return static_cast<std::size_t>(count);
        });
    }
}

/// Only the formats that hold their own data. An `mtree` listing, for one, names files of ours for the reader to open.
void extract_archive(const fs::path& file, TreeWriter& writer) {
    const std::unique_ptr<archive, int (*)(archive*)> reader(archive_read_new(), archive_read_free);
    for (const auto support :
         {archive_read_support_format_tar, archive_read_support_format_zip, archive_read_support_format_7zip,
          archive_read_support_format_rar, archive_read_support_format_rar5, archive_read_support_filter_gzip,
          archive_read_support_filter_bzip2, archive_read_support_filter_xz, archive_read_support_filter_zstd}) {
        support(reader.get());
    }
    if (archive_read_open_filename(reader.get(), file.c_str(), 1 << 16) != ARCHIVE_OK) refuse_archive(reader.get());
    while (true) {
        archive_entry* entry = nullptr;
        const int result = archive_read_next_header(reader.get(), &entry);
        if (result == ARCHIVE_EOF) return;
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN) refuse_archive(reader.get());
        extract_entry(reader.get(), entry, writer);
    }
}

/// The folder's one entry that is not hidden, if it has just one.
std::optional<fs::directory_entry> only_entry(const fs::path& folder) {
    std::vector<fs::directory_entry> visible;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
        if (!entry.path().filename().native().starts_with('.')) visible.push_back(entry);
    }
    return visible.size() == 1 ? std::optional(visible[0]) : std::nullopt;
}

fs::path inside_wrapping(const fs::path& folder, const std::set<std::string>& expected) {
    const std::optional<fs::directory_entry> only = only_entry(folder);
    const bool is_wrapping =
        only && is_directory(only->symlink_status()) && !expected.contains(only->path().filename());
    return is_wrapping ? inside_wrapping(only->path(), expected) : folder;
}

}  // namespace

Roll find_submissions(const fs::path& folder) {
    std::error_code error, ignored;
    const std::set<fs::path> entries(fs::directory_iterator(folder, error), {});
    if (error) throw FileError(fmt::format("cannot read '{}': {}", folder.native(), error.message()));

    Roll roll;
    for (const fs::path& entry : entries) {
        const std::string name = entry.filename();
        if (name.starts_with('.') || is_litter(name)) continue;
        const std::optional<std::string> student = is_directory(entry, ignored) ? name : archive_stem(name);
        if (student) {
            roll.submissions.push_back({*student, entry});
        } else {
            roll.ignored.push_back(name);
        }
    }

    // `ann.zip` beside `ann/` keeps its whole name, so that neither is lost.
    std::set<std::string> taken{"grades.csv", "index.html"};
    std::ranges::stable_partition(roll.submissions,
                                  [](const Submission& one) { return one.path.filename() == one.student; });
    for (Submission& submission : roll.submissions) {
        if (taken.contains(submission.student)) submission.student = submission.path.filename();
        while (taken.contains(submission.student)) submission.student += '+';
        taken.insert(submission.student);
    }
    std::ranges::sort(roll.submissions, {}, &Submission::student);
    return roll;
}

std::string fingerprint_of(const Submission& submission, std::uint64_t max_bytes) {
    Fingerprint fingerprint;
    if (!is_directory(submission.path)) return fingerprint.add_file(submission.path, max_bytes).text();
    const std::set<fs::path> entries(fs::recursive_directory_iterator(submission.path), {});
    for (const fs::path& entry : entries) {
        fingerprint.add(entry.lexically_relative(submission.path).native());
        if (is_symlink(entry)) {
            fingerprint.add(read_symlink(entry).native());
        } else if (is_regular_file(entry)) {
            fingerprint.add_file(entry, max_bytes);
        }
    }
    return fingerprint.text();
}

void unpack(const fs::path& from, const fs::path& into, std::uint64_t max_bytes) {
    try {
        TreeWriter writer(into, max_bytes);
        if (is_directory(from)) {
            copy_folder(from, writer);
        } else {
            extract_archive(from, writer);
        }
        writer.finish();
    } catch (const fs::filesystem_error& error) {
        const fs::path& file = error.path2().empty() ? error.path1() : error.path2();
        throw InputError(fmt::format("'{}': {}", printable(file.filename().native()), error.code().message()));
    }
}

fs::path unwrap(const fs::path& submission, const fs::path& scratch, const std::set<std::string>& expected,
                std::uint64_t max_bytes) {
    unpack(submission, scratch / "outer", max_bytes);
    fs::path folder = inside_wrapping(scratch / "outer", expected);

    // Course websites put each student's archive in a folder of its own.
    const std::optional<fs::directory_entry> only = only_entry(folder);
    if (!only || !is_regular_file(only->symlink_status()) || !archive_stem(only->path().filename())) return folder;
    unpack(only->path(), scratch / "inner", max_bytes);
    return inside_wrapping(scratch / "inner", expected);
}

void remove_tree(const fs::path& folder) {
    std::error_code error, ignored;
    remove_all(folder, error);
    if (!error) return;
    permissions(folder, fs::perms::owner_all, ignored);
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
        if (is_directory(entry.symlink_status(ignored))) remove_tree(entry.path());
    }
    remove_all(folder, ignored);
}

}  // namespace cminus::grade

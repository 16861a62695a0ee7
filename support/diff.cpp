// Lines that occur exactly once on each side anchor the comparison, as in patience diff. The gaps between anchors are
// compared by Myers's algorithm, which searches only so many edits ahead before it commits to its best path.
#include "support/diff.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

namespace cminus {
namespace {

/// A line of each side, by index.
struct LinePair {
    int before = 0;
    int after = 0;
};

/// The longest subsequence whose `after` increases, by patience sorting.
std::vector<LinePair> longest_ordered(const std::vector<LinePair>& pairs) {
    std::vector<int> pile_tops;
    std::vector<int> previous;
    for (const LinePair pair : pairs) {
        const auto pile =
            std::ranges::lower_bound(pile_tops, pair.after, {}, [&](int top) { return pairs[top].after; });
        const int index = static_cast<int>(previous.size());
        previous.push_back(pile == pile_tops.begin() ? -1 : pile[-1]);
        if (pile == pile_tops.end()) {
            pile_tops.push_back(index);
        } else {
            *pile = index;
        }
    }
    std::vector<LinePair> chain;
    for (int at = pile_tops.empty() ? -1 : pile_tops.back(); at >= 0; at = previous[at]) chain.push_back(pairs[at]);
    std::ranges::reverse(chain);
    return chain;
}

/// Finds the lines that two texts have in common.
class LineMatcher {
public:
    LineMatcher(std::span<const std::string_view> before, std::span<const std::string_view> after) {
        std::unordered_map<std::string_view, int> numbers;
        const auto number = [&](std::string_view line) {
            return numbers.try_emplace(line, static_cast<int>(numbers.size())).first->second;
        };
        for (const std::string_view line : before) before_.push_back(number(line));
        for (const std::string_view line : after) after_.push_back(number(line));
        distinct_ = numbers.size();
    }

    std::vector<LinePair> common_lines() && {
        LinePair from;
        for (const LinePair anchor : longest_ordered(unique_lines())) {
            match_gap(from, anchor);
            common_.push_back(anchor);
            from = {anchor.before + 1, anchor.after + 1};
        }
        match_gap(from, {static_cast<int>(before_.size()), static_cast<int>(after_.size())});
        return std::move(common_);
    }

private:
    static constexpr int most_edits_ahead = 256;

    /// The end of a path through the edit graph: one edit after the path `parent`, then a run of equal lines.
    struct Path {
        LinePair end;
        int run;
        int parent;
    };

    std::vector<LinePair> unique_lines() const {
        constexpr int absent = -1;
        constexpr int repeated = -2;
        const auto places = [&](const std::vector<int>& lines) {
            std::vector<int> place(distinct_, absent);
            for (int index = 0; const int line : lines) {
                place[line] = place[line] == absent ? index : repeated;
                ++index;
            }
            return place;
        };
        const std::vector<int> in_before = places(before_);
        const std::vector<int> in_after = places(after_);
        std::vector<LinePair> pairs;
        for (const int line : before_) {
            if (in_before[line] >= 0 && in_after[line] >= 0) pairs.push_back({in_before[line], in_after[line]});
        }
        return pairs;
    }

    void match_gap(LinePair from, LinePair to) {
        while (from.before < to.before && from.after < to.after) {
            const int best = search(from, to);
            const auto first = std::ssize(common_);
            for (int at = best; at >= 0; at = paths_[at].parent) {
                const Path& path = paths_[at];
                for (int back = 1; back <= path.run; ++back) {
                    common_.push_back({path.end.before - back, path.end.after - back});
                }
            }
            std::reverse(common_.begin() + first, common_.end());
            from = paths_[best].end;
        }
    }

    /// The path that reaches `to`, or else the one that gets furthest. Row n of `paths_` has the n + 1 paths of n
    /// edits, one for each diagonal; a path may run past an edge of the gap, where it matches nothing.
    int search(LinePair from, LinePair to) {
        paths_.clear();
        extend(from, to, -1);
        const auto progress = [&](int path) {
            return std::min(paths_[path].end.before, to.before) + std::min(paths_[path].end.after, to.after);
        };
        int best = 0;
        for (int edits = 1; edits <= most_edits_ahead && progress(best) < to.before + to.after; ++edits) {
            const int last_row = static_cast<int>(paths_.size()) - edits;
            for (int removals = 0; removals <= edits; ++removals) {
                const int by_adding = last_row + removals;
                const int by_removing = by_adding - 1;
                const bool adds = removals == 0 ||
                                  (removals < edits && paths_[by_removing].end.before < paths_[by_adding].end.before);
                const int parent = adds ? by_adding : by_removing;
                LinePair start = paths_[parent].end;
                ++(adds ? start.after : start.before);
                const int path = extend(start, to, parent);
                if (progress(path) > progress(best)) best = path;
            }
        }
        return best;
    }

    int extend(LinePair at, LinePair to, int parent) {
        int run = 0;
        for (; at.before < to.before && at.after < to.after && before_[at.before] == after_[at.after]; ++run) {
            at = {at.before + 1, at.after + 1};
        }
        paths_.push_back({at, run, parent});
        return static_cast<int>(paths_.size()) - 1;
    }

    std::vector<int> before_;  ///< Equal lines have equal numbers.
    std::vector<int> after_;
    std::size_t distinct_ = 0;
    std::vector<Path> paths_;
    std::vector<LinePair> common_;
};

/// Lines keep their ends, so that a missing final newline is a difference.
std::vector<std::string_view> lines_with_ends(std::string_view text) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
        text.remove_prefix(lines.back().size());
    }
    return lines;
}

/// Each run of changes with its context; runs whose contexts touch are joined.
std::vector<std::span<const DiffLine>> hunks_of(std::span<const DiffLine> script, std::size_t context) {
    std::vector<std::span<const DiffLine>> hunks;
    std::size_t begin = 0;
    std::size_t end = 0;
    for (std::size_t at = 0; at < script.size(); ++at) {
        if (script[at].edit == Edit::keep) continue;
        const std::size_t wanted = at - std::min(at, context);
        if (hunks.empty() || wanted > end) {
            begin = wanted;
            hunks.emplace_back();
        }
        end = at + 1 + std::min(context, script.size() - at - 1);
        hunks.back() = script.subspan(begin, end - begin);
    }
    return hunks;
}

std::string hunk_header(std::span<const DiffLine> hunk) {
    const auto range = [&](std::size_t earlier_lines, Edit other_side_only) {
        const std::size_t count = hunk.size() - std::ranges::count(hunk, other_side_only, &DiffLine::edit);
        return fmt::format("{},{}", earlier_lines + (count > 0 ? 1 : 0), count);
    };
    return fmt::format("@@ -{} +{} @@\n", range(hunk[0].before, Edit::add), range(hunk[0].after, Edit::remove));
}

}  // namespace

std::vector<DiffLine> diff_lines(std::span<const std::string_view> before, std::span<const std::string_view> after) {
    std::vector<DiffLine> script;
    std::size_t old_line = 0;
    std::size_t new_line = 0;
    const auto change_up_to = [&](std::size_t old_end, std::size_t new_end) {
        while (old_line < old_end) script.push_back({Edit::remove, old_line++, new_line});
        while (new_line < new_end) script.push_back({Edit::add, old_line, new_line++});
    };
    for (const LinePair common : LineMatcher(before, after).common_lines()) {
        change_up_to(common.before, common.after);
        script.push_back({Edit::keep, old_line++, new_line++});
    }
    change_up_to(before.size(), after.size());
    return script;
}

std::string unified_diff(std::string_view before, std::string_view after, const DiffStyle& style) {
    if (before == after) return "";
    std::string text;
    const auto put = [&](std::string_view colour, std::string_view mark, std::string_view line) {
        const bool ended = line.ends_with('\n');
        if (ended) line.remove_suffix(1);
        text += style.colour && !colour.empty() ? fmt::format("\x1b[{}m{}{}\x1b[0m\n", colour, mark, line)
                                                : fmt::format("{}{}\n", mark, line);
        if (!ended) text += "\\ No newline at end of file\n";
    };
    if (!style.before_name.empty() || !style.after_name.empty()) {
        put("1", "--- ", style.before_name + '\n');
        put("1", "+++ ", style.after_name + '\n');
    }
    const std::vector<std::string_view> old_lines = lines_with_ends(before);
    const std::vector<std::string_view> new_lines = lines_with_ends(after);
    const std::vector<DiffLine> script = diff_lines(old_lines, new_lines);
    for (const std::span<const DiffLine> hunk : hunks_of(script, style.context)) {
        put("36", "", hunk_header(hunk));
        for (const DiffLine& line : hunk) {
            switch (line.edit) {
                case Edit::keep: put("", " ", old_lines[line.before]); break;
                case Edit::remove: put("31", "-", old_lines[line.before]); break;
                case Edit::add: put("32", "+", new_lines[line.after]); break;
            }
        }
    }
    return text;
}

}  // namespace cminus

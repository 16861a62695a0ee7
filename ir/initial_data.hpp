// What a global starts with: runs of words at offsets, with zeros between and after them. So the cost of
// `int a[1000][30000] = {{1}, {2}}` is that of two words.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "runtime/arithmetic.hpp"

namespace cminus {

template <class Item>
class InitialData {
public:
    struct Run {
        Word offset = 0;
        std::vector<Item> words;  ///< Never empty.

        Word end() const { return offset + std::ssize(words); }
        bool operator==(const Run&) const = default;
    };

    /// In rising order, with a gap between each two.
    const std::vector<Run>& runs() const { return runs_; }
    bool empty() const { return runs_.empty(); }
    /// One past the last word that is given.
    Word end() const { return empty() ? 0 : runs_.back().end(); }
    /// Whether the words that are given are all at the start.
    bool is_dense() const { return empty() || runs_.back().offset == 0; }

    /// The offset must not be below `end()`.
    void add(Word offset, Item word) {
        if (empty() || offset != end()) runs_.push_back({offset, {}});
        runs_.back().words.push_back(std::move(word));
    }
    void push_back(Item word) { add(end(), std::move(word)); }

    /// Null for a word that is not given, and so is zero.
    const Item* find(Word offset) const {
        const auto run = std::ranges::upper_bound(runs_, offset, {}, &Run::end);
        return run != runs_.end() && run->offset <= offset ? &run->words[offset - run->offset] : nullptr;
    }

    /// Calls `visit(offset, word)` for each word that is given.
    template <class Visitor>
    void for_each(Visitor&& visit) const {
        for (const Run& run : runs_) {
            for (Word i = 0; i < std::ssize(run.words); ++i) visit(run.offset + i, run.words[i]);
        }
    }

    /// The words that `show` spells, with commas. As in C, `[offset] =` stands before one that follows a gap.
    template <class Show>
    std::string to_string(Show&& show) const {
        std::string text;
        Word next = 0;
        for_each([&](Word offset, const Item& word) {
            if (!text.empty()) text += ", ";
            if (offset != next) text += '[' + std::to_string(offset) + "] = ";
            text += show(word);
            next = offset + 1;
        });
        return text;
    }

    bool operator==(const InitialData&) const = default;

private:
    std::vector<Run> runs_;
};

}  // namespace cminus

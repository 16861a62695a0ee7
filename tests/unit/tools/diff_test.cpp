#include "support/diff.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace cminus {
namespace {

using Lines = std::vector<std::string_view>;

Lines random_lines(std::mt19937& random, std::size_t count, std::size_t kinds) {
    constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz";
    Lines lines;
    while (lines.size() < count) lines.push_back(letters.substr(random() % kinds, 1));
    return lines;
}

/// Checks that the script reads both sides in full, and gives its number of edits.
std::size_t checked_edits(const Lines& before, const Lines& after) {
    Lines old_side;
    Lines new_side;
    std::size_t edits = 0;
    for (const DiffLine& line : diff_lines(before, after)) {
        if (line.edit != Edit::add) old_side.push_back(before.at(line.before));
        if (line.edit != Edit::remove)
            new_side.push_back(line.edit == Edit::add ? after.at(line.after) : old_side.back());
        if (line.edit != Edit::keep) ++edits;
    }
    EXPECT_TRUE(old_side == before);
    EXPECT_TRUE(new_side == after);
    return edits;
}

TEST(Diff, EqualTextsGiveNothing) { EXPECT_EQ(unified_diff("a\nb\n", "a\nb\n", {"old", "new"}), ""); }

TEST(Diff, DistantChangesGetHunksOfTheirOwn) {
    EXPECT_EQ(unified_diff("a\nb\nc\nd\ne\nf\n", "A\nb\nc\nd\ne\nf\ng\n", {"old", "new", false, 1}),
              "--- old\n+++ new\n@@ -1,2 +1,2 @@\n-a\n+A\n b\n@@ -6,1 +6,2 @@\n f\n+g\n");
}

TEST(Diff, ShowsAMissingNewlineAndAnEmptySide) {
    EXPECT_EQ(unified_diff("a\n", "a"), "@@ -1,1 +1,1 @@\n-a\n+a\n\\ No newline at end of file\n");
    EXPECT_EQ(unified_diff("", "a\n"), "@@ -0,0 +1,1 @@\n+a\n");
}

TEST(Diff, ColoursChanges) {
    EXPECT_EQ(unified_diff("a\n", "b\n", {.colour = true}),
              "\x1b[36m@@ -1,1 +1,1 @@\x1b[0m\n\x1b[31m-a\x1b[0m\n\x1b[32m+b\x1b[0m\n");
}

TEST(Diff, EveryScriptTurnsOneSideIntoTheOther) {
    std::mt19937 random(1);
    for (int round = 0; round < 2000; ++round) {
        const std::size_t kinds = 1 + random() % 26;
        const Lines before = random_lines(random, random() % 30, kinds);
        checked_edits(before, random_lines(random, random() % 30, kinds));
    }
}

TEST(Diff, ScatteredRemovalsFromALargeRepetitiveTextStaySmall) {
    std::mt19937 random(2);
    const Lines before = random_lines(random, 100'000, 4);
    Lines after;
    for (std::size_t line = 0; line < before.size(); ++line) {
        if (line % 100 != 0) after.push_back(before[line]);
    }
    EXPECT_LE(checked_edits(before, after), 1100U);
}

TEST(Diff, HandlesLargeUnrelatedTexts) {
    std::mt19937 random(3);
    EXPECT_EQ(checked_edits(Lines(20'000, "x"), random_lines(random, 30'000, 3)), 50'000U);
}

}  // namespace
}  // namespace cminus

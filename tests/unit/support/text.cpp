#include "support/text.hpp"

#include <gtest/gtest.h>

#include <array>

#include "support/suggest.hpp"

namespace cminus {

using namespace std::string_literals;

TEST(DecodeText, UnifiesLineEnds) { EXPECT_EQ(decode_text("a\r\nb\rc\nd\r\r\ne\r\rf"), "a\nb\nc\nd\ne\n\nf"); }

TEST(DecodeText, DropsTheMarkAndOnlyAFinalControlZ) {
    EXPECT_EQ(decode_text("\xEF\xBB\xBFx\r\n\x1A"), "x\n");
    EXPECT_EQ(decode_text("x\x1Ay"), "x\x1Ay");
    EXPECT_EQ(decode_text(""), "");
}

TEST(DecodeText, KeepsLegacyEncodings) { EXPECT_EQ(decode_text("\xE1\xBC\xC6"), "\xE1\xBC\xC6"); }

TEST(DecodeText, ConvertsWideEncodings) {
    EXPECT_EQ(decode_text("\xFF\xFEx\0\xE9\0\x3D\xD8\x00\xDE"s), "xé😀");
    EXPECT_EQ(decode_text("\xFE\xFF\0x\x20\x13\0\r\0\n"s), "x–\n");
    EXPECT_EQ(decode_text("\xFF\xFE\0\0x\0\0\0"s), "x");
    EXPECT_EQ(decode_text("\xFF\xFE\x3D\xD8x\0"s), "\uFFFDx");
}

TEST(Text, IsClippedBetweenCharacters) {
    EXPECT_EQ(clip("aé", 2), "a");
    EXPECT_EQ(printable("a\x1B[0m"), "a\\x1B[0m");
    EXPECT_EQ(printable("abcdef", 3), "abc...");
}

TEST(Closest, AllowsASlipForEveryThreeLetters) {
    constexpr std::array<std::string_view, 3> names{"count", "output", "x"};
    EXPECT_EQ(closest("cuont", names), "count");
    EXPECT_EQ(closest("OUTPUT", names), "output");
    EXPECT_EQ(closest("outp", names), std::nullopt);
    EXPECT_EQ(closest("y", names), std::nullopt);
}

}  // namespace cminus

// A profile: how often a run called each function, and which way each branch went. It is of the code as `to-tac` leaves
// it, so it serves every level and every target. docs/reference/profiles.md specifies the text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "ir/tac/tac.hpp"

namespace cminus::profile {

constexpr std::size_t max_file_bytes = std::size_t{64} << 20;

using Checksum = std::uint32_t;

Checksum checksum_of(std::string_view text);

struct Branch {
    Position position;  ///< Only for the reader: branches are matched by their order.
    tac::BranchCounts counts;
    bool operator==(const Branch&) const = default;
};

struct Function {
    std::string name;
    Checksum shape = 0;  ///< Of its control-flow graph. Counts fit a function whose name and shape are the same.
    std::int64_t calls = 0;
    std::vector<Branch> branches;
    bool operator==(const Function&) const = default;
};

struct Profile {
    Checksum source = 0;
    std::vector<Function> functions;
    bool operator==(const Profile&) const = default;
};

/// The blocks that end in a branch, in the order of a profile.
std::vector<BlockId> branching_blocks(const tac::Function& function);

/// The counts that a module carries, with its functions in the order of their ids.
Profile profile_of(const tac::Module& module, std::string_view source_text);

/// A program that is to write its own profile has no counts yet, and asks for a `stand_in` in the place of each.
std::string write(const Profile& profile, std::string_view stand_in = "");

/// Throws `Refusal`, with a position in this text.
Profile read(std::string_view text);

}  // namespace cminus::profile

// A campaign's failures, grouped by cause, so that one common fault does not bury the others.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tools/fuzz/cause.hpp"

namespace cminus::fuzz {

class Findings {
public:
    bool has(const Cause& cause) const;
    void add(const Cause& cause, std::uint64_t seed);

    std::size_t count() const;
    /// A line for each cause, the commonest first, with the first few of its seeds.
    std::string report() const;

private:
    struct Group {
        Cause cause;
        std::vector<std::uint64_t> seeds;
    };
    std::vector<Group> groups_;
};

}  // namespace cminus::fuzz

// Counts what a campaign has exercised, since a pass that never fires has not been tested.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace cminus::fuzz {

class Tally {
public:
    void count(std::string_view group, std::string_view item, std::uint64_t times = 1);

    /// A worker's counts cross to the campaign as text.
    std::string serialised() const;
    void merge(std::string_view serialised);

    /// Each group's items in columns, and then those that stand at zero.
    std::string report() const;

private:
    std::map<std::string, std::map<std::string, std::uint64_t>> groups_;
};

}  // namespace cminus::fuzz

// Seeded choices. The standard distributions differ between libraries, and a seed must mean the same everywhere.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <numeric>
#include <vector>

namespace cminus {

class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    /// SplitMix64, under which neighbouring seeds give unrelated streams.
    std::uint64_t next() {
        std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
        mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
        return mixed ^ (mixed >> 31);
    }

    std::size_t below(std::size_t limit) { return next() % limit; }
    std::int64_t between(std::int64_t low, std::int64_t high) {
        return low + static_cast<std::int64_t>(below(high - low + 1));
    }
    bool percent(int chance) { return between(0, 99) < chance; }

    template <class Item>
    Item one_of(std::initializer_list<Item> items) {
        return items.begin()[below(items.size())];
    }
    template <class Items>
    const auto& pick(const Items& items) {
        return items[below(items.size())];
    }
    /// Favours the items at the end.
    template <class Item>
    const Item& pick_late(const std::vector<Item>& items) {
        const std::size_t reach = below(items.size()) + 1;
        return items[items.size() - 1 - below(reach)];
    }

    /// An index, each as likely as its weight.
    std::size_t weighted(const std::vector<int>& weights) {
        std::int64_t left = between(0, std::accumulate(weights.begin(), weights.end(), -1));
        std::size_t index = 0;
        while (left >= weights[index]) left -= weights[index++];
        return index;
    }

private:
    std::uint64_t state_;
};

}  // namespace cminus

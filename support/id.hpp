// Strongly typed indices, and vectors that only the right kind of index can subscript.
#pragma once

#include <cassert>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

namespace cminus {

/// An index into an `IdVector`. A default-constructed one names nothing and is false.
template <class Tag>
struct Id {
    static constexpr std::uint32_t none = UINT32_MAX;
    std::uint32_t index = none;

    constexpr Id() = default;
    constexpr explicit Id(std::size_t position) : index(static_cast<std::uint32_t>(position)) {}
    constexpr explicit operator bool() const { return index != none; }
    friend constexpr auto operator<=>(Id, Id) = default;
};

/// The ids from 0 up to a count, for range-based loops.
template <class Key>
struct IdRange {
    struct Iterator {
        std::size_t position;
        Key operator*() const { return Key(position); }
        void operator++() { ++position; }
        bool operator==(const Iterator&) const = default;
    };
    std::size_t count;
    Iterator begin() const { return {0}; }
    Iterator end() const { return {count}; }
};

template <class Key, class Item>
class IdVector {
public:
    IdVector() = default;
    explicit IdVector(std::size_t count) : items_(count) {}
    IdVector(std::size_t count, const Item& initial) : items_(count, initial) {}

    decltype(auto) operator[](Key key) {
        assert(contains(key));
        return items_[key.index];
    }
    decltype(auto) operator[](Key key) const {
        assert(contains(key));
        return items_[key.index];
    }

    Key add(Item item) {
        items_.push_back(std::move(item));
        return Key(items_.size() - 1);
    }
    void resize(std::size_t count) { items_.resize(count); }
    void resize(std::size_t count, const Item& initial) { items_.resize(count, initial); }
    void reserve(std::size_t count) { items_.reserve(count); }

    bool contains(Key key) const { return key.index < items_.size(); }
    std::size_t size() const { return items_.size(); }
    bool empty() const { return items_.empty(); }
    IdRange<Key> ids() const { return {items_.size()}; }
    auto begin() { return items_.begin(); }
    auto end() { return items_.end(); }
    auto begin() const { return items_.begin(); }
    auto end() const { return items_.end(); }

    bool operator==(const IdVector&) const = default;

private:
    std::vector<Item> items_;
};

}  // namespace cminus

template <class Tag>
struct std::hash<cminus::Id<Tag>> {
    std::size_t operator()(cminus::Id<Tag> id) const noexcept { return id.index; }
};

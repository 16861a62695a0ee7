// Union-find over ids, with path halving.
#pragma once

#include "support/id.hpp"

namespace cminus {

template <class Key>
class DisjointSets {
public:
    explicit DisjointSets(std::size_t count) : parent_(count) {
        for (const Key key : parent_.ids()) parent_[key] = key;
    }

    /// The member that stands for the set.
    Key find(Key key) {
        while (parent_[key] != key) key = parent_[key] = parent_[parent_[key]];
        return key;
    }

    /// What stood for the first set then stands for both.
    void merge(Key kept, Key merged) { parent_[find(merged)] = find(kept); }

private:
    IdVector<Key, Key> parent_;
};

}  // namespace cminus

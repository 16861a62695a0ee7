// The inputs of a phi. A join may have thousands of predecessors, and passes edit its edges one at a time, so finding,
// adding and removing an input must not take longer as the list grows.
#pragma once

#include <initializer_list>
#include <unordered_map>
#include <vector>

#include "ir/tac/tac.hpp"

namespace cminus::ssa {

struct PhiInput {
    BlockId from;  ///< Only `PhiInputs` may change it.
    tac::Operand value;
    bool operator==(const PhiInput&) const = default;
};

class PhiInputs {
public:
    PhiInputs() = default;
    PhiInputs(std::initializer_list<PhiInput> inputs) : PhiInputs(std::vector(inputs)) {}
    explicit PhiInputs(std::vector<PhiInput> inputs);

    auto begin() { return inputs_.begin(); }
    auto end() { return inputs_.end(); }
    auto begin() const { return inputs_.begin(); }
    auto end() const { return inputs_.end(); }
    std::size_t size() const { return inputs_.size(); }

    tac::Operand& operator[](BlockId from) { return inputs_[place_of(from)].value; }
    const tac::Operand& operator[](BlockId from) const { return inputs_[place_of(from)].value; }

    void add(PhiInput input);
    void remove(BlockId from);
    /// The value that came from `former` now comes from `heir`.
    void rename(BlockId former, BlockId heir);

    template <class Predicate>
    void remove_if(Predicate&& unwanted) {
        if (std::erase_if(inputs_, unwanted) > 0) rebuild_index();
    }

    bool operator==(const PhiInputs& other) const { return inputs_ == other.inputs_; }

private:
    /// Shorter lists are searched, which is quicker.
    static constexpr std::size_t shortest_indexed = 32;

    std::size_t place_of(BlockId from) const;
    void rebuild_index();

    std::vector<PhiInput> inputs_;
    std::unordered_map<BlockId, std::size_t> index_;  ///< Either empty or complete.
};

}  // namespace cminus::ssa

#include "ir/ssa/phi_inputs.hpp"

#include <algorithm>

namespace cminus::ssa {

PhiInputs::PhiInputs(std::vector<PhiInput> inputs) : inputs_(std::move(inputs)) { rebuild_index(); }

void PhiInputs::add(PhiInput input) {
    inputs_.push_back(input);
    if (index_.empty()) {
        rebuild_index();
    } else {
        index_[input.from] = inputs_.size() - 1;
    }
}

void PhiInputs::remove(BlockId from) {
    const std::size_t place = place_of(from);
    if (index_.empty()) {
        inputs_.erase(inputs_.begin() + static_cast<std::ptrdiff_t>(place));
        return;
    }
    // The last one fills the gap, so no other moves.
    inputs_[place] = inputs_.back();
    index_[inputs_[place].from] = place;
    inputs_.pop_back();
    index_.erase(from);
}

void PhiInputs::rename(BlockId former, BlockId heir) {
    const std::size_t place = place_of(former);
    inputs_[place].from = heir;
    if (index_.empty()) return;
    index_.erase(former);
    index_[heir] = place;
}

std::size_t PhiInputs::place_of(BlockId from) const {
    if (!index_.empty()) return index_.at(from);
    return std::ranges::find(inputs_, from, &PhiInput::from) - inputs_.begin();
}

void PhiInputs::rebuild_index() {
    if (!index_.empty()) index_.clear();
    if (inputs_.size() < shortest_indexed) return;
    for (std::size_t place = 0; place < inputs_.size(); ++place) index_[inputs_[place].from] = place;
}

}  // namespace cminus::ssa

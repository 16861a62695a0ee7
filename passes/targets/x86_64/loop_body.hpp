// A block of x86-64 code as the vectoriser sees it: where each operand comes from, and which accesses may meet.
#pragma once

#include <optional>
#include <vector>

#include "ir/mir/mir.hpp"

namespace cminus::x86_64 {

/// What a register holds: the result of an instruction of the block, or else what it held on entry.
struct Contents {
    mir::Register holder;
    std::optional<std::size_t> made_by;
    bool operator==(const Contents&) const = default;
};

/// For each pointer, the global or the slot that it points into, or `NoSymbol` if that is not known.
using PointsInto = IdVector<ValueId, mir::Symbol>;
PointsInto find_objects(const mir::LaidOut::Function& function);

/// Instructions are named by their place in the block, which must not change meanwhile.
class LoopBody {
public:
    LoopBody(const mir::LaidOut::Block& block, const PointsInto& objects)
        : code_(block.instructions), objects_(objects) {}

    std::size_t size() const { return code_.size(); }
    /// It must be one, and not a check or a call.
    const mir::Operation& operation(std::size_t place) const { return get<mir::Operation>(code_[place].node); }
    Position position(std::size_t place) const { return code_[place].position; }
    bool is_load(std::size_t place) const;
    bool is_store(std::size_t place) const;

    Contents contents(mir::Register holder, std::size_t before) const;
    bool is_unchanged(mir::Register holder, std::size_t from, std::size_t to) const {
        return contents(holder, from) == contents(holder, to);
    }

    /// How many bytes the address of one access lies beyond that of another, if that is known.
    std::optional<Word> distance(std::size_t from, std::size_t to) const;
    /// Whether two accesses may reach the same word.
    bool may_meet(std::size_t one, std::size_t other) const;

private:
    Contents index_of(std::size_t access) const;
    mir::Symbol object_of(std::size_t access) const;

    const std::vector<mir::VirtualInstruction>& code_;
    const PointsInto& objects_;
};

}  // namespace cminus::x86_64

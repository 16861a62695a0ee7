// The verifier of `tac` and `ssa`. It works in three rounds, each relying on those before it: every id names something
// (verify.cpp), the types fit (verify_types.cpp), and values are defined where they are used (verify_flow.cpp).
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ir/three_address/spelling.hpp"

namespace cminus::tac {

/// Where in a module something is. Each part is none if the matter is about more than that.
struct Place {
    FunctionId function;
    BlockId block;
    std::size_t item = 0;  ///< Counts the block's phis, then its instructions, then its terminator.
    GlobalId global;
    friend auto operator<=>(const Place&, const Place&) = default;
};

struct Problem {
    Place place;
    std::string message;
    ValueId value;  ///< If there is one, its name goes before the message.
};

/// From the first round that finds any, at most one for each function. The messages include the names.
template <class BlockType>
std::vector<Problem> find_problems(const ModuleOf<BlockType>& module);

/// The second round. Throws `Problem`.
template <class BlockType>
void check_types(const ModuleOf<BlockType>& module, FunctionId id);

/// The third round. Throws `Problem`.
template <class BlockType>
void check_flow(const FunctionOf<BlockType>& function, FunctionId id);

/// Calls `visitor(place, item)` on every phi, instruction and terminator.
template <class BlockType, class Visitor>
void for_each_item(const FunctionOf<BlockType>& function, FunctionId id, Visitor&& visitor) {
    for (const BlockId block : function.order) {
        std::size_t item = 0;
        for (const ssa::Phi& phi : phis_of(function[block])) visitor(Place{id, block, item++}, phi);
        for (const Instruction& instruction : function[block].instructions) {
            visitor(Place{id, block, item++}, instruction);
        }
        visitor(Place{id, block, item}, function[block].terminator);
    }
}

inline void require(bool holds, const Place& place, std::string_view message, ValueId value = {}) {
    if (!holds) throw Problem{place, std::string(message), value};
}

}  // namespace cminus::tac

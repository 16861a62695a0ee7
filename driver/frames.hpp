// Does optimised code recurse as deeply as -O0's does? It is decided from the sizes of the frames alone, by following
// every chain of calls for as long as -O0's code would have memory left.
#pragma once

#include <string>
#include <vector>

#include "ir/mir/mir.hpp"
#include "passes/budget.hpp"

namespace cminus {

struct Frame {
    std::string function;
    Word words = 0;
    Word least_words = 0;  ///< That the deepest call needs, if it returns before it uses its arrays.
    bool recursive = false;
    bool on_stack = false;
    bool has_stack_pointer = false;  ///< Without one, each of its calls starts a stack at the callee's `stack_bottom`.
    Word stack_bottom = 0;
    std::int64_t levels = 1;  ///< Of the source's recursion, between one call of itself and the next.
    std::vector<FunctionId> callees;
};

/// How a finished program uses data memory.
struct Frames {
    Frames() = default;
    Frames(const mir::Framed& module, const Budget& budget);

    bool frame_for_every_call = true;  ///< As in the book's layout.
    Word global_words = 0;
    Word data_words = 0;  ///< The least that it can be started in.
    IdVector<FunctionId, Frame> all;
    FunctionId start;

    bool has_recursion() const;
};

/// Whether `optimised`, which has the flat layout, has room for every chain of calls that `book` has room for.
bool recurses_as_deeply(const Frames& optimised, const Frames& book, Word memory_words);

/// The frames that take more words than those that they stand for.
std::vector<const Frame*> swollen_frames(const Frames& optimised, const Frames& book);

}  // namespace cminus

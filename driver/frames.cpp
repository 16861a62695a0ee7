#include "driver/frames.hpp"

#include <algorithm>
#include <map>

#include "ir/mir/calls.hpp"
#include "ir/tmir/target.hpp"

namespace cminus {
namespace {

using tmir::book_frame_header;

Word least_words_of(const mir::FunctionData& function, bool frame_for_every_call) {
    if (!frame_for_every_call) return std::ranges::count(function.slots, 1, &mir::Slot::words);
    return function.link ? book_frame_header + std::ssize(function.memory_parameters) : 0;
}

/// For each optimised function, the frame that it has in the book's layout. One that a pass made has the smallest.
IdVector<FunctionId, Frame> counterparts(const Frames& optimised, const Frames& book) {
    std::map<std::string_view, const Frame*> by_name;
    for (const Frame& frame : book.all) by_name[frame.function] = &frame;
    IdVector<FunctionId, Frame> found;
    for (const Frame& frame : optimised.all) {
        const auto same = by_name.find(frame.function);
        found.add(same == by_name.end() ? Frame{.words = book_frame_header} : *same->second);
    }
    return found;
}

class DeepestChain {
public:
    DeepestChain(const Frames& optimised, const Frames& book)
        : frames_(optimised.all), book_frames_(counterparts(optimised, book)) {}

    /// The most words that a call can need in the optimised code, if it is made when -O0's has `book_words` left.
    Word words_needed(FunctionId id, Word book_words) {
        const auto known = known_.find({id, book_words});
        if (known != known_.end()) return known->second;

        const Frame &frame = frames_[id], &book = book_frames_[id];
        const Word own = !frame.on_stack ? 0 : book_words < book.words ? frame.least_words : frame.words;
        Word most = own;
        for (const FunctionId callee : frame.callees) {
            const Word left = book_words - book.words * (callee == id ? frame.levels : 1);
            if (left < book_frames_[callee].least_words) continue;  // -O0's stack overflows first.
            const bool starts_stack = !frame.has_stack_pointer && frames_[callee].has_stack_pointer;
            most = std::max(most, (starts_stack ? frames_[callee].stack_bottom : own) + words_needed(callee, left));
        }
        known_[{id, book_words}] = most;
        return most;
    }

private:
    const IdVector<FunctionId, Frame>& frames_;
    const IdVector<FunctionId, Frame> book_frames_;
    std::map<std::pair<FunctionId, Word>, Word> known_;
};

}  // namespace

Frames::Frames(const mir::Framed& module, const Budget& budget)
    : frame_for_every_call(module.convention->frame_for_every_call),
      global_words(module.global_words),
      data_words(module.data_words),
      start(module.start) {
    const mir::Calls calls(module);
    for (const FunctionId id : module.functions.ids()) {
        const mir::FunctionData& function = module.functions[id];
        all.add({.function = function.name,
                 .words = function.frame_words,
                 .least_words = least_words_of(function, frame_for_every_call),
                 .recursive = calls.recursive(id),
                 .on_stack = function.stacked,
                 .has_stack_pointer = function.reserved != 0,
                 .stack_bottom = function.stack_bottom,
                 .levels = budget.levels_per_frame(function.name),
                 .callees = calls.callees(id)});
    }
}

bool Frames::has_recursion() const { return std::ranges::any_of(all, &Frame::recursive); }

bool recurses_as_deeply(const Frames& optimised, const Frames& book, Word memory_words) {
    return DeepestChain(optimised, book).words_needed(optimised.start, memory_words - book.global_words) <=
           memory_words;
}

std::vector<const Frame*> swollen_frames(const Frames& optimised, const Frames& book) {
    const IdVector<FunctionId, Frame> book_frames = counterparts(optimised, book);
    std::vector<const Frame*> swollen;
    for (const FunctionId id : optimised.all.ids()) {
        const Frame& frame = optimised.all[id];
        if (frame.words > book_frames[id].words * frame.levels) swollen.push_back(&frame);
    }
    return swollen;
}

}  // namespace cminus

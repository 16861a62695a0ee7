#include "passes/edit/frames.hpp"

#include <string>

#include "ir/diagnostics.hpp"

namespace cminus::mir {

SlotId home_of(FunctionData& function, ValueId value) {
    SlotId& home = function.values[value].home;
    if (!home) home = function.slots.add({function.values[value].name});
    return home;
}

void place_slot(const ModuleData& module, FunctionData& function, SlotId id) {
    Slot& slot = function.slots[id];
    if (slot.offset) return;
    const Word words_before = function.frame_words;
    function.frame_words = more_memory(words_before, slot.words, function.position);
    // Either way the frame's first word is at 0, and the elements of an array run upward.
    const Word lowest_word = module.convention->slots_go_down ? 1 - function.frame_words : words_before;
    slot.offset = lowest_word * module.target->address_units_per_word;
}

Word more_memory(Word words, Word more, Position position) {
    if (more <= runtime::max_data_words - words) return words + more;
    throw Refusal{position, "the program's data needs more than the machine's limit of " +
                                std::to_string(runtime::max_data_words) + " words"};
}

}  // namespace cminus::mir

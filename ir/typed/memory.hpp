// The interpreter's data: the globals, then a stack of frames, in one array of words. When sanitizing it also knows
// which words have been set.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "ir/typed/typed.hpp"
#include "ir/zeroed_words.hpp"

namespace cminus::typed {

/// Where an array lies, and how many elements it has. It packs into a word, so that it can be passed like a value.
struct ArrayReference {
    Word address, length;

    Word packed() const { return length << 32 | address; }
    static ArrayReference unpack(Word word) { return {word & UINT32_MAX, word >> 32}; }
};

/// Throws `runtime::Fault`, without a line.
class Memory {
public:
    /// `data_words` is the size of the whole memory, or 0 for one that is large enough.
    Memory(const Declarations& module, Word data_words, bool tracks_unset);

    void push_frame(FunctionId function, std::uint32_t call_line);
    void pop_frame();

    /// A line for each frame, from the innermost, which has reached `line`. A run of equal ones is counted.
    std::string backtrace(std::uint32_t line) const;

    /// Words above the frames; before the first frame is pushed, they last for the whole run.
    Word allocate(Word words);

    Word address_of(VariableId variable) const {
        return offsets_[variable] + (module_[variable].storage == Storage::global ? 0 : frames_.back().base);
    }

    Word load(Word address) const { return words_[checked(address)]; }
    void store(Word address, Word value);
    void copy(Word to, Word from, Word words);
    std::span<Word> words() { return words_; }

    bool tracks_unset() const { return tracks_unset_; }
    bool is_unset(Word address) const { return tracks_unset_ && unset_[checked(address)]; }
    void declare(const Declare& declare, bool zero_counts_as_set);
    /// Those that have no initialiser.
    void unset_globals();

private:
    struct Frame {
        FunctionId function;
        Word base;
        std::uint32_t call_line;
    };

    std::size_t checked(Word address) const;

    const Declarations& module_;
    bool tracks_unset_;
    IdVector<VariableId, Word> offsets_;
    IdVector<FunctionId, Word> frame_words_;
    std::vector<Frame> frames_;
    ZeroedWords storage_;
    std::span<Word> words_;  ///< As much of the storage as has ever been allocated.
    std::vector<bool> unset_;
    Word top_ = 0, limit_ = 0;
};

/// Throws a subscript fault if the index is past an end that is checked.
void check_subscript(Word index, Bounds bounds, Word length);

}  // namespace cminus::typed

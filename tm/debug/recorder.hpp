// Steps a machine while keeping what a debugger needs: the call stack, who last wrote each word, and enough about each
// recent step to undo it.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <optional>

#include "tm/cpu.hpp"

namespace cminus::tm {

/// How a call began.
struct CallStart {
    Word site = -1;
    Word stack_pointer = 0;
    std::uint64_t step = 0;
};

/// One call that has not returned.
struct Frame {
    CallStart call;
    std::uint32_t line = 0;  ///< The last source line that it came to.
    /// As they were on coming to that line. In the middle of a line, the frame pointer may be on loan to a callee.
    std::array<Word, register_count> registers{};
};

struct Write {
    Word instruction;
    std::uint64_t step;
};

class Recorder {
public:
    static constexpr std::size_t most_steps_kept = 1'000'000;
    static constexpr std::size_t most_frames_kept = 100'000;

    explicit Recorder(Cpu& cpu);
    void reset();

    /// An instruction that reads input gets `input` if there is one. Passes on a `Fault` from the host.
    StepResult step(std::optional<Word> input = std::nullopt);
    /// False if no step is left to undo.
    bool undo();

    /// Outermost first, and never empty.
    const std::deque<Frame>& frames() const { return frames_; }
    /// Counts the calls that were too old to keep as well.
    std::size_t depth() const { return frames_.size() + frames_dropped_; }
    /// Whether the latest step came to the pc's source line from another line, or by a call.
    bool at_start_of_line() const { return history_.empty() ? cpu_.steps == 0 : history_.back().entered_line; }
    /// The address of the word that the latest `step` or `undo` wrote, if any.
    std::optional<Word> just_written() const { return just_written_; }
    std::optional<Write> last_write(Word address) const;

private:
    struct Undo {
        Word pc;
        Word old_register;
        Word address = -1, old_word = 0, old_write = 0;  ///< For a store.
        std::uint8_t frames_removed = 0, frames_added = 0;
        bool entered_line = false;
    };

    Undo& begin_record();
    void follow_calls(Undo& record);
    void remove_frame(Undo& record);
    CallStart call_from(Word site) const;
    void add_frame(Undo& record, CallStart call);
    void forget_oldest_step();
    bool passes_array_to_c() const;

    Cpu& cpu_;
    Memory writes_;  ///< For each data word, its last `Write` packed into one word, or 0.
    std::deque<Undo> history_;
    std::deque<Frame> frames_, removed_frames_;
    std::size_t frames_dropped_ = 0;
    std::optional<Word> just_written_;
};

}  // namespace cminus::tm

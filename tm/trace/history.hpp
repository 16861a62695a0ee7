// Remembers, for each recent step, which earlier steps made the values that it used. Following those links back from
// a wrong output gives the instructions behind it: its *dynamic slice*.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <string>
#include <unordered_map>

#include "tm/cpu.hpp"

namespace cminus::tm {

/// Steps count from 1, so 0 stands for a value that no step made.
using StepNumber = std::uint64_t;

struct Event {
    StepNumber step = 0;
    Word pc = 0;
    Word s = 0, t = 0;  ///< Those registers, before the step.
    Word address = 0;   ///< `d + reg[s]`.
    Word r = 0;         ///< That register, after the step.
    Word next_pc = 0;
    std::array<StepNumber, 2> sources{};  ///< The steps that made its operands. For a load, the store.
    StepNumber address_source = 0;        ///< For a load or a store.
    bool completed = false;               ///< False if it faulted.
    bool reads_unwritten = false;
};

class History {
public:
    static constexpr std::size_t most_steps_kept = 1'000'000;

    explicit History(const Cpu& cpu);

    /// One comes before each step of the machine, and the other after it.
    void begin_step();
    const Event& end_step(bool completed);

    /// Null if the step is too old to have been kept.
    const Event* find(StepNumber step) const;
    const std::deque<Event>& events() const { return events_; }

private:
    StepNumber maker_of(int register_number) const;
    StepNumber deciding_jump() const;

    const Cpu& cpu_;
    std::deque<Event> events_;
    std::array<StepNumber, register_count> register_makers_{};
    std::unordered_map<Word, StepNumber> word_makers_;  ///< Has 0 for the words that the program starts with.
};

/// One line: the step, the instruction, what it did, and its comment.
std::string describe(const Event& event, const Cpu& cpu);

}  // namespace cminus::tm

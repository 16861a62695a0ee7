// Breakpoints and watchpoints, which share one numbering.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "tm/debug/recorder.hpp"

namespace cminus::tm {

struct Trap {
    enum class Kind : std::uint8_t {
        address,  ///< Stops before the instruction there.
        line,     ///< Stops on coming to that source line.
        watch,    ///< Stops after a write to that data word.
    };
    Kind kind;
    Word where;
    std::string description;  ///< Such as "at line 4".
    Word last_value = 0;      ///< Of a watched word.
};

class Traps {
public:
    Traps(const Cpu& cpu, const Recorder& recorder) : cpu_(cpu), recorder_(recorder) {}

    /// Gives the line that announces it.
    std::string add(Trap trap);
    bool erase(Word number) { return traps_.erase(number) > 0; }
    void clear() { traps_.clear(); }
    bool empty() const { return traps_.empty(); }
    std::string list() const;

    /// Call after every step, forward or back. Gives a line for each trap that it sprang.
    std::string check();
    /// Call when memory has changed in any other way.
    void refresh();

private:
    bool is_reached(const Trap& trap) const;

    const Cpu& cpu_;
    const Recorder& recorder_;
    std::map<Word, Trap> traps_;
    Word last_number_ = 0;
};

}  // namespace cminus::tm

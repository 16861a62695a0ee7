// What a program would cost if the optimiser stopped here: a copy of it is taken to TM code and run.
//
// The copy skips every optional pass still to come, but keeps the pipeline's own choice of layout and allocator.
// With -O0's, which keep values in memory, a pass that trades work for a register would seem to do harm.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "driver/compile.hpp"

namespace cminus {

struct ProgramCost {
    std::uint64_t steps = 0;
    std::size_t size = 0;
};

class CostMeter {
public:
    CostMeter(const Pipeline& pipeline, tm::RunOptions options, std::string input);

    /// The step points into the pipeline. None if the program is refused on the way, or if its run meets the limit
    /// of steps or of the stack: how far it gets by then says nothing of its cost.
    std::optional<ProgramCost> after(const Step& step, const Compilation& compilation);
    /// At -O0, for comparison.
    std::optional<ProgramCost> baseline(const FrontEnd& front_end);
    /// The way from -O0 to the first measured stage: the pipeline's choices are made one by one, with nothing
    /// optimised.
    struct Choice {
        const Step* step;
        std::optional<ProgramCost> cost;
    };
    std::vector<Choice> choices(const FrontEnd& front_end);

    /// How often each instruction runs.
    std::vector<std::uint64_t> counts(const tm::Program& program) const;

private:
    std::optional<ProgramCost> measure(const Compilation& finished);

    const Pipeline& pipeline_;
    std::set<const Pass*> essential_;
    tm::RunOptions options_;
    std::string input_;
    std::vector<tm::Instruction> last_code_;
    std::optional<ProgramCost> last_cost_;
};

}  // namespace cminus

// Runs a program at full speed, on the threaded engine.
#pragma once

#include "tools/playground/service/execution.hpp"

namespace cminus::playground {

class Runner final : public Execution {
public:
    explicit Runner(const PageData& question) : Execution(question) { start_again(); }

private:
    void work(const PageData& question, Clock::time_point deadline) override;
    void start_again() override;
    const tm::Cpu& cpu() const override { return *cpu_; }

    void run_one_stretch();

    std::optional<tm::Cpu> cpu_;
    std::uint64_t stretch_ = 0;  ///< The steps to take before looking at the clock and the output again.
};

}  // namespace cminus::playground

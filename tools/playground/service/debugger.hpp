// Steps a program forwards and back, on the recorder that `tm`'s console uses.
#pragma once

#include <functional>

#include "tm/console/session.hpp"
#include "tools/playground/service/execution.hpp"

namespace cminus::playground {

class Debugger final : public Execution {
public:
    explicit Debugger(const PageData& question);

    PageData listing() const override;

private:
    void work(const PageData& question, Clock::time_point deadline) override;
    void start_again() override { replay(session_->cpu.steps); }
    const tm::Cpu& cpu() const override { return session_->cpu; }
    void describe(PageData& state) const override;

    void set_breakpoints(const PageData& breakpoints);
    void begin_move(const std::string& move);
    void step_forward();
    void step_back();
    /// Runs from the start, for that many steps. It is the only way to take back input and output.
    void replay(std::uint64_t steps);

    tm::Terminal no_terminal_;
    std::optional<tm::Session> session_;
    std::vector<tm::Trap> breakpoints_;

    // Of the move that is under way.
    bool backwards_ = false;
    std::function<bool()> has_arrived_;
    bool undid_traffic_ = false;  ///< Whether it went back over input or output.
};

}  // namespace cminus::playground

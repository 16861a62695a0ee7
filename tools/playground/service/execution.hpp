// A run of TM code that never blocks: it goes on for a slice of time, and then says how it stands.
//
// A worker cannot wait for the user in the middle of an instruction. So a program that reads past its input stops
// there, and once more has been typed it is run again from the start. It cannot tell the difference.
#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "driver/report/page_texts.hpp"
#include "tm/cpu.hpp"

namespace cminus::playground {

class Execution {
public:
    using Clock = std::chrono::steady_clock;

    /// Throws `InputError` if the question's code does not load.
    explicit Execution(const PageData& question);
    virtual ~Execution() = default;
    Execution(const Execution&) = delete;
    Execution& operator=(const Execution&) = delete;

    /// The instructions, for one who is to step through them.
    virtual PageData listing() const { return PageData::array(); }

    PageData advance(const PageData& question);

protected:
    enum class Status : std::uint8_t { paused, running, waiting, ended, flooded };

    /// Goes on until `status_` changes, or the time is up.
    virtual void work(const PageData& question, Clock::time_point deadline) = 0;
    /// Makes up for a change of input.
    virtual void start_again() = 0;
    virtual const tm::Cpu& cpu() const = 0;
    virtual void describe(PageData& /*state*/) const {}

    /// With nothing read and nothing written.
    tm::Host& fresh_host();
    bool has_flooded() const;

    tm::Program program_;
    tm::RunOptions options_;
    Status status_ = Status::running;
    std::optional<tm::Fault> fault_;

private:
    void take_input(const PageData& input);

    std::string input_;
    bool input_has_ended_ = false;
    std::optional<tm::Host> host_;
};

}  // namespace cminus::playground

#include "tools/playground/service/runner.hpp"

#include <algorithm>

#include "tm/engines/engine.hpp"

namespace cminus::playground {
namespace {

constexpr std::uint64_t shortest_stretch = 1 << 16, longest_stretch = 1 << 24;

}  // namespace

void Runner::start_again() {
    cpu_.emplace(program_, fresh_host(), tm::memory_sizes(program_, options_));
    stretch_ = shortest_stretch;
    fault_.reset();
}

void Runner::work(const PageData& /*question*/, Clock::time_point deadline) try {
    while (status_ == Status::running && Clock::now() < deadline) run_one_stretch();
} catch (const tm::InputWanted&) {
    status_ = Status::waiting;
}

void Runner::run_one_stretch() {
    const std::uint64_t limit = std::min(cpu_->steps + stretch_, options_.max_steps);
    const std::size_t written = cpu_->host.output().size();
    const tm::Outcome outcome = tm::run_to_end(*cpu_, tm::Engine::threaded, limit, true);
    const bool met_limit = outcome.fault && outcome.fault->kind == tm::FaultKind::limit && cpu_->steps == limit;
    if (!met_limit || limit == options_.max_steps) {
        status_ = Status::ended;
        fault_ = outcome.fault;
    } else if (has_flooded()) {
        status_ = Status::flooded;
    }
    // Writing is slow, so a program that writes much is looked at often.
    const bool wrote_much = cpu_->host.output().size() - written > shortest_stretch;
    stretch_ = std::clamp(wrote_much ? stretch_ / 2 : stretch_ * 4, shortest_stretch, longest_stretch);
}

}  // namespace cminus::playground

#include "tools/playground/service/debugger.hpp"

#include "support/options.hpp"
#include "support/text.hpp"
#include "tm/console/calls.hpp"
#include "tm/faults.hpp"
#include "tools/playground/service/machine_state.hpp"

namespace cminus::playground {
namespace {

bool talks_to_host(tm::Opcode opcode) {
    using enum tm::Opcode;
    return opcode == IN || opcode == OUT || (opcode >= INC && opcode <= CALLC);
}

}  // namespace

Debugger::Debugger(const PageData& question) : Execution(question) {
    program_ = tm::without_start_up_lines(std::move(program_));
    replay(0);
    status_ = Status::paused;
}

PageData Debugger::listing() const {
    PageData rows = PageData::array();
    for (Word address = 0; address < std::ssize(program_.code); ++address) {
        const tm::Annotation& annotation = program_.annotations[address];
        const tm::Function* function = session_->symbols.function_at(address);
        const std::string text = session_->commented_listing(address);
        rows.push_back({{"text", text.substr(0, text.size() - 1)},
                        {"line", annotation.source_line},
                        {"fileLine", annotation.file_line},
                        {"opens", function && function->begin == address ? printable(function->name) : ""}});
    }
    return rows;
}

void Debugger::replay(std::uint64_t steps) {
    session_.emplace(program_, fresh_host(), options_, no_terminal_);
    for (const tm::Trap& breakpoint : breakpoints_) session_->traps.add(breakpoint);
    fault_.reset();
    undid_traffic_ = false;
    status_ = Status::running;
    while (status_ == Status::running && session_->cpu.steps < steps) step_forward();
}

void Debugger::set_breakpoints(const PageData& breakpoints) {
    breakpoints_.clear();
    for (const Word address : breakpoints.at("addresses")) breakpoints_.push_back({tm::Trap::Kind::address, address});
    for (const Word wanted : breakpoints.at("lines")) {
        const std::uint32_t line = session_->symbols.next_line_with_code(wanted);
        if (line != 0) breakpoints_.push_back({tm::Trap::Kind::line, line});
    }
    session_->traps.clear();
    for (const tm::Trap& breakpoint : breakpoints_) session_->traps.add(breakpoint);
}

void Debugger::begin_move(const std::string& move) {
    backwards_ = move.starts_with("back");
    if (move == "instruction" || move == "back-instruction") {
        has_arrived_ = [] { return true; };
    } else if (move == "continue" || move == "back-continue") {
        has_arrived_ = [] { return false; };
    } else if (move == "into" || move == "over") {
        has_arrived_ = [next = tm::NextLine(*session_, move == "into")]() mutable { return next.is_reached(); };
    } else if (move == "out") {
        has_arrived_ = [this, depth = session_->recorder.depth()] { return session_->recorder.depth() < depth; };
    } else if (move == "back-line") {
        has_arrived_ = [this] {
            return session_->recorder.at_start_of_line() && cpu().annotation(cpu().pc()).source_line != 0;
        };
    } else {
        throw UsageError("there is no move '" + move + "'");
    }
    const bool is_over = status_ == Status::ended || status_ == Status::flooded;
    if (backwards_ || !is_over) status_ = Status::running;
}

void Debugger::work(const PageData& question, Clock::time_point deadline) {
    constexpr int steps_between_looks = 1024;
    if (question.contains("breakpoints")) set_breakpoints(question.at("breakpoints"));
    if (question.contains("move")) begin_move(question.at("move"));
    for (int steps = 1; status_ == Status::running; ++steps) {
        if (backwards_) {
            step_back();
        } else {
            step_forward();
        }
        if (status_ != Status::running) break;
        if (has_arrived_() || !session_->traps.check().empty()) status_ = Status::paused;
        if (steps % steps_between_looks == 0 && Clock::now() > deadline) break;
    }
    if (undid_traffic_) {
        const Status reached = status_;
        replay(cpu().steps);
        status_ = reached;
    }
}

void Debugger::step_forward() {
    tm::Session& session = *session_;
    try {
        if (session.cpu.steps >= options_.max_steps) throw tm::step_limit_fault(options_.max_steps);
        const tm::StepResult result = session.recorder.step();
        if (result != tm::StepResult::ok) {
            status_ = Status::ended;
            session.fault = fault_ = tm::diagnose(session.cpu, result);
        } else if (has_flooded()) {
            status_ = Status::flooded;
        }
    } catch (const tm::Fault& fault) {
        status_ = Status::ended;
        session.fault = fault_ = tm::locate(fault, session.cpu, session.cpu.last_pc);
    } catch (const tm::InputWanted&) {
        session.recorder.undo();
        status_ = Status::waiting;
    }
}

void Debugger::step_back() {
    session_->fault = fault_ = std::nullopt;
    if (cpu().steps == 0) {
        status_ = Status::paused;
        return;
    }
    const bool was_recorded = session_->recorder.undo();
    if (was_recorded) {
        undid_traffic_ = undid_traffic_ || talks_to_host(cpu().fetch(cpu().pc()).opcode);
    } else {
        replay(cpu().steps - 1);
    }
}

void Debugger::describe(PageData& state) const {
    if (status_ != Status::running) state["machine"] = machine_state(*session_, status_ == Status::ended);
}

}  // namespace cminus::playground

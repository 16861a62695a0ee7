#include "tm/console/calls.hpp"

namespace cminus::tm {

Program without_start_up_lines(Program program) {
    const Symbols symbols(program);
    const Function *first = symbols.function_at(0), *main = symbols.function_named("main");
    if (first && main && first->name.starts_with('.')) {
        for (std::uint32_t address = 0; address < first->end; ++address) program.annotations[address].source_line = 0;
    }
    return program;
}

std::size_t count_calls(const Session& session) {
    const std::deque<Frame>& frames = session.recorder.frames();
    const bool hides_start = frames.size() > 1 && frames.front().line == 0;
    return frames.size() - (hides_start ? 1 : 0);
}

Word address_in_frame(const Session& session, std::size_t level) {
    const Cpu& cpu = session.cpu;
    if (level > 0) return session.recorder.frames().rbegin()[static_cast<Word>(level) - 1].call.site;
    if (!session.fault) return cpu.pc();
    return cpu.is_code(cpu.last_pc) ? cpu.last_pc : cpu.previous_pc;
}

Scope scope_of_frame(const Session& session, Word level) {
    const std::deque<Frame>& frames = session.recorder.frames();
    if (level < 0 || level >= std::ssize(frames)) throw CommandError(fmt::format("There is no frame {}.", level));
    const Frame& frame = frames.rbegin()[level];
    const Function* function = session.symbols.function_at(address_in_frame(session, level));
    return {session.cpu, function, frame.line, frame.line ? frame.registers : session.cpu.reg};
}

bool NextLine::is_reached() {
    const Recorder& recorder = session_.recorder;
    if (session_.cpu.annotation(session_.cpu.pc()).source_line == 0) return false;
    // Before the first line there is no call to step over.
    const bool skipping = !into_calls_ && recorder.depth() > depth_ && recorder.frames().rbegin()[1].line != 0;
    if (skipping || (recorder.depth() >= depth_ && !recorder.at_start_of_line())) return false;
    depth_ = recorder.depth();
    return true;
}

}  // namespace cminus::tm

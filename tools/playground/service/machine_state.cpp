#include "tools/playground/service/machine_state.hpp"

#include <algorithm>
#include <set>

#include "support/text.hpp"
#include "tm/console/calls.hpp"
#include "tm/console/frame_picture.hpp"

namespace cminus::playground {
namespace {

constexpr std::size_t most_calls = 20, most_variables = 100;

/// Either the globals or the locals.
PageData variables_data(const tm::Scope& scope, bool globals) {
    PageData list = PageData::array();
    for (const tm::Variable* variable : scope.visible()) {
        const bool is_global = variable->last_line == 0;
        if (is_global != globals || list.size() == most_variables) continue;
        list.push_back({{"name", printable(variable->name)}, {"value", scope.show(scope.place_of(*variable))}});
    }
    return list;
}

PageData call_data(const tm::Session& session, std::size_t level) {
    const Word address = tm::address_in_frame(session, level);
    PageData words = PageData::array();
    if (const tm::Function* function = session.symbols.function_at(address)) {
        const tm::Frame& frame = session.recorder.frames().rbegin()[static_cast<Word>(level)];
        for (const tm::FrameRow& row : tm::frame_rows(session, frame, function->frame)) {
            words.push_back({{"address", row.address ? std::to_string(*row.address) : ""},
                             {"offset", row.offset},
                             {"value", row.value ? std::to_string(*row.value) : ""},
                             {"label", row.label}});
        }
    }
    return {{"place", session.source_position(address)},
            {"line", session.cpu.annotation(address).source_line},
            {"variables", variables_data(tm::scope_of_frame(session, static_cast<Word>(level)), false)},
            {"words", words}};
}

/// The words that have been written, near either end of memory and near what the registers point at. They are all
/// that there is to show of a program that does not describe its frames.
PageData memory_data(const tm::Session& session) {
    constexpr Word reach = 48;
    const tm::Cpu& cpu = session.cpu;
    std::set<Word> centres(cpu.reg.begin(), cpu.reg.begin() + tm::pc_register), addresses;
    centres.insert({0, cpu.memory.size() - 1});
    for (const Word centre : centres) {
        if (!cpu.memory.contains(centre)) continue;
        for (Word address = centre - reach; address <= centre + reach; ++address) {
            if (cpu.memory.contains(address) && session.recorder.last_write(address)) addresses.insert(address);
        }
    }
    PageData words = PageData::array();
    for (const Word address : addresses) {
        words.push_back({{"address", std::to_string(address)},
                         {"value", std::to_string(cpu.memory.load(address))},
                         {"writer", session.recorder.last_write(address).value_or(tm::Write{}).instruction}});
    }
    return words;
}

}  // namespace

PageData machine_state(const tm::Session& session, bool has_ended) {
    PageData registers = PageData::array(), calls = PageData::array();
    for (const Word value : session.cpu.reg) registers.push_back(std::to_string(value));
    const std::size_t count = tm::count_calls(session);
    for (std::size_t level = 0; level < std::min(count, most_calls); ++level)
        calls.push_back(call_data(session, level));
    const bool has_halted = has_ended && !session.fault;
    return {{"address", has_halted ? session.cpu.last_pc : tm::address_in_frame(session, 0)},
            {"registers", registers},
            {"calls", calls},
            {"earlierCalls", count - calls.size() + session.recorder.depth() - session.recorder.frames().size()},
            {"globals", variables_data(tm::scope_of_frame(session, 0), true)},
            {"memory", memory_data(session)}};
}

}  // namespace cminus::playground

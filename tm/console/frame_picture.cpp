#include "tm/console/frame_picture.hpp"

#include "support/text.hpp"

namespace cminus::tm {
namespace {

using Role = FrameSlot::Role;

/// The caller writes some words before the call begins, and the rest hold what earlier calls left until this one
/// writes.
bool is_left_over(const Session& session, const Frame& frame, Role role, Word address) {
    const std::optional<Write> write = session.recorder.last_write(address);
    const bool caller_writes_it = role == Role::old_frame_pointer || role == Role::parameter;
    return !write || (!caller_writes_it && write->step <= frame.call.step);
}

std::string label_of(const Session& session, const FrameSlot& slot, Word element, std::optional<Word> value) {
    std::string role(describe(slot.role));
    if (slot.role == Role::return_address) {
        // The call is just before the place that it returns to.
        const std::string caller = value && *value > 0 ? session.source_position(*value - 1) : "";
        return caller.empty() ? role : role + ", to " + caller;
    }
    if (slot.role == Role::old_frame_pointer) return role;
    return fmt::format("{} {}{}", role, printable(slot.name), slot.words > 1 ? fmt::format("[{}]", element) : "");
}

}  // namespace

std::vector<FrameRow> frame_rows(const Session& session, const Frame& frame, const FrameLayout& layout) {
    constexpr Word most_elements = 8;
    const std::optional<Stack>& stack = session.cpu.program.stack;
    const bool is_stacked = layout.on_stack && stack;
    const bool runs_downward = is_stacked && !stack->grows_up;
    Word base = 0;
    if (is_stacked) base = frame.call.site < 0 ? frame.registers[stack->pointer] : frame.call.stack_pointer;

    std::vector<FrameRow> rows;
    for (const FrameSlot& slot : layout.slots) {
        const Word shown = std::min(slot.words, most_elements);
        const bool is_cut = slot.words > shown;
        const FrameRow rest{.label = fmt::format("and {} more words of {}", slot.words - shown, printable(slot.name))};
        if (is_cut && runs_downward) rows.push_back(rest);
        for (Word i = 0; i < shown; ++i) {
            const Word element = runs_downward ? shown - 1 - i : i;
            const Word address = add(base, slot.offset + element, 64);
            const bool is_set =
                session.cpu.memory.contains(address) && !is_left_over(session, frame, slot.role, address);
            const std::optional<Word> value = is_set ? std::optional(session.cpu.memory.load(address)) : std::nullopt;
            const std::string offset =
                is_stacked ? fmt::format("{}({})", slot.offset + element, stack->pointer) : "static";
            rows.push_back({address, offset, value, label_of(session, slot, element, value)});
        }
        if (is_cut && !runs_downward) rows.push_back(rest);
    }
    return rows;
}

std::string draw_frame(const Session& session, const Frame& frame, const FrameLayout& layout) {
    std::string text;
    for (const auto& [address, offset, value, label] : frame_rows(session, frame, layout)) {
        const std::string held = value ? std::to_string(*value) : "?";
        text += address ? fmt::format("{:7} {:>8} | {:>11} | {}\n", *address, offset, held, label)
                        : fmt::format("{:33}{}\n", "", label);
    }
    return text;
}

}  // namespace cminus::tm

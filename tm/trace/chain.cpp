#include "tm/trace/chain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_set>
#include <vector>

namespace cminus::tm {
namespace {

constexpr std::string_view column_titles =
    "    step    pc  instruction     effect                             comment\n";
constexpr std::size_t most_links_shown = 40, most_unwritten_shown = 5, last_steps_shown = 15;

struct Slice {
    std::vector<const Event*> events;  ///< The nearest first.
    bool is_cut_short = false;         ///< It goes back to steps that were not kept.
};

/// A breadth-first search. It follows values and not addresses, or every chain would hold all the frame pointer's past.
Slice slice_from(const History& history, const Event& last) {
    Slice slice{{&last}};
    std::unordered_set<StepNumber> seen{0};
    const auto follow = [&](StepNumber step) {
        if (seen.contains(step)) return;
        seen.insert(step);
        if (const Event* event = history.find(step)) {
            slice.events.push_back(event);
        } else {
            slice.is_cut_short = true;
        }
    };
    if (!last.completed) follow(last.address_source);
    std::size_t next = 0;
    while (next < slice.events.size()) {  // The list grows as it is read.
        for (const StepNumber source : slice.events[next]->sources) follow(source);
        ++next;
    }
    return slice;
}

}  // namespace

std::string describe_chain(const History& history, const Event& last, const Cpu& cpu) {
    const Slice slice = slice_from(history, last);
    std::vector<const Event*> shown;
    std::set<Word> unwritten;
    std::string notes;
    for (const Event* event : slice.events) {
        const bool is_news =
            event->reads_unwritten && !unwritten.contains(event->address) && unwritten.size() < most_unwritten_shown;
        if (shown.size() < most_links_shown || is_news) shown.push_back(event);
        if (!is_news) continue;
        unwritten.insert(event->address);
        notes += fmt::format("note: instruction {} read word {}, which was never written, at step {}\n", event->pc,
                             event->address, event->step);
    }
    std::ranges::sort(shown, {}, &Event::step);

    std::string text(column_titles);
    for (const Event* event : shown) text += describe(*event, cpu);
    if (shown.size() < slice.events.size() || slice.is_cut_short) {
        text += fmt::format("note: {}{} more steps, further back in the chain, are not shown\n",
                            slice.is_cut_short ? "over " : "", slice.events.size() - shown.size());
    }
    return text + notes;
}

std::string describe_last_steps(const History& history, const Cpu& cpu) {
    const std::deque<Event>& events = history.events();
    std::string text(column_titles);
    for (std::size_t index = events.size() - std::min(events.size(), last_steps_shown); index < events.size();
         ++index) {
        text += describe(events[index], cpu);
    }
    return text;
}

}  // namespace cminus::tm

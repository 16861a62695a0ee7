#include "ir/typed/memory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/interface.hpp"
#include "runtime/outcome.hpp"

namespace cminus::typed {
namespace {

constexpr std::size_t max_call_depth = 1'000'000;

}  // namespace

Memory::Memory(const Declarations& module, Word data_words, bool tracks_unset)
    : module_(module), tracks_unset_(tracks_unset), offsets_(module.variables.size()) {
    const auto place = [&](VariableId variable, Word& used) {
        offsets_[variable] = used;
        used += module.types.words(module[variable].type);
    };
    Word largest_frame = 0;
    for (const Function& function : module.functions) {
        Word words = 0;
        for (const VariableId parameter : function.parameters) place(parameter, words);
        for (const VariableId local : function.locals) place(local, words);
        frame_words_.add(words);
        largest_frame = std::max(largest_frame, words);
    }
    Word global_words = 0;
    for (const Global& global : module.globals) place(global.variable, global_words);

    limit_ = std::min(data_words ? data_words : global_words + largest_frame + runtime::default_data_words,
                      runtime::max_data_words);
    if (global_words > limit_) throw runtime::Fault{runtime::FaultKind::memory, "the globals do not fit in memory"};
    storage_ = ZeroedWords(limit_);
    allocate(global_words);
    for (const Global& global : module.globals) {
        global.initial.for_each([&](Word offset, Word word) { words_[offsets_[global.variable] + offset] = word; });
    }
}

void Memory::push_frame(FunctionId function, std::uint32_t call_line) {
    if (frames_.size() == max_call_depth) throw runtime::Fault{runtime::FaultKind::stack, "stack overflow"};
    frames_.push_back({function, allocate(frame_words_[function]), call_line});
}

void Memory::pop_frame() {
    top_ = frames_.back().base;
    frames_.pop_back();
}

std::string Memory::backtrace(std::uint32_t line) const {
    constexpr int most_lines = 20;
    std::string text;
    auto frame = frames_.rbegin();
    for (int shown = 0; frame != frames_.rend() && shown < most_lines; ++shown) {
        const auto first = frame++;
        while (frame != frames_.rend() && frame->function == first->function && frame[-1].call_line == line) ++frame;
        text += fmt::format("    in {}, line {}", module_[first->function].name, line);
        text += frame - first > 1 ? fmt::format(" ({} times)\n", frame - first) : "\n";
        line = frame[-1].call_line;
    }
    return frame == frames_.rend() ? text : text + fmt::format("    and {} more calls\n", frames_.rend() - frame);
}

Word Memory::allocate(Word words) {
    if (words > limit_ - top_) throw runtime::Fault{runtime::FaultKind::stack, "stack overflow"};
    top_ += words;
    if (top_ > std::ssize(words_)) {
        words_ = storage_.all().first(top_);
        if (tracks_unset_) unset_.resize(top_);
    }
    return top_ - words;
}

void Memory::store(Word address, Word value) {
    words_[checked(address)] = value;
    if (tracks_unset_) unset_[address] = false;
}

void Memory::copy(Word to, Word from, Word words) {
    for (Word i = 0; i < words; ++i) store(to + i, load(from + i));
}

/// A scalar starts at zero and still counts as unset, because a read of it is almost always a mistake.
void Memory::declare(const Declare& declare, bool zero_counts_as_set) {
    const TypeId type = module_[declare.variable].type;
    const Word address = address_of(declare.variable);
    const Word words = module_.types.words(type);
    if (declare.zeroed) std::fill_n(words_.begin() + address, words, 0);
    if (tracks_unset_)
        std::fill_n(unset_.begin() + address, words, !declare.zeroed || (is_scalar(type) && !zero_counts_as_set));
}

void Memory::unset_globals() {
    for (const Global& global : module_.globals) {
        const Word words = module_.types.words(module_[global.variable].type);
        if (global.initial.empty()) std::fill_n(unset_.begin() + offsets_[global.variable], words, true);
    }
}

std::size_t Memory::checked(Word address) const {
    if (address >= 0 && address < std::ssize(words_)) return address;
    throw runtime::Fault{runtime::FaultKind::memory, "a subscript that is not checked leads outside memory"};
}

void check_subscript(Word index, Bounds bounds, Word length) {
    if (index < 0 && bounds != Bounds::none) {
        throw runtime::Fault{runtime::FaultKind::subscript, fmt::format("the subscript {} is negative", index)};
    }
    if (index >= length && bounds == Bounds::both) {
        throw runtime::Fault{runtime::FaultKind::subscript,
                             fmt::format("the subscript {} is past the end of an array of {}", index, length)};
    }
}

}  // namespace cminus::typed

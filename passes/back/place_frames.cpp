// Now that the spills are known, gives every slot its place, turns symbols into numbers, and makes calls move the
// stack.
//
// In the book's layout each call pushes a frame and pops it. In the flat layout a frame lies above the stack pointer,
// which has to be past it only while a callee that needs the stack is running. A minimum cut finds the cheapest places
// to move it up and back, so a path that makes no such call, like the base case of a recursion, pays nothing
// (shrink-wrapping). The stack grows toward the end of memory, so an overflow faults without a test.

#include <algorithm>
#include <ranges>

#include "ir/analysis/min_cut.hpp"
#include "ir/mir/addressing.hpp"
#include "ir/mir/calls.hpp"
#include "ir/mir/edit.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

constexpr Register fp = real(book_frame_pointer), gp = real(book_global_pointer), sp = real(flat_stack_pointer);
/// The caller's `fp` and the return address come before the parameters.
constexpr Word book_frame_header = 2;

Instruction commented(Opcode opcode, Register r, Word d, Register s, Position position, const char* comment) {
    Instruction instruction = addressed(opcode, r, {.d = d}, s, position);
    instruction.comment = comment;
    return instruction;
}

/// Stacks up the frames along every chain of calls, each function once, and gives where each would start. Static frames
/// really lie there, so those that are never active together share their words.
template <class Size>
IdVector<FunctionId, Word> stack_up_frames(const Module& module, const Calls& calls, Word& top, Size&& size) {
    IdVector<FunctionId, Word> starts(module.functions.size(), top);
    const std::vector<std::vector<FunctionId>> cycles = calls.cycles_bottom_up();
    for (const std::vector<FunctionId>& group : std::views::reverse(cycles)) {
        Word end = 0;
        for (const FunctionId id : group) end = std::max(end, starts[id]);
        for (const FunctionId id : group)
            end = more_memory(end, size(module.functions[id]), module.functions[id].position);
        for (const FunctionId id : group) {
            for (const FunctionId callee : calls.callees(id)) starts[callee] = std::max(starts[callee], end);
        }
        top = std::max(top, end);
    }
    return starts;
}

void resolve_symbol(const Module& module, const Function& function, Instruction& instruction) {
    if (!instruction.has_symbol() || instruction.is_call()) return;
    const Word offset = match(
        instruction.symbol, [&](GlobalId global) { return module.globals[global].description.offset; },
        [&](SlotId slot) { return *function.slots[slot].offset; },
        [&](Outgoing) { return -function.frame_words - book_frame_header - std::exchange(instruction.d, 0); },
        [](const auto&) { return Word{0}; });
    instruction.d = runtime::add(instruction.d, offset, module.machine.word_bits);
    if (!instruction.s) instruction.s = base_of(module, function, instruction.symbol);
    if (!instruction.s && instruction.is(Opcode::LDA)) instruction.opcode = Opcode::LDC;
}

void resolve_symbols(const Module& module, Function& function) {
    for (const BlockId block : function.order) {
        // Only the checker of the allocation had a use for a copy that stays in its register.
        std::erase_if(function[block].instructions,
                      [](const Instruction& one) { return one.is_copy() && one.r.number == one.s.number; });
        for_each_instruction(function[block], [&](Instruction& one) { resolve_symbol(module, function, one); });
    }
}

void push_book_frames(Function& function) {
    for (const BlockId block : function.order) {
        if (std::ranges::none_of(function[block].instructions, &Instruction::is_call)) continue;
        std::vector<Instruction> code;
        for (const Instruction& one : function[block].instructions) {
            if (one.is_call()) {
                code.push_back(commented(Opcode::ST, fp, -function.frame_words, fp, one.position, "save fp"));
                code.push_back(commented(Opcode::LDA, fp, -function.frame_words, fp, one.position, "push frame"));
            }
            code.push_back(one);
            if (one.is_call()) code.push_back(commented(Opcode::LD, fp, 0, fp, one.position, "pop frame"));
        }
        function[block].instructions = std::move(code);
    }
}

void add_book_prelude(const Module& module, Function& start) {
    std::vector<Instruction>& code = start[start.entry()].instructions;
    code.insert(code.begin(),
                {commented(Opcode::LD, gp, 0, real(0), {}, "load gp with the highest address"),
                 commented(Opcode::LDA, fp, -module.global_words, gp, {}, "start the stack under the globals"),
                 commented(Opcode::ST, real(0), 0, real(0), {}, "clear word 0")});
}

bool needs_stack(const Calls& calls, const Instruction& instruction) {
    return instruction.is_call() && calls.uses_stack(instruction.callee());
}

/// For a function that is not under recursion, and so has no stack pointer of its own.
void start_stack_at_calls(const Module& module, const Calls& calls, Function& function) {
    for (const BlockId block : function.order) {
        std::vector<Instruction> code;
        for_each_instruction(function[block], [&](const Instruction& one) {
            // A callee like this one starts the stack itself, and may take an argument in that register.
            if (needs_stack(calls, one) && module.functions[one.callee()].reserved) {
                const Word bottom = module.functions[one.callee()].stack_bottom;
                code.push_back(commented(Opcode::LDC, sp, bottom, {}, one.position, "start the stack"));
            }
            if (one.kind < Kind::jump) code.push_back(one);
        });
        function[block].instructions = std::move(code);
    }
}

/// Moves the stack pointer past a recursive function's frame, and back.
class FramePusher {
public:
    FramePusher(const Calls& calls, Function& function, int word_bits)
        : calls_(calls),
          function_(function),
          word_bits_(word_bits),
          graph_(function),
          cut_(2 * function.blocks.size()) {}

    void run() {
        choose_places();
        const std::size_t old_size = function_.order.size();
        for (const BlockId block : graph_.reverse_postorder()) rewrite(block);
        for (const BlockId from : graph_.reverse_postorder()) {
            for (const BlockId to : graph_.successors(from)) {
                if (pushed(end_of(from)) == pushed(start_of(to))) continue;
                insert_on_edge(function_, graph_, from, to,
                               {step(pushed(start_of(to)), function_[from].terminator.position)});
            }
        }
        place_new_blocks(function_, old_size);
    }

private:
    static MinCut::Node start_of(BlockId block) { return 2 * std::size_t{block.index}; }
    static MinCut::Node end_of(BlockId block) { return start_of(block) + 1; }
    bool pushed(MinCut::Node node) const { return cut_.on_source_side(node); }

    std::ptrdiff_t count_calls(const Block& block) const {
        return std::ranges::count_if(block.instructions,
                                     [&](const Instruction& one) { return needs_stack(calls_, one); });
    }

    void choose_places() {
        cut_.to_sink(start_of(function_.entry()), MinCut::uncuttable);
        for (const BlockId id : graph_.reverse_postorder()) {
            const Block& block = function_[id];
            if (count_calls(block) > 0) {
                cut_.from_source(start_of(id), block.frequency);
                cut_.from_source(end_of(id), block.frequency);
            } else {
                cut_.connect(start_of(id), end_of(id), block.frequency, block.frequency);
            }
            if (block.terminator.kind == Kind::returns || block.terminator.kind == Kind::tail_call) {
                cut_.to_sink(end_of(id), MinCut::uncuttable);
            }
            for (const BlockId next : graph_.successors(id)) {
                const float cost = cost_on_edge(function_, graph_, id, next);
                cut_.connect(end_of(id), start_of(next), cost, cost);
            }
        }
        cut_.solve();
    }

    Instruction step(bool push, Position position) const {
        const Word words = push ? function_.frame_words : -function_.frame_words;
        return commented(Opcode::LDA, sp, words, sp, position, push ? "push frame" : "pop frame");
    }

    void rewrite(BlockId id) {
        Block& block = function_[id];
        std::vector<Instruction> code;
        bool is_pushed = pushed(start_of(id));
        const auto become = [&](bool wanted, Position position) {
            if (std::exchange(is_pushed, wanted) != wanted) code.push_back(step(wanted, position));
        };
        std::ptrdiff_t calls_left = count_calls(block);
        for (Instruction& one : block.instructions) {
            if (is_pushed && is<SlotId>(one.symbol))
                one.d = runtime::subtract(one.d, function_.frame_words, word_bits_);
            if (needs_stack(calls_, one)) become(true, one.position);
            code.push_back(one);
            if (needs_stack(calls_, one) && --calls_left == 0) become(pushed(end_of(id)), one.position);
        }
        become(pushed(end_of(id)), block.terminator.position);
        block.instructions = std::move(code);
    }

    const Calls& calls_;
    Function& function_;
    int word_bits_;
    Graph graph_;
    MinCut cut_;
};

/// Tells liveness that a callee, or the caller that is returned to, reads the base registers.
void hand_on_bases(const Module& module, const Calls& calls, Function& function) {
    for (const BlockId block : function.order) {
        for_each_instruction(function[block], [&](Instruction& one) {
            RegisterSet bases = one.is_call() || one.kind == Kind::returns ? function.reserved : 0;
            if (needs_stack(calls, one)) bases |= module.functions[one.callee()].reserved;
            one.bases = static_cast<std::uint8_t>(bases);
        });
    }
}

/// A stack starts just above the static frames that can be active with it, and so reuses the words of all others.
void place_stacks(Module& module, const Calls& calls, const IdVector<FunctionId, Word>& static_starts) {
    IdVector<FunctionId, Word> stack_words(module.functions.size());  // With each frame counted once.
    for (const std::vector<FunctionId>& cycle : calls.cycles_bottom_up()) {
        Word bottom = 0, words = 0;
        for (const FunctionId id : cycle) {
            const Function& function = module.functions[id];
            bottom = std::max(bottom, static_starts[id] + (function.stacked ? 0 : function.frame_words));
            for (const FunctionId callee : calls.callees(id)) {
                bottom = std::max(bottom, module.functions[callee].stack_bottom);
                words = std::max(words, stack_words[callee]);
            }
        }
        const Function& first = module.functions[cycle.front()];
        for (const FunctionId id : cycle) {
            if (first.stacked) words = more_memory(words, module.functions[id].frame_words, first.position);
        }
        if (first.reserved) module.data_words = std::max(module.data_words, more_memory(bottom, words, first.position));
        for (const FunctionId id : cycle) {
            module.functions[id].stack_bottom = bottom;
            stack_words[id] = words;
        }
    }
}

void place_flat_frames(Module& module, const Calls& calls) {
    module.data_words = module.global_words;
    const IdVector<FunctionId, Word> starts = stack_up_frames(
        module, calls, module.data_words, [](const Function& one) { return one.stacked ? 0 : one.frame_words; });
    place_stacks(module, calls, starts);

    for (const FunctionId id : module.functions.ids()) {
        Function& function = module.functions[id];
        for (Slot& slot : function.slots) *slot.offset += function.stacked ? 0 : starts[id];
        resolve_symbols(module, function);
        if (function.stacked && function.frame_words > 0) FramePusher(calls, function, module.machine.word_bits).run();
        if (!function.reserved && calls.uses_stack(id)) start_stack_at_calls(module, calls, function);
    }
}

/// An array that the optimiser has made into variables takes no words. The others lie after the single words, so that
/// a call that does not use them needs no room for them.
void place_flat_slots(Function& function) {
    IdVector<SlotId, bool> used(function.slots.size());
    for (const Variable& variable : function.variables) {
        if (variable.slot) used[variable.slot] = true;
    }
    for (const BlockId block : function.order) {
        for_each_instruction(function[block], [&](const Instruction& one) {
            if (const auto* slot = get_if<SlotId>(&one.symbol)) used[*slot] = true;
        });
    }
    for (const SlotId slot : function.slots.ids()) {
        if (!used[slot]) function.slots[slot].words = 0;
        if (function.slots[slot].words <= 1) place_slot(function, slot, Layout::flat);
    }
}

void place_book_frames(Module& module, const Calls& calls) {
    module.data_words = module.global_words;
    stack_up_frames(module, calls, module.data_words, [](const Function& one) { return one.frame_words; });
    for (Function& function : module.functions) {
        resolve_symbols(module, function);
        push_book_frames(function);
    }
    add_book_prelude(module, module.functions[module.start]);
}

}  // namespace

Changed place_frames(Module& module, Context&) {
    for (Function& function : module.functions) {
        if (module.layout == Layout::flat) place_flat_slots(function);
        for (const SlotId slot : function.slots.ids()) place_slot(function, slot, module.layout);
    }
    const Calls calls(module);
    (module.layout == Layout::book ? place_book_frames : place_flat_frames)(module, calls);
    for (Function& function : module.functions) hand_on_bases(module, calls, function);
    module.stage = Stage::framed;
    return Changed::yes;
}

}  // namespace cminus::mir

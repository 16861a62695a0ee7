// Moves the stack pointer past a function's frame while a callee needs the stack.
//
//     JLE n, base else more              JLE n, base else more
//     base: return                       base: return
//     more: call f()             =>      more: push frame
//           call f()                           call f()
//           return                             call f()
//                                              pop frame
//                                              return
//
// A minimum cut finds the cheapest places, so a path that makes no such call, like the base case of a recursion, pays
// nothing (shrink-wrapping). A convention may instead ask for a push and a pop around every call.
#include <algorithm>

#include "ir/analysis/min_cut.hpp"
#include "ir/mir/calls.hpp"
#include "passes/edit/machine.hpp"
#include "passes/pass.hpp"

namespace cminus::mir {
namespace {

AllocatedInstruction push_or_pop(bool push, Position position) {
    return {MoveStack{push ? MoveStack::Way::push : MoveStack::Way::pop}, position};
}

void push_around_every_call(Allocated::Function& function) {
    const auto is_call = [](const AllocatedInstruction& one) { return as<Call>(one) != nullptr; };
    for (const BlockId block : function.order) {
        if (std::ranges::none_of(function[block].instructions, is_call)) continue;
        std::vector<AllocatedInstruction> code;
        for (const AllocatedInstruction& one : function[block].instructions) {
            if (is_call(one)) code.push_back(push_or_pop(true, one.position));
            code.push_back(one);
            if (is_call(one)) code.push_back(push_or_pop(false, one.position));
        }
        function[block].instructions = std::move(code);
    }
}

/// For a function that never runs under a recursion, and so has no stack pointer of its own.
void start_stack_at_calls(const Allocated& module, const Calls& calls, Allocated::Function& function) {
    for (const BlockId block : function.order) {
        std::vector<AllocatedInstruction> code;
        const auto start_stack_for = [&](const auto& one) {
            if (!calls.needs_stack(one)) return;
            // A callee like this one starts the stack itself, and may take an argument in that register.
            const FunctionData& callee = module.functions[callee_of(one)];
            if (callee.reserved) code.push_back({MoveStack{MoveStack::Way::start, callee.stack_bottom}, one.position});
        };
        for (const AllocatedInstruction& one : function[block].instructions) {
            start_stack_for(one);
            code.push_back(one);
        }
        start_stack_for(function[block].terminator);
        function[block].instructions = std::move(code);
    }
}

/// The nodes of the cut are the starts and the ends of blocks. On the source's side, the frame is pushed.
class ShrinkWrapper {
public:
    ShrinkWrapper(const Calls& calls, Allocated::Function& function)
        : calls_(calls), function_(function), graph_(function), cut_(2 * function.blocks.size()) {}

    void run() {
        choose_places();
        const std::size_t old_size = function_.order.size();
        for (const BlockId block : graph_.reverse_postorder()) move_within(block);
        for (const BlockId from : graph_.reverse_postorder()) {
            for (const BlockId to : graph_.successors(from)) move_on_edge(from, to);
        }
        place_new_blocks(function_, old_size);
    }

private:
    static MinCut::Node start_of(BlockId block) { return 2 * std::size_t{block.index}; }
    static MinCut::Node end_of(BlockId block) { return start_of(block) + 1; }
    bool is_pushed_at(MinCut::Node node) const { return cut_.on_source_side(node); }

    std::ptrdiff_t count_calls(const Allocated::Block& block) const {
        return std::ranges::count_if(block.instructions,
                                     [&](const AllocatedInstruction& one) { return calls_.needs_stack(one); });
    }

    void choose_places() {
        cut_.to_sink(start_of(function_.entry()), MinCut::uncuttable);
        for (const BlockId id : graph_.reverse_postorder()) {
            const Allocated::Block& block = function_[id];
            if (count_calls(block) > 0) {
                cut_.from_source(start_of(id), block.frequency);
                cut_.from_source(end_of(id), block.frequency);
            } else {
                cut_.connect(start_of(id), end_of(id), block.frequency, block.frequency);
            }
            const bool leaves_function = as<Return>(block.terminator) || as<TailCall>(block.terminator);
            if (leaves_function) cut_.to_sink(end_of(id), MinCut::uncuttable);
            for (const BlockId next : graph_.successors(id)) {
                const float cost = cost_on_edge(function_, graph_, id, next);
                cut_.connect(end_of(id), start_of(next), cost, cost);
            }
        }
        cut_.solve();
    }

    /// The push comes just before the first call, and the pop just after the last.
    void move_within(BlockId id) {
        Allocated::Block& block = function_[id];
        std::vector<AllocatedInstruction> code;
        bool is_pushed = is_pushed_at(start_of(id));
        const auto become = [&](bool pushed, Position position) {
            if (is_pushed != pushed) code.push_back(push_or_pop(pushed, position));
            is_pushed = pushed;
        };
        std::ptrdiff_t calls_left = count_calls(block);
        for (const AllocatedInstruction& one : block.instructions) {
            if (calls_.needs_stack(one)) become(true, one.position);
            code.push_back(one);
            if (!calls_.needs_stack(one)) continue;
            --calls_left;
            if (calls_left == 0) become(is_pushed_at(end_of(id)), one.position);
        }
        become(is_pushed_at(end_of(id)), block.terminator.position);
        block.instructions = std::move(code);
    }

    void move_on_edge(BlockId from, BlockId to) {
        const bool pushed = is_pushed_at(start_of(to));
        if (pushed == is_pushed_at(end_of(from))) return;
        insert_on_edge(function_, graph_, from, to, {push_or_pop(pushed, function_[from].terminator.position)});
    }

    const Calls& calls_;
    Allocated::Function& function_;
    Graph graph_;
    MinCut cut_;
};

}  // namespace

Changed move_stack(Allocated& module, Context& /*context*/) {
    const Calls calls(module);
    Changed changed = Changed::no;
    for (const FunctionId id : module.functions.ids()) {
        Allocated::Function& function = module.functions[id];
        if (!calls.uses_stack(id) || calls.callees(id).empty()) continue;
        if (module.convention->frame_for_every_call) {
            push_around_every_call(function);
        } else if (!function.reserved) {
            start_stack_at_calls(module, calls, function);
        } else if (function.stacked && function.frame_words > 0) {
            ShrinkWrapper(calls, function).run();
        }
        changed = Changed::yes;
    }
    return changed;
}

}  // namespace cminus::mir

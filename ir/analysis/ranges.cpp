#include "ir/analysis/ranges.hpp"

namespace cminus::ssa {
namespace {

/// Only a program with a huge array pays for the largest memory with wider ranges.
Range possible_subscripts(const Module& module) {
    Word largest = 0;
    for (const Global& global : module.globals) largest = std::max(largest, global.words);
    for (const Function& function : module.functions) {
        for (const Slot& slot : function.slots) largest = std::max(largest, slot.words);
    }
    constexpr Word usual = runtime::max_data_words / 2;
    const Word limit = largest <= usual ? usual : runtime::max_data_words;
    return {-limit, limit};
}

}  // namespace

Ranges::Ranges(const Module& module)
    : module_(module), memory_(module), loaded_(module.functions.size()), solved_for_(module.functions.size()) {
    summaries_.subscripts = possible_subscripts(module);
    walks_.reserve(module.functions.size());
    for (const FunctionId id : module.functions.ids()) {
        walks_.add(RangeWalk(module, id, memory_, summaries_));
        summaries_.parameters.add(std::vector<Range>(module.functions[id].parameters.size()));
        for_each_instruction(module.functions[id], [&](const Instruction& instruction) {
            if (const auto* load = get_if<Load>(&instruction.operation)) {
                loaded_[id].push_back(memory_.region(id, load->address.base));
            }
        });
    }
    summaries_.contents.resize(memory_.region_count());
    assume_nothing();
    find_results();
    assume_program_start();

    constexpr int plain_sweeps = 2, most_sweeps = 10;
    const std::vector<FunctionId> order = memory_.calls().top_down();
    for (int sweep = 0; true; ++sweep) {
        if (sweep == most_sweeps) assume_nothing();
        bool grew = false;
        for (const FunctionId id : order) grew |= propagate_from(id, sweep >= plain_sweeps);
        if (!grew) break;
    }
}

void Ranges::assume_nothing() {
    const Range unknown = Range::all(module_.machine.word_bits);
    for (std::vector<Range>& parameters : summaries_.parameters) std::ranges::fill(parameters, unknown);
    std::ranges::fill(summaries_.contents, unknown);
}

void Ranges::find_results() {
    summaries_.results.resize(module_.functions.size(), Range::all(module_.machine.word_bits));
    for (const FunctionId id : memory_.calls().bottom_up()) {
        const Function& function = module_.functions[id];
        if (function.result != function.integer || memory_.calls().call_count(id) == 0) continue;
        RangeWalk& walk = walks_[id];
        Range result;
        walk.solve();
        walk.visit({.terminator = [&](BlockId block) {
            if (const auto* leave = get_if<Return>(&function[block].terminator))
                result = hull(result, walk[*leave->value]);
        }});
        summaries_.results[id] = result;
    }
}

void Ranges::assume_program_start() {
    for (const FunctionId id : module_.functions.ids()) {
        if (memory_.calls().call_count(id) > 0) std::ranges::fill(summaries_.parameters[id], Range{});
    }
    std::ranges::fill(summaries_.contents, Range{});
    for (const FunctionId id : module_.functions.ids()) {
        // A word of a slot that was never set is unspecified, so it may as well be 0.
        for (const SlotId slot : module_.functions[id].slots.ids()) {
            summaries_.contents[memory_.region(id, slot)] = Range::only(0);
        }
    }
    for (const GlobalId global : module_.globals.ids()) {
        Range& contents = summaries_.contents[memory_.region(global)];
        const InitialData<Operand>& initial = module_.globals[global].initial;
        initial.for_each([&](Word, const Operand& word) { contents = hull(contents, walks_[module_.entry][word]); });
        const bool has_zeros = !initial.is_dense() || initial.end() < module_.globals[global].words;
        if (has_zeros) contents = hull(contents, Range::only(0));
    }
    for (const RegionId region : summaries_.contents.ids()) {
        Range& around = summaries_.contents[memory_.widest(region)];
        around = hull(around, summaries_.contents[region]);
    }
    if (!memory_.outside()) return;
    for (const RegionId region : memory_.overlapping(memory_.outside()))
        summaries_.contents[region] = Range::all(module_.machine.word_bits);
}

/// Solves a function again if what it rests on has grown, and adds its arguments and stores to the summaries.
bool Ranges::propagate_from(FunctionId id, bool widening) {
    std::vector<Range> inputs = summaries_.parameters[id];
    for (const RegionId region : loaded_[id]) inputs.push_back(summaries_.contents[region]);
    inputs.emplace_back();  // So that a function with no inputs is solved once, too.
    if (inputs == solved_for_[id]) return false;
    solved_for_[id] = std::move(inputs);

    const Function& function = module_.functions[id];
    RangeWalk& walk = walks_[id];
    bool grew = false;
    const auto grow = [&](Range& summary, Range more) {
        const Range both = hull(summary, more);
        if (both == summary) return;
        summary = widening ? widen(summary, both, function.word_bits()) : both;
        grew = true;
    };
    const auto write = [&](const Operand& pointer, Range words) {
        for (const RegionId region : memory_.overlapping(memory_.region(id, pointer)))
            grow(summaries_.contents[region], words);
    };

    // Nothing reads a word that was stored just before a fault. So a store waits for what the checks after it tell of
    // its value, until something may read it: `top = top + 1; stack[top] = x` never leaves `top` negative.
    std::vector<const Store*> waiting;
    const auto finish_stores = [&] {
        for (const Store* store : std::exchange(waiting, {})) write(store->address.base, walk[store->value]);
    };
    const auto visit_instruction = [&](BlockId block, std::size_t index) {
        constexpr std::size_t most_waiting = 8;
        const Instruction& instruction = function[block].instructions[index];
        const auto may_see = [&](const Store* store) { return memory_.may_read(id, instruction, store->address); };
        if (is_call(instruction) || waiting.size() == most_waiting || std::ranges::any_of(waiting, may_see))
            finish_stores();
        if (const auto* store = get_if<Store>(&instruction.operation)) {
            waiting.push_back(store);
        } else if (const auto* call = get_if<Call>(&instruction.operation)) {
            for (std::size_t i = 0; i < call->arguments.size(); ++i) {
                grow(summaries_.parameters[call->callee][i], walk[call->arguments[i]]);
            }
        } else if (const auto* foreign = get_if<CallImport>(&instruction.operation)) {
            for (const Operand& argument : foreign->arguments) {
                if (function.type_of(argument) == Type::ptr) write(argument, Range::all(function.word_bits()));
            }
        }
    };
    walk.solve();
    walk.visit({visit_instruction, [&](BlockId) { finish_stores(); }});
    return grew;
}

}  // namespace cminus::ssa

// Runs `tac` and `ssa` directly, so that a program's behaviour can be seen after any pass. Calls go on a stack of
// the interpreter's own, so no recursion in the program can overflow the compiler's.
//
// It is stricter than the machine. A `ptr` remembers its object, so an access that strays from it is a memory fault
// here, where the machine would read a neighbour; and it reports a check whose premise a pass has broken.
#include "ir/three_address/interpret.hpp"

#include "ir/tac/evaluate.hpp"
#include "ir/three_address/spelling.hpp"
#include "ir/zeroed_words.hpp"
#include "runtime/outcome.hpp"

namespace cminus::tac {
namespace {

using runtime::Fault;
using runtime::FaultKind;

[[noreturn]] void overflow_stack() { throw Fault{FaultKind::stack, "stack overflow"}; }

/// The globals, and above them the slots of the calls under way. A pointer is an object's number in its upper half
/// and an offset in its lower half.
class ObjectMemory {
public:
    explicit ObjectMemory(Word size) : words_(size) {}

    static Word pointer_to(std::size_t object) { return static_cast<Word>(object) << 32; }
    static Word moved(Word pointer, Word distance) {
        return (pointer & ~Word{UINT32_MAX}) | (runtime::add(pointer, distance, 64) & UINT32_MAX);
    }

    std::size_t object_count() const { return starts_.size() - 1; }
    void allocate(Word words) {
        if (words > words_.size() - starts_.back()) overflow_stack();
        starts_.push_back(starts_.back() + words);
    }
    void release_from(std::size_t object) { starts_.resize(object + 1); }

    /// The machine address of `count` words.
    Word locate(Word pointer, Word count = 1) const {
        const std::size_t object = pointer >> 32;
        const Word address = starts_[object] + (pointer & UINT32_MAX);
        if (count < 0 || count > starts_[object + 1] - address) {
            throw Fault{FaultKind::memory, "memory access outside its array"};
        }
        return address;
    }
    /// How many words its object has from here on.
    Word words_from(Word pointer) const { return starts_[(pointer >> 32) + 1] - locate(pointer, 0); }
    Word& at(Word pointer) { return words()[locate(pointer)]; }
    std::span<Word> words() { return words_.all(); }

private:
    ZeroedWords words_;
    std::vector<Word> starts_{0};  ///< One for each object, and the end of the last.
};

Word memory_size(const Declarations& module, const runtime::RunOptions& options) {
    if (options.data_words != 0) return options.data_words;
    Word words = runtime::default_data_words;
    for (const Global& global : module.globals) words += global.words;
    return std::min(words, runtime::max_data_words);
}

template <class BlockType>
class Interpreter {
public:
    Interpreter(const ModuleOf<BlockType>& module, runtime::Host& host, const runtime::RunOptions& options,
                Tally* tally = nullptr)
        : module_(module),
          host_(host),
          max_steps_(options.max_steps),
          memory_(memory_size(module, options)),
          tally_(tally) {
        if (!tally) return;
        for (const auto& function : module.functions)
            tally->add({0, IdVector<BlockId, BranchCounts>(function.blocks.size())});
    }

    runtime::Outcome run() {
        host_.bind(module_.machine, module_.strings, module_.imports);
        try {
            create_globals();
            call(module_.entry, {}, ValueId{});
            while (frame_.function) step();
        } catch (Fault& fault) {
            fault.line = line_;
            outcome_.fault = std::move(fault);
        } catch (const runtime::ExitRequest& request) {
            outcome_.status = request.status & UINT8_MAX;
        }
        return outcome_;
    }

private:
    struct Frame {
        const FunctionOf<BlockType>* function = nullptr;
        std::size_t first_value = 0, first_slot = 0;
        ValueId result;  ///< The caller's value that is waiting for this call.
        BlockId block;
        std::size_t next = 0;
        FunctionTally* tally = nullptr;
    };

    void create_globals() {
        for (const Global& global : module_.globals) {
            const Word pointer = ObjectMemory::pointer_to(memory_.object_count());
            memory_.allocate(global.words);
            global.initial.for_each(
                [&](Word offset, const Operand& word) { memory_.at(pointer + offset) = read(word); });
        }
    }

    Word& value(ValueId id) { return values_[frame_.first_value + id.index]; }

    Word read(const Operand& operand) {
        return match(
            operand, [](Integer integer) { return integer.value; }, [](Real real) { return real.bits; },
            [&](ValueId id) { return value(id); }, [](GlobalId id) { return ObjectMemory::pointer_to(id.index); },
            [&](SlotId id) { return ObjectMemory::pointer_to(frame_.first_slot + id.index); },
            [](StringId id) { return Word{id.index}; });
    }

    Word& word_at(const Address& address) {
        return memory_.at(
            ObjectMemory::moved(read(address.base), runtime::add(read(address.index), address.offset, 64)));
    }

    void step() {
        const Block& block = (*frame_.function)[frame_.block];
        if (frame_.next == block.instructions.size()) {
            count_step(position_of(block.terminator));
            return finish_block(block.terminator);
        }
        const Instruction& instruction = block.instructions[frame_.next++];
        count_step(instruction.position);
        execute(instruction.operation, instruction.result);
    }

    void count_step(Position position) {
        line_ = position.line;
        if (outcome_.steps == max_steps_) throw runtime::step_limit_fault(max_steps_);
        ++outcome_.steps;
    }

    void execute(const Operation& operation, ValueId result) {
        const auto give = [&](Word word) {
            if (result) value(result) = word;
        };
        const auto type_of = [&](const Operand& operand) { return frame_.function->type_of(operand); };
        match(
            operation, [&](const Copy& node) { give(read(node.source)); },
            [&](const Binary& node) { give(compute(node, type_of(result))); },
            [&](const Compare& node) {
                give(evaluate(node.relation, type_of(node.left), read(node.left), read(node.right)));
            },
            [&](const Convert& node) { give(convert(type_of(node.source), type_of(result), read(node.source))); },
            [&](const Load& node) { give(word_at(node.address)); },
            [&](const Store& node) { word_at(node.address) = read(node.value); },
            [&](const CheckLower& node) { check_subscript(read(node.index) >= 0); },
            [&](const CheckUpper& node) { check_upper(read(node.index), read(node.length)); },
            [&](const Call& node) { call(node.callee, node.arguments, result); },
            [&](const CallImport& node) { give(call_import(node)); },
            [&](const Read& node) { give(input(node.format)); },
            [&](const Write& node) { output(node.format, read(node.value)); },
            [&](const ArgumentCount&) { give(host_.argument_count()); },
            [&](const Argument& node) { give(host_.argument(read(node.index))); });
    }

    Word compute(const Binary& node, Type type) {
        if (type == Type::ptr) return ObjectMemory::moved(read(node.left), read(node.right));
        const std::optional<Word> result = evaluate(node.op, type, read(node.left), read(node.right));
        if (!result) throw Fault{FaultKind::zero, "division by zero"};
        return *result;
    }

    static void check_subscript(bool holds) {
        if (!holds) throw Fault{FaultKind::subscript, "array subscript out of range"};
    }

    static void check_upper(Word index, Word length) {
        if (index < 0 || length < 0)
            throw Fault{FaultKind::memory, "memory is unguarded: check_upper of a negative number"};
        check_subscript(index < length);
    }

    Word input(Format format) {
        if (format == Format::real) return host_.read_real(module_.machine.real_bits);
        return format == Format::character ? host_.read_character() : host_.read_integer(module_.machine.word_bits);
    }

    void output(Format format, Word word) {
        switch (format) {
            case Format::integer: return host_.write_integer(word);
            case Format::character: return host_.write_character(word);
            case Format::real: return host_.write_real(word, module_.machine.real_bits);
            case Format::string: return host_.write_string(word);
            case Format::line: host_.write_integer(word); return host_.write_character('\n');
        }
    }

    Word call_import(const CallImport& node) {
        const bool in_sysy_library = module_.imports[node.callee.index].library == runtime::Library::sysy;
        scratch_.clear();
        for (const Operand& argument : node.arguments) scratch_.push_back(read(argument));
        for (std::size_t i = 0; i < scratch_.size(); ++i) {
            if (frame_.function->type_of(node.arguments[i]) != Type::ptr) continue;
            Word& size = scratch_[i + 1];
            if (size == runtime::unknown_size && in_sysy_library) size = memory_.words_from(scratch_[i]);
            scratch_[i] = memory_.locate(scratch_[i], size);
        }
        return host_.call(node.callee.index, scratch_, memory_.words());
    }

    void call(FunctionId id, const std::vector<Operand>& arguments, ValueId result) {
        constexpr std::size_t most_values = std::size_t{1} << 25;
        const auto& callee = module_.functions[id];
        const Frame frame{&callee, values_.size(), memory_.object_count(), result, callee.entry()};
        if (callee.values.size() + frame.first_value > most_values) overflow_stack();
        for (const Slot& slot : callee.slots) memory_.allocate(slot.words);
        memory_.allocate(2);  // As the book's frames do, so that every recursion ends.

        values_.resize(frame.first_value + callee.values.size());
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            values_[frame.first_value + callee.parameters[i].index] = read(arguments[i]);
        }
        callers_.push_back(std::exchange(frame_, frame));
        if (!tally_) return;
        frame_.tally = &(*tally_)[id];
        ++frame_.tally->calls;
    }

    void leave(Word result) {
        const Frame finished = std::exchange(frame_, callers_.back());
        callers_.pop_back();
        values_.resize(finished.first_value);
        memory_.release_from(finished.first_slot);
        if (finished.result) value(finished.result) = result;
        if (!frame_.function && module_.result_is_status) outcome_.status = static_cast<int>(result & UINT8_MAX);
    }

    void finish_block(const Terminator& terminator) {
        match(
            terminator, [&](const Jump& jump) { enter(jump.target); }, [&](const Branch& branch) { take(branch); },
            [&](const Return& node) { leave(node.value ? read(*node.value) : 0); }, [&](const Exit&) { frame_ = {}; });
    }

    void take(const Branch& branch) {
        const bool is_true = holds(branch.relation, read(branch.left), read(branch.right));
        if (frame_.tally) {
            BranchCounts& counts = frame_.tally->branches[frame_.block];
            ++(is_true ? counts.if_true : counts.if_false);
        }
        enter(is_true ? branch.if_true : branch.if_false);
    }

    void enter(BlockId target) {
        const std::span<const ssa::Phi> phis = phis_of((*frame_.function)[target]);
        scratch_.clear();
        for (const ssa::Phi& phi : phis) scratch_.push_back(read(phi.from(frame_.block)));
        for (std::size_t i = 0; i < phis.size(); ++i) value(phis[i].result) = scratch_[i];
        frame_.block = target;
        frame_.next = 0;
    }

    const ModuleOf<BlockType>& module_;
    runtime::Host& host_;
    std::uint64_t max_steps_;
    ObjectMemory memory_;
    Tally* tally_;
    std::vector<Word> values_, scratch_;
    std::vector<Frame> callers_;
    Frame frame_;
    std::uint32_t line_ = 0;
    runtime::Outcome outcome_;
};

}  // namespace

runtime::Outcome interpret(const Module& module, runtime::Host& host, const runtime::RunOptions& options,
                           Tally* tally) {
    return Interpreter(module, host, options, tally).run();
}

}  // namespace cminus::tac

cminus::runtime::Outcome cminus::ssa::interpret(const Module& module, runtime::Host& host,
                                                const runtime::RunOptions& options) {
    return tac::Interpreter(module, host, options).run();
}

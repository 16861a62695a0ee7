// A tree-walking interpreter that never recurses, so that the depth of the program's calls costs no native stack.
//
// What remains to be done is a stack of tasks. A task is a node and a stage: to have a child evaluated, a node pushes
// its own next stage and then the child. Each expression leaves exactly one word on the stack of values.

#include "ir/typed/interpret.hpp"

#include <fmt/format.h>

#include <initializer_list>
#include <optional>
#include <span>
#include <utility>

#include "ir/diagnostics.hpp"
#include "ir/tac/evaluate.hpp"
#include "ir/typed/constant.hpp"
#include "ir/typed/imports.hpp"
#include "ir/typed/input_output.hpp"
#include "ir/typed/memory.hpp"
#include "ir/typed/traverse.hpp"
#include "runtime/outcome.hpp"

namespace cminus::typed {
namespace {

class Interpreter {
public:
    Interpreter(const Mixed& module, runtime::Host& host, const runtime::RunOptions& options,
                std::optional<Scrutiny> scrutiny)
        : module_(module), host_(host), options_(options), scrutiny_(scrutiny) {}

    runtime::Outcome run() {
        if (!module_.entry) throw Refusal{{}, "the program has no function 'main'"};
        host_.bind(module_.machine, module_.strings, module_.imports);
        runtime::Outcome outcome;
        try {
            start();
            while (!tasks_.empty()) {
                if (outcome.steps == options_.max_steps) throw runtime::step_limit_fault(options_.max_steps);
                ++outcome.steps;
                advance();
            }
            if (module_.result_is_status) outcome.status = static_cast<int>(pop() & 255);
        } catch (const runtime::ExitRequest& request) {
            outcome.status = request.status & 255;
        } catch (runtime::Fault& fault) {
            fault.line = line_;
            if (scrutiny_ && memory_) fault.detail = memory_->backtrace(line_);
            outcome.fault = std::move(fault);
        }
        return outcome;
    }

private:
    /// The address of a variable or an element, rather than its value.
    struct Place {
        ExpressionId id;
    };
    /// Lies below the tasks of a function's body, and is reached if that runs off its end.
    struct FunctionEnd {
        FunctionId function;
    };
    using Work = variant<ExpressionId, Place, StatementId, FunctionEnd>;
    struct Task {
        Work work;
        std::uint32_t stage = 0;
    };

    /// Bounds the memory of a recursion in which every call leaves much unfinished.
    static constexpr std::size_t max_tasks = 128'000'000;

    /// A `main` with parameters gets the count, the arguments, and perhaps their length.
    void start() {
        memory_.emplace(module_, options_.data_words, scrutiny_.has_value());
        if (scrutiny_ && scrutiny_->unset_globals) memory_->unset_globals();
        const std::size_t parameters = module_[module_.entry].parameters.size();
        if (parameters > 0) {
            const Word count = host_.argument_count();
            const ArrayReference arguments{memory_->allocate(count), count};
            for (Word i = 0; i < count; ++i) memory_->store(arguments.address + i, host_.argument(i));
            values_ = {count, arguments.packed(), count};
            values_.resize(parameters);
        }
        enter(module_.entry);
    }

    void advance() {
        task_ = tasks_.back();
        tasks_.pop_back();
        const auto evaluate = [&](ExpressionId id) {
            expression_ = &module_[id];
            line_ = expression_->position.line;
            visit([&](const auto& node) { step(node); }, expression_->node);
        };
        match(
            task_.work, evaluate, [&](Place place) { evaluate(place.id); },
            [&](StatementId id) {
                line_ = module_[id].position.line;
                visit([&](const auto& node) { step(node); }, module_[id].node);
            },
            [&](FunctionEnd end) { run_off(end.function); });
    }

    // Scheduling

    std::size_t stage() const { return task_.stage; }
    void schedule(const Work& work) { tasks_.push_back({work}); }

    /// Does the work, and then the next stage of this task.
    void await(const Work& work) {
        tasks_.push_back({task_.work, task_.stage + 1});
        schedule(work);
    }

    /// False until the operands are all on the stack of values.
    template <class Operand>
    bool ready(std::span<const Operand> operands) {
        if (stage() == operands.size()) return true;
        await(operands[stage()]);
        return false;
    }
    bool ready(std::initializer_list<Work> operands) { return ready(std::span(operands)); }

    void push(Word value) { values_.push_back(value); }
    Word pop() {
        const Word value = values_.back();
        values_.pop_back();
        return value;
    }
    std::pair<Word, Word> pop_two() {
        const Word second = pop();
        return {pop(), second};
    }

    // Calls

    void enter(FunctionId id) {
        if (tasks_.size() > max_tasks) throw runtime::Fault{runtime::FaultKind::stack, "stack overflow"};
        memory_->push_frame(id, line_);
        const Function& function = module_[id];
        for (std::size_t i = function.parameters.size(); i-- > 0;)
            memory_->store(memory_->address_of(function.parameters[i]), pop());
        schedule(FunctionEnd{id});
        schedule(function.body);
    }

    void run_off(FunctionId id) {
        const Function& function = module_[id];
        const bool is_forbidden =
            scrutiny_ && (id == module_.entry ? scrutiny_->require_status : scrutiny_->require_return);
        if (is_forbidden && function.result != void_type) {
            line_ = function.end.line;
            throw runtime::Fault{runtime::FaultKind::memory,
                                 fmt::format("'{}' ends without a 'return'", function.name)};
        }
        leave(0);
    }

    void leave(Word result) {
        memory_->pop_frame();
        push(result);
    }

    // Places

    TypeId type() const { return expression_->type; }

    /// What a variable or an element gives: its address, the array there, or the value there.
    void deliver(Word address) {
        if (is_array(type())) return push(ArrayReference{address, module_.types.length(type())}.packed());
        push(is<Place>(task_.work) ? address : load(address, *expression_));
    }

    Word load(Word address, const Mixed::Expression& place) {
        if (!memory_->is_unset(address)) return memory_->load(address);
        const Mixed::Expression* named = &place;
        while (const auto* element = get_if<Element>(&named->node)) named = &module_[element->array];
        throw runtime::Fault{runtime::FaultKind::memory, fmt::format("{}'{}' is read, but its memory was never set",
                                                                     named == &place ? "" : "an element of ",
                                                                     module_[get<Use>(named->node).variable].name)};
    }

    /// Pops an array and an index into it.
    std::pair<Word, Word> subscripted(TypeId array_type) {
        const auto [packed, index] = pop_two();
        const ArrayReference array = ArrayReference::unpack(packed);
        const Bounds bounds = module_.types.is_unchecked(array_type) ? Bounds::none : module_.bounds;
        if (index < 0 && bounds != Bounds::none && module_.negative_subscript_message)
            stop(module_.negative_subscript_message);
        check_subscript(index, scrutiny_ && !scrutiny_->allow_specified ? Bounds::both : bounds, array.length);
        if (scrutiny_ && (index < 0 || index >= array.length)) {
            throw runtime::Fault{runtime::FaultKind::memory,
                                 "a subscript that is not checked leaves its array's memory"};
        }
        return {array.address, index};
    }

    // Expressions

    void step(const Constant& node) { push(node.value); }

    void step(const Use& node) {
        const Word address = memory_->address_of(node.variable);
        if (!module_.types.is_open_array(type())) return deliver(address);
        push(is<Place>(task_.work) ? address : memory_->load(address));
    }

    void step(const Element& node) {
        if (!ready({node.array, node.index})) return;
        const auto [address, index] = subscripted(module_[node.array].type);
        deliver(runtime::add(address, runtime::multiply(index, module_.types.words(type()), 64), 64));
    }

    void step(const Prefix& node) {
        if (ready({node.array, node.last})) deliver(subscripted(type()).first);
    }

    void step(const Length& node) {
        if (ready({node.array})) push(ArrayReference::unpack(pop()).length);
    }

    void step(const Stop& node) {
        if (ready({node.message})) stop(pop());
    }

    [[noreturn]] void stop(Word message) {
        host_.write_string(message);
        throw runtime::ExitRequest{0};
    }

    void step(const Checked& node) {
        if (!(node.length ? ready({node.index, node.length}) : ready({node.index}))) return;
        const Word length = node.length ? pop() : 0;
        check_subscript(values_.back(), node.length ? Bounds::both : Bounds::lower, length);
    }

    void step(const Assign& node) {
        if (!ready({Place{node.target}, node.value})) return;
        const auto [target, value] = pop_two();
        memory_->store(target, value);
        push(value);
    }

    void step(const CopyArray& node) {
        if (!ready({node.target, node.value})) return;
        const auto [target, value] = pop_two();
        memory_->copy(ArrayReference::unpack(target).address, ArrayReference::unpack(value).address,
                      module_.types.words(type()));
        push(target);
    }

    void step(const Sequence& node) {
        if (!ready({node.effect})) return;
        pop();
        schedule(node.value);
    }

    void step(const Increment& node) {
        if (!ready({Place{node.target}})) return;
        const Word address = pop();
        push(load(address, module_[node.target]));
        memory_->store(address, runtime::add(values_.back(), node.step, module_.machine.word_bits));
    }

    void step(const Negate& node) {
        if (ready({node.operand})) push(negate(module_, type(), pop()));
    }

    void step(const Not& node) {
        if (ready({node.operand})) push(1 - pop());
    }

    void step(const Convert& node) {
        if (ready({node.operand})) push(convert(module_, module_[node.operand].type, type(), pop()));
    }

    void step(const Arithmetic& node) {
        if (stage() == 0) return await(node.first);
        if (stage() > 1) {
            const Arithmetic::Link& link = node.links[stage() - 2];
            line_ = link.position.line;
            const auto [left, right] = pop_two();
            const std::optional<Word> result = evaluate(link.op, representation(module_, type()), left, right);
            if (!result) throw runtime::Fault{runtime::FaultKind::zero, "division by zero"};
            if (type() == integer_type) check_overflow(link.op, left, right);
            push(*result);
        }
        if (stage() <= node.links.size()) await(node.links[stage() - 1].operand);
    }

    void check_overflow(tac::Arithmetic op, Word left, Word right) const {
        if (!scrutiny_ || !scrutiny_->forbid_overflow || !overflows(op, left, right, module_.machine.word_bits)) return;
        throw runtime::Fault{runtime::FaultKind::limit, "an integer passes its limit"};
    }

    void step(const Power& node) {
        if (!ready({node.base, node.exponent})) return;
        const auto [base, exponent] = pop_two();
        push(power(module_, base, exponent));
    }

    void step(const Compare& node) {
        if (!ready({node.left, node.right})) return;
        const auto [left, right] = pop_two();
        if (module_[node.left].type == integer_type) check_overflow(tac::Arithmetic::sub, left, right);
        push(evaluate(node.relation, representation(module_, module_[node.left].type), left, right));
    }

    void step(const Logical& node) {
        const bool is_decided = stage() > 0 && pop() == Word{node.decisive};
        if (is_decided) return push(node.decisive);
        stage() < node.operands.size() ? await(node.operands[stage()]) : push(!node.decisive);
    }

    void step(const Choice& node) {
        const bool arm_holds = stage() > 0 && pop() != 0;
        if (arm_holds) return schedule(node.arms[stage() - 1].value);
        if (stage() < node.arms.size()) return await(node.arms[stage()].condition);
        schedule(node.otherwise);
    }

    void step(const Call& node) {
        if (ready(std::span(node.arguments))) enter(node.callee);
    }

    void step(const CallImport& node) {
        if (!ready(std::span(node.arguments))) return;
        const std::size_t first = values_.size() - node.arguments.size();
        std::vector<TypeId> types;
        types.reserve(node.arguments.size());
        for (const ExpressionId argument : node.arguments) types.push_back(module_[argument].type);
        const Word result =
            call_import({module_, host_, *memory_}, node.callee, std::span(values_).subspan(first), types);
        values_.resize(first);
        push(result);
    }

    void step(const Read&) { push(read_value(host_, module_, type())); }

    void step(const ArgumentCount&) { push(host_.argument_count()); }

    void step(const Argument& node) {
        if (ready({node.index})) push(host_.argument(pop()));
    }

    // Statements

    void step(const Declare& node) { memory_->declare(node, scrutiny_ && scrutiny_->allow_specified); }

    void step(const Evaluate& node) {
        if (ready({node.expression})) pop();
    }

    void step(const Block& node) { ready(std::span(node.statements)); }

    void step(const If& node) {
        const bool arm_holds = stage() > 0 && pop() != 0;
        if (arm_holds) return schedule(node.arms[stage() - 1].body);
        if (stage() < node.arms.size()) return await(node.arms[stage()].condition);
        if (node.otherwise) schedule(node.otherwise);
    }

    void step(const While& node) {
        if (!ready({node.condition})) return;
        const bool goes_on = pop() != 0;
        if (!goes_on) return;
        schedule(task_.work);
        schedule(node.body);
    }

    void step(const For& node) {
        constexpr std::uint32_t before_test = 1, after_test = 2;
        if (stage() < after_test) return await(stage() == 0 ? Work(node.start) : Work(node.condition));
        if (stage() > after_test) {
            tasks_.push_back({task_.work, before_test});
            return schedule(node.step);
        }
        const bool goes_on = pop() != 0;
        if (goes_on) await(node.body);
    }

    void step(const Repeat& node) {
        if (!ready({node.body, node.condition})) return;
        const bool is_done = pop() != 0;
        if (!is_done) schedule(task_.work);
    }

    /// While a block or a loop runs, the task that will go on with it lies on the stack. This drops all above that.
    template <class Predicate>
    void unwind_to(Predicate is_wanted) {
        for (;; tasks_.pop_back()) {
            const auto* statement = get_if<StatementId>(&tasks_.back().work);
            if (statement && is_wanted(*statement)) return;
        }
    }

    void step(const Continue&) {
        unwind_to([&](StatementId id) { return is_loop(module_[id]); });
    }

    void step(const Break&) {
        step(Continue{});
        tasks_.pop_back();
    }

    void step(const Leave& node) {
        unwind_to([&](StatementId id) { return id == node.enclosing; });
        tasks_.pop_back();
    }

    void step(const Return& node) {
        if (node.value && !ready({node.value})) return;
        while (!is<FunctionEnd>(tasks_.back().work)) tasks_.pop_back();
        tasks_.pop_back();
        leave(node.value ? pop() : 0);
    }

    void step(const Print& node) {
        if (stage() > 0) write_value(host_, module_, module_[node.items[stage() - 1]].type, pop());
        ready(std::span(node.items));
    }

    void step(const PrintAtOnce& node) {
        if (!ready(std::span(node.items))) return;
        const std::size_t first = values_.size() - node.items.size();
        for (std::size_t i = 0; i < node.items.size(); ++i)
            write_value(host_, module_, module_[node.items[i]].type, values_[first + i]);
        values_.resize(first);
    }

    void step(const Write& node) {
        if (!ready({node.value})) return;
        write_value(host_, module_, module_[node.value].type, pop());
        if (node.format == tac::Format::line) host_.write_character('\n');
    }

    static void step(const Exit&) { throw runtime::ExitRequest{0}; }

    const Mixed& module_;
    runtime::Host& host_;
    const runtime::RunOptions& options_;
    std::optional<Scrutiny> scrutiny_;  ///< Set when sanitizing.

    std::optional<Memory> memory_;
    std::vector<Task> tasks_;
    std::vector<Word> values_;
    Task task_;                                      ///< The one in hand.
    const Mixed::Expression* expression_ = nullptr;  ///< Its node, if it is an expression or a place.
    std::uint32_t line_ = 0;
};

}  // namespace

runtime::Outcome interpret(const Mixed& module, runtime::Host& host, const runtime::RunOptions& options) {
    return Interpreter(module, host, options, std::nullopt).run();
}

runtime::Outcome sanitize(const Mixed& module, runtime::Host& host, const runtime::RunOptions& options,
                          Scrutiny scrutiny) {
    return Interpreter(module, host, options, scrutiny).run();
}

}  // namespace cminus::typed

// The verifier's first round: the declarations make sense, and every id names something. See problems.hpp.
#include "ir/three_address/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "ir/tac/counts.hpp"
#include "ir/tac/names.hpp"
#include "ir/three_address/problems.hpp"
#include "runtime/sysy.hpp"

namespace cminus::tac {
namespace {

void check_word(Word word, int bits, const Place& place) {
    require(runtime::wrap(word, bits) == word, place, "a constant does not fit in the machine's word");
}

void check_object_size(Word words, const Place& place) {
    require(words >= 1, place, "a global or a slot must have at least one word");
    require(words <= runtime::max_data_words, place, "a global or a slot is larger than the machine's memory");
}

void check_source_type(const SourceType& type, const Place& place) {
    Word words = 1;
    for (const Word size : type.dimensions) {
        require(size >= 0 && size <= runtime::max_data_words / words, place, "an array's dimensions are out of range");
        words *= std::max<Word>(size, 1);
    }
}

/// All but the operands that belong to a function.
void check_module_operand(const Declarations& module, const Operand& operand, const Place& place) {
    const auto on_extended = [&] {
        require(module.machine.extended, place, "floats and strings need the extended machine");
    };
    match(
        operand, [&](Integer integer) { check_word(integer.value, module.machine.word_bits, place); },
        [&](Real real) {
            on_extended();
            check_word(real.bits, module.machine.real_bits, place);
        },
        [&](StringId id) {
            on_extended();
            require(id.index < module.strings.size(), place, "no such string");
        },
        [&](GlobalId id) { require(module.globals.contains(id), place, "no such global"); },
        [](OneOf<ValueId, SlotId> auto) {});
}

void check_global(const Declarations& module, GlobalId id) {
    const Global& global = module.globals[id];
    const Place place{.global = id};
    check_object_size(global.words, place);
    check_source_type(global.type, place);
    require(global.initial.end() <= global.words, place, "a global has more initial values than words");
    global.initial.for_each([&](Word, const Operand& word) {
        require(is<Integer>(word) || is<Real>(word) || is<StringId>(word), place, "an initial value is no constant");
        check_module_operand(module, word, place);
    });
}

void check_import(const runtime::Import& import, runtime::Machine machine) {
    require(is_name(import.name), {}, "an import's name is no identifier");
    if (import.library == runtime::Library::sysy) {
        require(machine.word_bits == 32, {}, "SysY's library needs 32-bit words");
        require(runtime::sysy_import(import.name) == import, {},
                "SysY's library has no such function, or not of that type");
    } else {
        require(machine.word_bits == 64 || std::ranges::none_of(import.parameters, &runtime::Import::Parameter::array),
                {}, "only the 64-bit machine passes arrays to C");
    }
}

void check_declarations(const Declarations& module) {
    const auto [extended, bits, real_bits] = module.machine;
    require(bits == 32 || (extended && bits == 64), {}, "a word has 32 bits, or 64 on the extended machine");
    require(real_bits == 32 || (real_bits == 64 && bits == 64), {}, "a float has 32 bits, or 64 if a word has");
    require(extended || (module.imports.empty() && module.strings.size() <= 1 && !module.result_is_status), {},
            "imports, strings and an exit status need the extended machine");
    require(!module.strings.empty() && module.strings.front().empty(), {}, "the first string must be the empty one");

    std::unordered_set<std::string_view> seen;
    for (const std::string& text : module.strings) require(seen.insert(text).second, {}, "a string is listed twice");
    seen.clear();
    for (const runtime::Import& import : module.imports) {
        check_import(import, module.machine);
        require(seen.insert(import.name).second, {}, "an import is listed twice");
    }
    for (const GlobalId id : module.globals.ids()) check_global(module, id);
}

template <class BlockType>
class ReferenceChecker {
public:
    ReferenceChecker(const ModuleOf<BlockType>& module, FunctionId id)
        : module_(module), function_(module.functions[id]), id_(id), exists_(function_.blocks.size(), false) {}

    void run() {
        check_tables({id_});
        for_each_item(function_, id_, [&](const Place& place, const auto& item) { check(item, place); });
    }

private:
    void check_tables(const Place& place) {
        require(!function_.order.empty(), place, "a function needs a block");
        require(is_count(function_.calls.value_or(0)), place, rule_for_counts);
        for (const BlockId block : function_.order) {
            require(exists_.contains(block) && !exists_[block], place, "the order has a missing or repeated block");
            exists_[block] = true;
        }
        for (const ValueId parameter : function_.parameters) check_operand(parameter, place);
        for (const Slot& slot : function_.slots) check_object_size(slot.words, place);
        for (const Variable& variable : function_.variables) {
            check_source_type(variable.type, place);
            if (!variable.home) continue;
            require(is<ValueId>(*variable.home) || is<SlotId>(*variable.home), place,
                    "a variable's home must be a value or a slot");
            check_operand(*variable.home, place);
        }
    }

    void check_operand(const Operand& operand, const Place& place) const {
        check_module_operand(module_, operand, place);
        if (const auto* id = get_if<ValueId>(&operand)) require(function_.values.contains(*id), place, "no such value");
        if (const auto* id = get_if<SlotId>(&operand)) require(function_.slots.contains(*id), place, "no such slot");
    }

    void check_block(BlockId block, const Place& place) const {
        require(exists_.contains(block) && exists_[block], place, "no such block");
    }

    void check(const ssa::Phi& phi, const Place& place) const {
        check_operand(phi.result, place);
        for (const auto& [from, value] : phi.inputs) {
            check_block(from, place);
            check_operand(value, place);
        }
    }

    void check(const Instruction& instruction, const Place& place) const {
        const Operation& operation = instruction.operation;
        if (instruction.result) check_operand(instruction.result, place);
        for_each_operand(operation, [&](const Operand& operand) { check_operand(operand, place); });
        if (const auto* load = get_if<Load>(&operation)) check_operand(Integer{load->address.offset}, place);
        if (const auto* store = get_if<Store>(&operation)) check_operand(Integer{store->address.offset}, place);
        if (const auto* call = get_if<Call>(&operation)) {
            require(module_.functions.contains(call->callee), place, "no such function");
        }
        if (const auto* call = get_if<CallImport>(&operation)) {
            require(call->callee.index < module_.imports.size(), place, "no such import");
        }
    }

    void check(const Terminator& terminator, const Place& place) const {
        for_each_operand(terminator, [&](const Operand& operand) { check_operand(operand, place); });
        for_each_successor(terminator, [&](BlockId target) {
            check_block(target, place);
            require(target != function_.entry(), place, "nothing may jump to the entry block");
        });
        if (const auto* branch = get_if<Branch>(&terminator)) {
            require(branch->if_true != branch->if_false, place, "a branch's two targets must differ");
            require(is_count(branch->counts.if_true) && is_count(branch->counts.if_false), place, rule_for_counts);
        }
    }

    const ModuleOf<BlockType>& module_;
    const FunctionOf<BlockType>& function_;
    FunctionId id_;
    IdVector<BlockId, bool> exists_;
};

template <class BlockType>
std::vector<std::string> describe_problems(const ModuleOf<BlockType>& module) {
    std::vector<std::string> descriptions;
    for (const auto& [place, message, value] : find_problems(module)) {
        std::string where;
        if (place.global) where = fmt::format("in global {}: ", module.globals[place.global].name);
        if (place.function) where = fmt::format("in function {}: ", module.functions[place.function].name);
        if (place.block) {
            const auto blocks = NameSpace().claim_all(module.functions[place.function].blocks);
            where += fmt::format("block {}, instruction {}: ", blocks[place.block], place.item + 1);
        }
        descriptions.push_back(where + message);
    }
    return descriptions;
}

}  // namespace

template <class BlockType>
std::vector<Problem> find_problems(const ModuleOf<BlockType>& module) {
    constexpr std::size_t most_problems = 20;
    std::vector<Problem> problems;
    const auto run_round = [&](const auto& check) {
        const bool sound_so_far = problems.empty();
        for (const FunctionId id : module.functions.ids()) {
            try {
                if (sound_so_far && problems.size() < most_problems) check(id);
            } catch (const Problem& problem) {
                problems.push_back(problem);
            }
        }
    };
    try {
        require(module.functions.contains(module.entry), {}, "the module has no entry function");
        check_declarations(module);
    } catch (const Problem& problem) {
        return {problem};
    }
    run_round([&](FunctionId id) { ReferenceChecker(module, id).run(); });
    run_round([&](FunctionId id) { check_types(module, id); });
    run_round([&](FunctionId id) { check_flow(module.functions[id], id); });

    for (auto& [place, message, value] : problems) {
        if (!value) continue;
        const LocalNames names(ModuleNames(module), module.functions[place.function]);
        message = fmt::format("'{}' {}", names.values[value], message);
    }
    return problems;
}

template std::vector<Problem> find_problems(const Module&);
template std::vector<Problem> find_problems(const ssa::Module&);

std::vector<std::string> verify(const Module& module) { return describe_problems(module); }

}  // namespace cminus::tac

std::vector<std::string> cminus::ssa::verify(const Module& module) { return tac::describe_problems(module); }

// Prints `tac` and `ssa`. What a reader can take for granted is left out: a value's type shows only if it is not the
// machine's integer, and a position only if there is one.
#include "ir/three_address/print.hpp"

#include <fmt/format.h>

#include <cmath>

#include "ir/tac/names.hpp"
#include "ir/three_address/spelling.hpp"
#include "ir/tree.hpp"
#include "support/text.hpp"

namespace cminus::tac {
namespace {

/// The shortest text that reads back as the same bits, and never looks like an integer or a name.
std::string real_literal(Real real, int bits) {
    const double value = runtime::to_real(real.bits, bits);
    if (std::isnan(value) && bits == 32) return fmt::format("0f{:08x}", static_cast<std::uint32_t>(real.bits));
    if (std::isnan(value)) return fmt::format("0d{:016x}", static_cast<std::uint64_t>(real.bits));
    if (std::isinf(value)) return value > 0 ? "+inf" : "-inf";
    const std::string text = bits == 32 ? fmt::format("{}", static_cast<float>(value)) : fmt::format("{}", value);
    return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string source_type_text(const SourceType& type) {
    std::string text(spell(type.scalar));
    for (const Word size : type.dimensions) text += size == 0 ? "[]" : fmt::format("[{}]", size);
    return text;
}

template <class Items, class Show>
std::string comma_separated(const Items& items, Show show) {
    std::string text;
    for (const auto& item : items) text += (text.empty() ? "" : ", ") + show(item);
    return text;
}

class Printer {
public:
    template <class BlockType>
    explicit Printer(const ModuleOf<BlockType>& module) : module_(module), names_(module) {}

    template <class BlockType>
    Listing whole(const ModuleOf<BlockType>& module) {
        listing_.add(fmt::format("{} {}", in_ssa_form<BlockType> ? "ssa" : "tac", format_version(module_)));
        print_declarations();
        for (const FunctionId id : module.functions.ids()) print_function(module.functions[id], names_.functions[id]);
        return std::move(listing_);
    }

    template <class BlockType>
    std::vector<Listing> blocks(const ModuleOf<BlockType>& module) {
        bare_ = true;
        std::vector<Listing> all;
        for (const auto& function : module.functions) {
            enter(function);
            for (const BlockId id : function.order) {
                print_block(locals_.blocks[id], function[id], phis_of(function[id]));
                all.push_back(std::exchange(listing_, {}));
            }
        }
        return all;
    }

private:
    void add(std::string text, Position position) {
        constexpr int position_column = 55;
        if (bare_) text = trim(text);
        if (!bare_ && position.line != 0) {
            text = fmt::format("{:{}} @{}:{}", text, position_column, position.line, position.column);
        }
        listing_.add(std::move(text), position.line);
    }

    void print_declarations() {
        if (!module_.source_name.empty()) listing_.add("source " + quoted_text(module_.source_name));
        const auto [extended, word_bits, real_bits] = module_.machine;
        if (extended) listing_.add(fmt::format("machine extended {}{}", word_bits, real_bits == 64 ? " f64" : ""));
        listing_.add("entry " + names_.functions[module_.entry] + (module_.result_is_status ? " status" : ""));
        for (const std::string& text : std::span(module_.strings).subspan(1)) {
            listing_.add("string " + quoted_text(text));
        }
        for (const runtime::Import& import : module_.imports) print_c_function("import", import);
        for (const runtime::Import& exported : module_.exports) print_c_function("export", exported);
        for (const GlobalId id : module_.globals.ids()) {
            const Global& global = module_.globals[id];
            std::string text = fmt::format("global {}[{}]: {}", names_.globals[id], global.words,  //
                                           source_type_text(global.type));
            if (!global.initial.empty())
                text += " = " + global.initial.to_string([&](const Operand& word) { return operand(word); });
            add(std::move(text), global.position);
        }
    }

    void print_c_function(std::string_view word, const runtime::Import& import) {
        const std::string parameters = comma_separated(import.parameters, [](runtime::Import::Parameter parameter) {
            return fmt::format("{}{}", spell(parameter.scalar), parameter.array ? "[]" : "");
        });
        std::string text = fmt::format("{} {}({})", word, import.name, parameters);
        if (import.result) text += fmt::format(": {}", spell(*import.result));
        if (import.library != runtime::Library::c) text += fmt::format(" from {}", spell(import.library));
        listing_.add(std::move(text));
    }

    template <class BlockType>
    void enter(const FunctionOf<BlockType>& function) {
        locals_ = LocalNames(names_, function);
        values_ = &function.values;
        integer_ = function.integer;
    }

    template <class BlockType>
    void print_function(const FunctionOf<BlockType>& function, const std::string& name) {
        enter(function);
        listing_.function = function.name;
        listing_.add("");
        const std::string parameters = comma_separated(function.parameters, [&](ValueId id) { return defined(id); });
        add(fmt::format("function {}({}){}{}{} {{", name, parameters, function.result ? ": " : "",
                        function.result ? spell(*function.result) : "",
                        function.calls ? fmt::format(" calls {}", *function.calls) : ""),
            function.position);
        for (const SlotId id : function.slots.ids()) {
            listing_.add(fmt::format("    slot {}[{}]", locals_.slots[id], function.slots[id].words));
        }
        for (const Variable& variable : function.variables) print_variable(variable);
        for (const BlockId id : function.order) print_block(locals_.blocks[id], function[id], phis_of(function[id]));
        listing_.add("}");
    }

    void print_variable(const Variable& variable) {
        listing_.add(fmt::format("    variable {}: {} lines {} to {}{}", NameSpace().claim(variable.name),
                                 source_type_text(variable.type), variable.first_line, variable.last_line,
                                 variable.home ? " in " + operand(*variable.home) : ""));
    }

    void print_block(const std::string& name, const Block& block, std::span<const ssa::Phi> phis) {
        listing_.add(name + ":");
        for (const ssa::Phi& phi : phis) {
            const std::string inputs = comma_separated(phi.inputs, [&](const ssa::Phi::Input& input) {
                return locals_.blocks[input.from] + ": " + operand(input.value);
            });
            add("    " + defined(phi.result) + " = phi " + inputs, phi.position);
        }
        for (const auto& [result, computed, position] : block.instructions) {
            add("    " + (result ? defined(result) + " = " : "") + operation(computed), position);
        }
        add("    " + terminator(block.terminator), position_of(block.terminator));
    }

    std::string defined(ValueId value) const {
        const Type type = (*values_)[value].type;
        return type == integer_ ? locals_.values[value] : fmt::format("{}: {}", locals_.values[value], spell(type));
    }

    std::string operand(const Operand& any) const { return operand_text(module_, names_, locals_, any); }

    std::string operands(const std::vector<Operand>& all) const {
        return comma_separated(all, [&](const Operand& each) { return operand(each); });
    }

    std::string address(const Address& at) const {
        std::string text = operand(at.base) + '[' + operand(at.index);
        if (at.offset > 0) text += " + " + std::to_string(at.offset);
        if (at.offset < 0) text += " - " + std::to_string(at.offset).substr(1);
        return text + ']';
    }

    std::string operation(const Operation& any) const {
        const std::string word = std::string(mnemonic(any)) + ' ';
        return match(
            any, [&](const Copy& node) { return operand(node.source); },
            [&](const Convert& node) { return word + operand(node.source); },
            [&](const OneOf<Binary, Compare> auto& node) { return word + operands({node.left, node.right}); },
            [&](const Load& node) { return word + address(node.address); },
            [&](const Store& node) { return word + address(node.address) + ", " + operand(node.value); },
            [&](const OneOf<CheckLower, Argument> auto& node) { return word + operand(node.index); },
            [&](const CheckUpper& node) { return word + operands({node.index, node.length}); },
            [&](const Call& node) { return word + call(names_.functions[node.callee], node.arguments); },
            [&](const CallImport& node) {
                return word + call(module_.imports[node.callee.index].name, node.arguments);
            },
            [&](const Read& node) { return word + std::string(spell(node.format)); },
            [&](const Write& node) { return fmt::format("{}{} {}", word, spell(node.format), operand(node.value)); },
            [&](const ArgumentCount&) { return call(std::string(mnemonic(any)), {}); });
    }

    std::string call(const std::string& callee, const std::vector<Operand>& arguments) const {
        return callee + '(' + operands(arguments) + ')';
    }

    std::string terminator(const Terminator& any) const {
        return match(
            any, [&](const Jump& jump) { return "jump " + locals_.blocks[jump.target]; },
            [&](const Branch& branch) {
                const bool hinted = branch.likelihood != Likelihood::unknown;
                const auto [yes, no] = branch.counts;
                const std::string counts = branch.counts.any() ? fmt::format(" counts {}, {}", yes, no) : "";
                return fmt::format("branch {} {} -> {}, {}{}{}{}", spell(branch.relation),
                                   operands({branch.left, branch.right}), locals_.blocks[branch.if_true],
                                   locals_.blocks[branch.if_false], hinted ? " " : "",
                                   hinted ? spell(branch.likelihood) : "", counts);
            },
            [&](const Return& leave) { return "return" + (leave.value ? ' ' + operand(*leave.value) : ""); },
            [](const Exit&) { return std::string("exit"); });
    }

    const Declarations& module_;
    const ModuleNames names_;
    Listing listing_;
    bool bare_ = false;  ///< Without indentation or positions.

    // Of the function being printed.
    LocalNames locals_;
    const IdVector<ValueId, Value>* values_ = nullptr;
    Type integer_ = Type::i32;
};

}  // namespace

std::string operand_text(const Declarations& module, const ModuleNames& names, const LocalNames& locals,
                         const Operand& operand) {
    return match(
        operand, [](Integer integer) { return std::to_string(integer.value); },
        [&](Real real) { return real_literal(real, module.machine.real_bits); },
        [&](ValueId id) { return locals.values[id]; }, [&](GlobalId id) { return names.globals[id]; },
        [&](SlotId id) { return locals.slots[id]; },
        [&](StringId id) { return quoted_text(module.strings[id.index]); });
}

Listing print(const Module& module) { return Printer(module).whole(module); }
std::vector<Listing> print_blocks(const Module& module) { return Printer(module).blocks(module); }

}  // namespace cminus::tac

namespace cminus::ssa {

Listing print(const Module& module) { return Printer(module).whole(module); }
std::vector<Listing> print_blocks(const Module& module) { return Printer(module).blocks(module); }

}  // namespace cminus::ssa

#include "ir/three_address/builder.hpp"

#include <fmt/format.h>

#include <limits>
#include "ir/ssa/traverse.hpp"
#include "ir/three_address/spelling.hpp"
#include "support/text.hpp"

namespace cminus::tac {
namespace {

[[noreturn]] void refuse_name(std::string_view name, std::string_view complaint) {
    throw Malformed{fmt::format("'{}' {}", printable(name), complaint)};
}

template <class Table, class Key>
void declare_name(Table& table, const std::string& name, Key key) {
    if (table.contains(name)) refuse_name(name, "is declared twice");
    table.emplace(name, key);
}

}  // namespace

Builder::Builder(std::string_view form, Word version) : ssa_(form == "ssa"), version_(version) {
    if (!ssa_ && form != "tac") refuse_name(form, "cannot be read back; only 'tac', 'ssa' and 'mir' can");
    if (version < 1) throw Malformed{"format versions start at 1"};
    if (version > newest_format_version) {
        throw Malformed{fmt::format("format version {} is newer than this compiler, which reads up to version {}",
                                    version, newest_format_version)};
    }
}

void Builder::set_machine(runtime::Machine machine) {
    if (current_) throw Malformed{"the machine must be named before the first function"};
    if (machine.real_bits != real_bits() && !module_.globals.empty())
        throw Malformed{"the width of floats must be named before the first global"};
    module_.machine = machine;
}

StringId Builder::intern(const std::string& text) {
    const auto [entry, added] = strings_.emplace(text, StringId(module_.strings.size()));
    if (added) module_.strings.push_back(text);
    return entry->second;
}

void Builder::add_import(runtime::Import import) {
    declare_name(imports_, import.name, ImportId(module_.imports.size()));
    module_.imports.push_back(std::move(import));
}

void Builder::add_initial(Global& global, Word offset, const Operand& word) {
    if (offset < global.initial.end()) throw Malformed{"the offsets of initial values must rise, from 0"};
    if (offset >= runtime::max_data_words) throw Malformed{"a global has more initial values than words"};
    global.initial.add(offset, word);
}

GlobalId Builder::add_global(Global global) {
    if (current_) throw Malformed{"globals must come before the first function"};
    declare_name(globals_, global.name, GlobalId(module_.globals.size()));
    return module_.globals.add(std::move(global));
}

void Builder::declare_function(const std::string& name) {
    if (!functions_.contains(name)) functions_.emplace(name, module_.functions.add({name}));
}

FunctionId Builder::function_named(std::string_view name) const {
    const auto found = functions_.find(name);
    if (found == functions_.end()) refuse_name(name, "is not a function of this module");
    return found->second;
}

ImportId Builder::import_named(std::string_view name) const {
    const auto found = imports_.find(name);
    if (found == imports_.end()) refuse_name(name, "is not imported");
    return found->second;
}

ssa::Function& Builder::function() {
    if (!current_) throw Malformed{"an initial value must be a constant"};
    return module_.functions[current_];
}

ssa::Function& Builder::begin_function(std::string_view name) {
    current_ = function_named(name);
    if (!function().order.empty()) refuse_name(name, "is defined twice");
    function().integer = integer_of(module_.machine);
    function().real = real_of(module_.machine);
    locals_.clear();
    blocks_.clear();
    typed_ = {};
    return function();
}

void Builder::add_slot(Slot slot) {
    if (globals_.contains(slot.name)) refuse_name(slot.name, "is already a global");
    declare_name(locals_, slot.name, SlotId(function().slots.size()));
    function().slots.add(std::move(slot));
}

ssa::Block& Builder::begin_block(const std::string& name) {
    const BlockId id = block_named(name);
    ssa::Block& block = function()[id];
    if (!block.name.empty() || name.empty()) refuse_name(name, "is already a label");
    block.name = name;
    function().order.push_back(id);
    return block;
}

void Builder::add_phi(ssa::Phi phi) {
    if (!ssa_) throw Malformed{"a phi belongs in 'ssa', and this is 'tac'"};
    ssa::Block& block = function()[function().order.back()];
    if (!block.instructions.empty()) throw Malformed{"a phi must come before its block's other instructions"};
    block.phis.push_back(std::move(phi));
}

BlockId Builder::block_named(const std::string& name) {
    const auto [entry, added] = blocks_.try_emplace(name);
    if (added) entry->second = function().blocks.add({});
    return entry->second;
}

Operand Builder::operand_named(const std::string& name) {
    if (const auto global = globals_.find(name); global != globals_.end()) return global->second;
    const auto [entry, added] = locals_.try_emplace(name);
    if (added) entry->second = function().add_value(name, function().integer);
    return entry->second;
}

ValueId Builder::define(const std::string& name, std::optional<Type> type) {
    const ValueId value = value_of(operand_named(name));
    if (!value) refuse_name(name, "is a global or a slot, which only 'store' can change");
    if (!type) return value;
    Type& known = function().values[value].type;
    if (typed_.contains(value) && known != *type) refuse_name(name, "has been given another type");
    typed_.insert(value);
    known = *type;
    return value;
}

/// `inf` is a name like any other in a function that defines it. Elsewhere it is infinity.
void Builder::resolve_infinity(ssa::Function& function) {
    const auto is_inf = [&](ValueId value) { return value && function.values[value].name == "inf"; };
    bool is_defined = std::ranges::any_of(function.parameters, is_inf);
    for (const BlockId block : function.order) {
        ssa::for_each_result(function[block], [&](ValueId result) { is_defined |= is_inf(result); });
    }
    if (is_defined) return;
    ssa::for_each_operand(function, [&](Operand& operand) {
        if (is_inf(value_of(operand)))
            operand = Real{runtime::from_real(std::numeric_limits<double>::infinity(), bits_of(function.real))};
    });
}

EitherModule Builder::finish(std::string_view entry) {
    for (ssa::Function& each : module_.functions) resolve_infinity(each);
    module_.entry = function_named(entry);
    if (const int needed = format_version(module_); needed > version_) {
        throw Malformed{
            fmt::format("this module needs format version {}, but says that it has version {}", needed, version_)};
    }
    if (ssa_) return std::move(module_);
    Module plain;
    for (ssa::Function& each : module_.functions) plain.functions.add(with_blocks<Block>(std::move(each)));
    static_cast<Declarations&>(plain) = std::move(static_cast<Declarations&>(module_));
    return plain;
}

}  // namespace cminus::tac

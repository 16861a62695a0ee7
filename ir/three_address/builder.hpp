// Puts a module together from named parts, for the readers of its text and of its JSON. `ssa` can hold all that `tac`
// can, so both are built as `ssa`, and `tac` is converted at the end.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>

#include "ir/three_address/parse.hpp"

namespace cminus::tac {

/// The reader catches this, and adds the place.
struct Malformed {
    std::string message;
};

/// Every function may throw `Malformed`.
class Builder {
public:
    Builder(std::string_view form, Word version);

    Declarations& declarations() { return module_; }
    int real_bits() const { return module_.machine.real_bits; }
    void set_machine(runtime::Machine machine);
    StringId intern(const std::string& text);
    void add_import(runtime::Import import);
    void add_export(runtime::Import exported) { module_.exports.push_back(std::move(exported)); }
    /// The offsets of a global's initial values must rise.
    static void add_initial(Global& global, Word offset, const Operand& word);
    GlobalId add_global(Global global);
    /// Functions are declared ahead of all their bodies, so that any may call any other.
    void declare_function(const std::string& name);

    FunctionId function_named(std::string_view name) const;
    ImportId import_named(std::string_view name) const;

    /// The functions below this one work on the function that it began.
    ssa::Function& begin_function(std::string_view name);
    void add_slot(Slot slot);
    ssa::Block& begin_block(const std::string& name);
    void add_phi(ssa::Phi phi);

    /// A block or a value comes into being when it is first named. The verifier finds those that are never defined.
    BlockId block_named(const std::string& name);
    Operand operand_named(const std::string& name);
    /// A value is an integer unless a definition says otherwise.
    ValueId define(const std::string& name, std::optional<Type> type);

    /// Not yet verified.
    EitherModule finish(std::string_view entry);

private:
    static void resolve_infinity(ssa::Function& function);
    template <class Key>
    using Table = std::map<std::string, Key, std::less<>>;

    ssa::Function& function();

    bool ssa_;
    Word version_;
    ssa::Module module_;
    Table<StringId> strings_{{"", StringId(0)}};
    Table<ImportId> imports_;
    Table<GlobalId> globals_;
    Table<FunctionId> functions_;

    FunctionId current_;
    Table<Operand> locals_;
    Table<BlockId> blocks_;
    std::unordered_set<ValueId> typed_;
};

}  // namespace cminus::tac

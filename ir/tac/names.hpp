// Gives everything in a module a name of its own. Names in the IR may repeat; here the first bearer keeps the name and
// the later ones are numbered (`low`, `low.1`). Globals, slots and values share one space, as they are all operands.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "ir/tac/tac.hpp"

namespace cminus::tac {

constexpr bool starts_name(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
constexpr bool continues_name(char c) { return starts_name(c) || (c >= '0' && c <= '9') || c == '.'; }
bool is_name(std::string_view text);

class NameSpace {
public:
    /// The names in `outer` are taken too.
    explicit NameSpace(const NameSpace* outer = nullptr) : outer_(outer) {}

    /// `wanted` if that is a name and is free, and otherwise the nearest thing.
    std::string claim(std::string wanted);

    template <class Key, class Item>
    IdVector<Key, std::string> claim_all(const IdVector<Key, Item>& items) {
        IdVector<Key, std::string> names;
        for (const Item& item : items) names.add(claim(item.name));
        return names;
    }

private:
    bool take(const std::string& name);

    const NameSpace* outer_;
    std::unordered_set<std::string> taken_;
    std::unordered_map<std::string, std::size_t> last_number_;
};

struct ModuleNames {
    template <class BlockType>
    explicit ModuleNames(const ModuleOf<BlockType>& module)
        : globals(operands.claim_all(module.globals)), functions(NameSpace().claim_all(module.functions)) {}

    NameSpace operands;
    IdVector<GlobalId, std::string> globals;
    IdVector<FunctionId, std::string> functions;
};

struct LocalNames {
    LocalNames() = default;
    template <class BlockType>
    LocalNames(const ModuleNames& module, const FunctionOf<BlockType>& function)
        : blocks(NameSpace().claim_all(function.blocks)) {
        NameSpace operands(&module.operands);
        slots = operands.claim_all(function.slots);
        values = operands.claim_all(function.values);
    }

    IdVector<BlockId, std::string> blocks;
    IdVector<SlotId, std::string> slots;
    IdVector<ValueId, std::string> values;
};

}  // namespace cminus::tac

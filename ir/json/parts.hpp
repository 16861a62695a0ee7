// What the JSON writers share. The library's header is slow to compile, so only this folder includes it.
#pragma once

#include <nlohmann/json.hpp>

#include "ir/any.hpp"

namespace cminus::json {

/// Keeps its keys in the order in which they were written.
using Json = nlohmann::ordered_json;

template <class Items, class Convert>
Json array_of(const Items& items, Convert convert) {
    Json array = Json::array();
    for (const auto& item : items) array.push_back(convert(item));
    return array;
}

/// A program's string may be in any encoding, so each byte becomes the code point of its value.
std::string from_bytes(std::string_view bytes);

/// Adds `position`, if there is one.
Json located(Json object, Position position);

Json import_json(const runtime::Import& import);
Json source_type_json(const tac::SourceType& type);

void add_machine(Json& document, runtime::Machine machine, const std::vector<std::string>& strings,
                 const std::vector<runtime::Import>& imports);

/// Leaves out every function but the named one, unless the name is empty.
template <class BlockType>
void add_module(Json& document, const tac::ModuleOf<BlockType>& module, std::string_view function);

}  // namespace cminus::json

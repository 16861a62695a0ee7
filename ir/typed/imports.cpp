#include "ir/typed/imports.hpp"

#include <algorithm>
#include <vector>

namespace cminus::typed {
namespace {

void require_set(const Memory& memory, Word address, Word count, const runtime::Import& reader) {
    for (Word i = 0; i < count; ++i) {
        if (!memory.is_unset(address + i)) continue;
        throw runtime::Fault{runtime::FaultKind::memory, reader.name + " reads an element whose memory was never set"};
    }
}

void mark_as_set(Memory& memory, Word address, Word count) {
    for (Word i = 0; i < count; ++i) memory.store(address + i, memory.load(address + i));
}

}  // namespace

Word call_import(Surroundings around, ImportId callee, std::span<const Word> arguments, std::span<const TypeId> types) {
    const auto& [module, host, memory] = around;
    const runtime::Import& import = module.imports[callee.index];
    const bool is_library = import.library == runtime::Library::sysy;
    const bool tells_sizes =
        !is_library || module.bounds == Bounds::both || module.passes_lengths || memory.tracks_unset();

    std::vector<Word> words;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (!is_array(types[i])) {
            words.push_back(arguments[i]);
            continue;
        }
        const ArrayReference array = ArrayReference::unpack(arguments[i]);
        const Word size = array.length * module.types.words(module.types.element(types[i]));
        words.insert(words.end(), {array.address, tells_sizes ? size : runtime::unknown_size});
    }
    if (!is_library || !memory.tracks_unset() || types.empty() || !is_array(types.back()))
        return host.call(callee.index, words, memory.words());

    // An array function that has a result fills that many words. The others read as many as their first argument says.
    const Word address = ArrayReference::unpack(arguments.back()).address;
    const Word size = words.back();
    if (!import.result) require_set(memory, address, std::min(arguments.front(), size), import);
    const Word result = host.call(callee.index, words, memory.words());
    if (import.result) mark_as_set(memory, address, result);
    return result;
}

}  // namespace cminus::typed

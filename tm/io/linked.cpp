// Calls through libffi. Here the program's declaration is believed, as a C header's would be: an integer is an
// `int64_t`, a string a `const char*`, and an array a pointer to such elements.
#include "support/options.hpp"
#include "tm/io/c_function.hpp"

#ifdef CMINUS_HAS_FFI

#include <dlfcn.h>
#include <ffi.h>
#include <fmt/format.h>

#include <cstring>
#include <filesystem>
#include <map>
#include <memory>

#include "support/files.hpp"

namespace cminus::tm {
namespace {

/// A library stays open, since it may have left threads or exit handlers behind.
void* open_library(const std::string& name) {
    std::error_code ignored;
    const bool is_here = name.find('/') == std::string::npos && std::filesystem::exists(name, ignored);
    void* library = name.empty() ? nullptr : dlopen((is_here ? "./" + name : name).c_str(), RTLD_NOW);
    if (!library) throw FileError(fmt::format("cannot link '{}': {}", name, name.empty() ? "no name" : dlerror()));
    return library;
}

/// `dlsym` also searches what the library depends on, which would make every `--link` hand out libc's `system`.
void* own_symbol(void* library, const std::string& name) {
    void* symbol = dlsym(library, name.c_str());
    Dl_info place{};
    if (!symbol || !dladdr(symbol, &place)) return nullptr;
    return dlopen(place.dli_fname, RTLD_NOW | RTLD_NOLOAD) == library ? symbol : nullptr;
}

ffi_type* c_type(Scalar scalar) {
    switch (scalar) {
        case Scalar::integer: return &ffi_type_sint64;
        case Scalar::boolean: return &ffi_type_uint8;
        case Scalar::character: return &ffi_type_schar;
        case Scalar::real: return &ffi_type_float;
        case Scalar::string: break;
    }
    return &ffi_type_pointer;
}

/// Every member starts at the first byte, so an array element is copied as the first `c_type(...)->size` bytes.
union CValue {
    std::int64_t integer;
    unsigned char byte;
    float real;
    const void* pointer;
};

CValue to_c(Scalar scalar, Word word, const World& world) {
    switch (scalar) {
        case Scalar::integer: return {.integer = word};
        case Scalar::boolean: return {.byte = word != 0};
        case Scalar::character: return {.byte = static_cast<unsigned char>(word)};
        case Scalar::real: return {.real = to_float(word)};
        case Scalar::string: break;
    }
    return {.pointer = world.strings.at(word).c_str()};
}

Word from_c(Scalar scalar, CValue value, World& world) {
    switch (scalar) {
        case Scalar::integer: return value.integer;
        case Scalar::boolean: return value.byte != 0;
        case Scalar::character: return value.byte;
        case Scalar::real: return from_float(value.real);
        case Scalar::string: break;
    }
    return world.strings.adopt(static_cast<const char*>(value.pointer));
}

/// An array in C's layout, with a zero element after its end, which makes a string of an array of characters.
class CArray {
public:
    CArray(const CArgument& argument, const World& world)
        : argument_(argument),
          width_(c_type(argument.type.scalar)->size),
          bytes_((argument.words.size() + 1) * width_) {
        for (std::size_t i = 0; i < argument_.words.size(); ++i) {
            const CValue value = to_c(argument_.type.scalar, argument_.words[i], world);
            std::memcpy(&bytes_[i * width_], &value, width_);
        }
        original_ = bytes_;
    }

    const void* data() const { return bytes_.data(); }

    /// Only what C changed: the words may be shared with another argument, or be more than the array.
    void copy_back(World& world) const {
        for (std::size_t i = 0; i < argument_.words.size(); ++i) {
            if (std::memcmp(&bytes_[i * width_], &original_[i * width_], width_) == 0) continue;
            CValue value{};
            std::memcpy(&value, &bytes_[i * width_], width_);
            argument_.words[i] = from_c(argument_.type.scalar, value, world);
        }
    }

private:
    CArgument argument_;
    std::size_t width_;
    std::vector<std::byte> bytes_, original_;
};

class LinkedFunction {
public:
    LinkedFunction(const Import& import, void* address) : result_(import.result), address_(address) {
        for (const auto& parameter : import.parameters) {
            types_.push_back(parameter.array ? &ffi_type_pointer : c_type(parameter.scalar));
        }
        if (ffi_prep_cif(&interface_, FFI_DEFAULT_ABI, static_cast<unsigned>(types_.size()),
                         result_ ? c_type(*result_) : &ffi_type_void, types_.data()) != FFI_OK) {
            throw InputError(fmt::format("libffi cannot call '{}' as it is declared", import.name));
        }
    }

    Word call(World& world, std::span<const CArgument> arguments) {
        std::map<const Word*, CArray> copies;
        std::vector<CValue> values(arguments.size());
        std::vector<void*> pointers;
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            const CArgument& argument = arguments[i];
            if (!argument.type.array) {
                values[i] = to_c(argument.type.scalar, argument.value, world);
            } else if (argument.type.scalar == Scalar::integer) {
                values[i].pointer = argument.words.data();
            } else {
                values[i].pointer = copies.try_emplace(argument.words.data(), argument, world).first->second.data();
            }
            pointers.push_back(&values[i]);
        }
        CValue result{};
        ffi_call(&interface_, FFI_FN(address_), &result, pointers.data());
        for (const auto& [start, copy] : copies) copy.copy_back(world);
        return result_ ? from_c(*result_, result, world) : 0;
    }

private:
    std::optional<Scalar> result_;
    void* address_;
    std::vector<ffi_type*> types_;
    ffi_cif interface_{};
};

}  // namespace

CFunction find_linked(const Import& import, const std::vector<std::string>& libraries) {
    for (const std::string& library : libraries) {
        if (void* address = own_symbol(open_library(library), import.name)) {
            return std::bind_front(&LinkedFunction::call, std::make_shared<LinkedFunction>(import, address));
        }
    }
    return {};
}

}  // namespace cminus::tm

#else

namespace cminus::tm {

CFunction find_linked(const Import&, const std::vector<std::string>& libraries) {
    if (!libraries.empty()) throw UsageError("--link needs libffi, and this build was made without it");
    return {};
}

}  // namespace cminus::tm

#endif

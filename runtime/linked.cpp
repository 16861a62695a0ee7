// Calls through libffi. Here the program's declaration is believed, as a C header's would be: an integer is an
// `int64_t`, a string a `const char*`, and an array a pointer to such elements.
#include "runtime/c_function.hpp"
#include "support/options.hpp"

#ifdef CMINUS_HAS_FFI

#include <dlfcn.h>
#include <ffi.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <map>
#include <memory>

#include "runtime/variadic.hpp"
#include "support/files.hpp"
#include "support/platform.hpp"

namespace cminus::runtime {
namespace {

/// A library stays open, since it may have left threads or exit handlers behind.
void* open_library(const std::string& name) {
    std::error_code ignored;
    const bool is_here = name.find('/') == std::string::npos && std::filesystem::exists(name, ignored);
    void* library = name.empty() ? nullptr : dlopen((is_here ? "./" + name : name).c_str(), RTLD_NOW);
    if (!library) throw FileError(fmt::format("cannot link '{}': {}", name, name.empty() ? "no name" : dlerror()));
    return library;
}

/// The path of the library that a symbol lies in, or nothing.
std::string home_of(const void* symbol) {
    Dl_info place{};
    return symbol && dladdr(symbol, &place) != 0 && place.dli_fname ? place.dli_fname : "";
}

std::string home_of_c_library(void* library) { return home_of(dlsym(library, "fopen")); }

bool is_at(void* library, const std::string& home) {
    return !home.empty() && dlopen(home.c_str(), RTLD_NOW | RTLD_NOLOAD) == library;
}

/// `dlsym` also searches what the library depends on, which would make every `--link` hand out libc's `system`.
void* own_symbol(void* library, const std::string& name) {
    void* symbol = dlsym(library, name.c_str());
    const std::string home = home_of(symbol);
    // The C library hands a few functions, such as `gettimeofday`, to code of the kernel's, which has no path.
    const bool is_the_kernels = !home.empty() && home.find('/') == std::string::npos;
    return is_at(library, is_the_kernels ? home_of_c_library(library) : home) ? symbol : nullptr;
}

ffi_type* c_type(Scalar scalar, int real_bits) {
    switch (scalar) {
        case Scalar::integer: return &ffi_type_sint64;
        case Scalar::boolean: return &ffi_type_uint8;
        case Scalar::character: return CHAR_MIN < 0 ? &ffi_type_schar : &ffi_type_uchar;
        case Scalar::real: return real_bits == 32 ? &ffi_type_float : &ffi_type_double;
        case Scalar::string: break;
    }
    return &ffi_type_pointer;
}

/// After the `...`, C widens what is narrow.
ffi_type* promoted_c_type(Scalar scalar) {
    return scalar == Scalar::boolean || scalar == Scalar::character ? &ffi_type_sint : c_type(scalar, 64);
}

/// Every member starts at the first byte, so an array element is copied as the first `c_type(...)->size` bytes.
union CValue {
    std::int64_t integer;
    unsigned char byte;
    int small;
    float real;
    double wide;
    const void* pointer;
};

CValue to_c(Scalar scalar, Word word, int real_bits, const World& world) {
    switch (scalar) {
        case Scalar::integer: return {.integer = word};
        case Scalar::boolean: return {.byte = word != 0};
        case Scalar::character: return {.byte = static_cast<unsigned char>(word)};
        case Scalar::real: return real_bits == 32 ? CValue{.real = to_float(word)} : CValue{.wide = to_real(word, 64)};
        case Scalar::string: break;
    }
    return {.pointer = world.strings.at(word).c_str()};
}

CValue to_promoted_c(Scalar scalar, Word word, int real_bits, const World& world) {
    if (scalar == Scalar::real) return {.wide = to_real(word, real_bits)};
    if (scalar == Scalar::boolean) return {.small = word != 0};
    if (scalar == Scalar::character) return {.small = static_cast<char>(word)};
    return to_c(scalar, word, real_bits, world);
}

Word from_c(Scalar scalar, CValue value, int real_bits, World& world) {
    switch (scalar) {
        case Scalar::integer: return value.integer;
        case Scalar::boolean: return value.byte != 0;
        case Scalar::character: return value.byte;
        case Scalar::real: return real_bits == 32 ? from_float(value.real) : from_real(value.wide, 64);
        case Scalar::string: break;
    }
    return world.strings.adopt(static_cast<const char*>(value.pointer));
}

/// An array in C's layout, with a zero element after its end, which makes a string of an array of characters.
class CArray {
public:
    CArray(const CArgument& argument, int real_bits, const World& world)
        : scalar_(argument.type.scalar),
          words_(argument.words.wide_words()),
          real_bits_(real_bits),
          width_(c_type(scalar_, real_bits)->size),
          bytes_((words_.size() + 1) * width_) {
        for (std::size_t i = 0; i < words_.size(); ++i) {
            const CValue value = to_c(scalar_, words_[i], real_bits_, world);
            std::memcpy(&bytes_[i * width_], &value, width_);
        }
        original_ = bytes_;
    }

    const void* data() const { return bytes_.data(); }

    /// Only what C changed: the words may be shared with another argument, or be more than the array.
    void copy_back(World& world) const {
        for (std::size_t i = 0; i < words_.size(); ++i) {
            if (std::memcmp(&bytes_[i * width_], &original_[i * width_], width_) == 0) continue;
            CValue value{};
            std::memcpy(&value, &bytes_[i * width_], width_);
            words_[i] = from_c(scalar_, value, real_bits_, world);
        }
    }

private:
    Scalar scalar_;
    std::span<Word> words_;
    int real_bits_;
    std::size_t width_;
    std::vector<std::byte> bytes_, original_;
};

class LinkedFunction {
public:
    LinkedFunction(const Import& import, int real_bits, void* address)
        : result_(import.result),
          real_bits_(real_bits),
          address_(address),
          fixed_(parameters_before_dots(import).value_or(import.parameters.size())) {
        for (const auto& parameter : import.parameters) {
            ffi_type* scalar =
                types_.size() < fixed_ ? c_type(parameter.scalar, real_bits) : promoted_c_type(parameter.scalar);
            types_.push_back(parameter.array ? &ffi_type_pointer : scalar);
        }
        ffi_type* result = result_ ? c_type(*result_, real_bits) : &ffi_type_void;
        const auto fixed = static_cast<unsigned>(fixed_), all = static_cast<unsigned>(types_.size());
        const ffi_status status =
            fixed == all ? ffi_prep_cif(&interface_, FFI_DEFAULT_ABI, all, result, types_.data())
                         : ffi_prep_cif_var(&interface_, FFI_DEFAULT_ABI, fixed, all, result, types_.data());
        if (status != FFI_OK) {
            throw InputError(fmt::format("libffi cannot call '{}' as it is declared", import.name));
        }
    }

    Word call(World& world, std::span<const CArgument> arguments) {
        std::map<const Word*, CArray> copies;
        std::vector<CValue> values(arguments.size());
        std::vector<void*> pointers;
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            const CArgument& argument = arguments[i];
            Word* const first = argument.words.wide_words().data();
            if (!argument.type.array) {
                values[i] =
                    (i < fixed_ ? to_c : to_promoted_c)(argument.type.scalar, argument.value, real_bits_, world);
            } else if (argument.type.scalar == Scalar::integer) {
                values[i].pointer = first;
            } else {
                values[i].pointer = copies.try_emplace(first, argument, real_bits_, world).first->second.data();
            }
            pointers.push_back(&values[i]);
        }
        CValue result{};
        ffi_call(&interface_, FFI_FN(address_), &result, pointers.data());
        if (std::ferror(stdout)) throw FileError("cannot write standard output");
        for (const auto& [start, copy] : copies) copy.copy_back(world);
        return result_ ? from_c(*result_, result, real_bits_, world) : 0;
    }

private:
    std::optional<Scalar> result_;
    int real_bits_;
    void* address_;
    std::size_t fixed_;
    std::vector<ffi_type*> types_;
    ffi_cif interface_{};
};

}  // namespace

CFunction find_linked(const Import& import, int real_bits, const std::vector<std::string>& libraries) {
    for (const std::string& library : libraries) {
        void* address = own_symbol(open_library(library), import.name);
        if (!address) continue;
        if (!platform::may_be_code(address)) {
            throw InputError(
                fmt::format("the program calls '{}', but in '{}' that is data and no function", import.name, library));
        }
        return std::bind_front(&LinkedFunction::call, std::make_shared<LinkedFunction>(import, real_bits, address));
    }
    return {};
}

std::vector<std::string> link_warnings(const std::vector<Import>& imports, const std::vector<std::string>& libraries) {
    std::vector<std::string> warnings;
    for (const std::string& name : libraries) {
        try {
            void* library = open_library(name);
            if (is_at(library, home_of_c_library(library))) continue;  // Ours do what its functions do.
            for (const Import& import : imports) {
                if (import.library != Library::c || !find_harmless(import) || !own_symbol(library, import.name))
                    continue;
                warnings.push_back(
                    fmt::format("the program gets the built-in '{}', and not the one in '{}'", import.name, name));
            }
        } catch (const FileError& error) {
            warnings.emplace_back(error.what());
        }
    }
    return warnings;
}

}  // namespace cminus::runtime

#else

namespace cminus::runtime {

CFunction find_linked(const Import&, int, const std::vector<std::string>& libraries) {
    if (!libraries.empty()) throw UsageError("--link needs libffi, and this build was made without it");
    return {};
}

std::vector<std::string> link_warnings(const std::vector<Import>&, const std::vector<std::string>& libraries) {
    if (libraries.empty()) return {};
    return {"--link is ignored, as this build was made without libffi"};
}

}  // namespace cminus::runtime

#endif

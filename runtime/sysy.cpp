#include "runtime/sysy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

#include "runtime/c_function.hpp"
#include "runtime/scan.hpp"

namespace cminus::runtime {
namespace {

using Arguments = std::span<const CArgument>;

// One item at a time

Word get_int(World& world) { return scan_integer(world.input); }
Word get_float(World& world) { return from_float(scan_float(world.input)); }

void put_int(World& world, Word value) {
    const fmt::format_int digits(value);
    world.write({digits.data(), digits.size()});
}

void put_character(World& world, Word value) {
    const char byte = static_cast<char>(value);
    world.write({&byte, 1});
}

void put_float(World& world, Word word) {
    const double value = to_float(word);
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%a", value);
    world.write(std::isnan(value) ? "nan" : text.data());
}

void start_timer(World& world, Word line) { world.timers.start(line); }
void stop_timer(World& world, Word line) { world.timers.stop(line); }

// The shapes of the library's functions

template <Word (*Get)(World&)>
Word get_item(World& world, Arguments /*arguments*/) {
    return Get(world);
}

template <void (*Put)(World&, Word)>
Word put_item(World& world, Arguments arguments) {
    Put(world, arguments[0].value);
    return 0;
}

void check_room(DataView array, Word count) {
    if (count <= array.size()) return;
    throw Fault{FaultKind::memory, fmt::format("{} items are more than the array's memory holds", count)};
}

template <Word (*Get)(World&)>
Word get_array(World& world, Arguments arguments) {
    const DataView array = arguments[0].words;
    const Word count = get_int(world);
    check_room(array, count);
    for (Word index = 0; index < count; ++index) array.store(index, Get(world));
    return count;
}

template <void (*Put)(World&, Word)>
Word put_array(World& world, Arguments arguments) {
    const Word count = arguments[0].value;
    const DataView array = arguments[1].words;
    check_room(array, count);
    put_int(world, count);
    world.write(":");
    for (Word index = 0; index < count; ++index) {
        world.write(" ");
        Put(world, array.load(index));
    }
    world.write("\n");
    return 0;
}

struct LibraryFunction {
    std::string_view name;
    std::optional<Scalar> result;
    std::vector<Import::Parameter> parameters;
    Word (*call)(World&, Arguments);
};

const LibraryFunction* find_function(std::string_view name) {
    constexpr Import::Parameter integer{Scalar::integer}, real{Scalar::real};
    constexpr Import::Parameter integers{Scalar::integer, true}, reals{Scalar::real, true};
    static const std::vector<LibraryFunction> library{
        {"getint", Scalar::integer, {}, get_item<get_int>},
        {"getch", Scalar::integer, {}, [](World& world, Arguments) -> Word { return world.input.get_raw(); }},
        {"getfloat", Scalar::real, {}, get_item<get_float>},
        {"getarray", Scalar::integer, {integers}, get_array<get_int>},
        {"getfarray", Scalar::integer, {reals}, get_array<get_float>},
        {"putint", {}, {integer}, put_item<put_int>},
        {"putch", {}, {integer}, put_item<put_character>},
        {"putfloat", {}, {real}, put_item<put_float>},
        {"putarray", {}, {integer, integers}, put_array<put_int>},
        {"putfarray", {}, {integer, reals}, put_array<put_float>},
        {"_sysy_starttime", {}, {integer}, put_item<start_timer>},
        {"_sysy_stoptime", {}, {integer}, put_item<stop_timer>},
    };
    const auto found = std::ranges::find(library, name, &LibraryFunction::name);
    return found == library.end() ? nullptr : &*found;
}

}  // namespace

std::optional<Import> sysy_import(std::string_view name) {
    const LibraryFunction* function = find_function(name);
    if (!function) return std::nullopt;
    return Import{std::string(name), function->result, function->parameters, Library::sysy};
}

CFunction find_in_sysy_library(const Import& import) {
    if (sysy_import(import.name) != import) return {};
    return find_function(import.name)->call;
}

}  // namespace cminus::runtime

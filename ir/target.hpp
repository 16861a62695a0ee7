// All that the shared parts of the compiler know of a machine. A target is one of these objects and a few passes of its
// own, in passes/targets/. The optimiser asks it for costs, and passes/codegen/ for registers and conventions.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include "runtime/interface.hpp"

namespace cminus {

namespace native {
class Isa;
}

/// One bit for each real register.
using RegisterSet = std::uint64_t;
constexpr int no_register = -1;
constexpr RegisterSet only(int number) { return RegisterSet{1} << number; }
constexpr RegisterSet from_to(int first, int past_last) { return only(past_last) - only(first); }
constexpr bool contains(RegisterSet set, int number) { return (set & only(number)) != 0; }

/// A machine that keeps floats in its ordinary registers uses only the first class.
enum class RegisterClass : std::uint8_t { integer, real };
inline constexpr std::array register_classes{RegisterClass::integer, RegisterClass::real};

template <class Item>
struct ByClass {
    Item integer{}, real{};

    constexpr Item& operator[](RegisterClass which) { return which == RegisterClass::integer ? integer : real; }
    constexpr const Item& operator[](RegisterClass which) const {
        return which == RegisterClass::integer ? integer : real;
    }
};

/// How functions call each other. A target may have several, and its layout pass picks one.
struct Convention {
    ByClass<std::span<const int>> arguments;  ///< The layout pass makes any further ones travel in memory.
    ByClass<int> result;
    int link;                      ///< Where a function finds its return address, if that is a value like any other.
    RegisterSet callee_saved = 0;  ///< A function that uses one of these must put it back, as it places its frame.
    int stack_pointer;
    bool slots_go_down;  ///< From the frame's start, as in the book. Otherwise they lie above the stack pointer.
    /// Whether each call pushes a frame and pops it. If not, the stack moves only where it must, a function that is not
    /// recursive may have its frame at a fixed address, and a call in tail position may be a jump.
    bool frame_for_every_call;
};

/// The instructions that an operation of `tac` takes, beyond the one that every operation does.
struct Costs {
    int constant_operand;  ///< Of anything but an addition.
    int remainder;
    int comparison_as_value;
    int branch_on_two_values;  ///< And not on one value against zero.
    int address_not_fixed;     ///< A load or a store of anything but a global.
    int lower_check, upper_check;
    int call;  ///< Without its arguments.
};

struct Target {
    std::string_view name;
    const native::Isa* isa = nullptr;  ///< Of a real machine: what passes/targets/native/ asks of it.

    int register_count;
    std::span<const std::string_view> register_names;  ///< Empty if they are only numbered.
    ByClass<RegisterSet> registers;                    ///< Those that may hold values.
    int fewest_registers;                              ///< The most that one instruction needs at once.

    /// How far apart the addresses of neighbouring words are: 1 where memory is addressed by word, and the size of a
    /// word where it is addressed by byte. A pointer takes one word.
    int address_units_per_word;

    /// Whether a caller chooses its return address freely, so that a call and a jump after it are one.
    bool returns_anywhere;

    std::array<std::string_view, 6> branch_names;  ///< In the order of `tac::Relation`.
    Costs costs;
    /// Whether a remainder is best left whole, on this model of the machine. The divisor is given if it is constant.
    bool (*has_remainder)(const runtime::Machine&, std::optional<Word> divisor);

    /// Whether an address is a word, and wraps as one. If not, a pointer must never be far outside its object.
    constexpr bool addresses_wrap() const { return address_units_per_word == 1; }

    /// Whether an address may hold this constant part of a subscript. A larger one may rely on the sum wrapping.
    constexpr bool is_safe_offset(Word offset) const {
        constexpr Word largest = Word{1} << 27;
        return addresses_wrap() || (offset >= -largest && offset < largest);
    }

    constexpr RegisterSet all_registers() const { return registers.integer | registers.real; }
};

}  // namespace cminus

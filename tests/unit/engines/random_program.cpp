#include "tests/unit/engines/random_program.hpp"

#include <cmath>
#include <random>
#include <span>

#include "tm/engines/threaded/slot.hpp"

namespace cminus::tm {
namespace {

class ProgramMaker {
public:
    ProgramMaker(std::uint64_t seed, int length) : random_(seed), length_(length) {
        program_.machine =
            pick<Machine>({{false, 32}, {false, 32}, {true, 32}, {true, 64}, {true, 64}, {true, 64, 64}});
        program_.strings.emplace_back("text");
        program_.imports = {{"abs", Scalar::integer, {{}}}, {"puts", std::nullopt, {{Scalar::string}}}};
        // Few registers make instructions depend on each other, as fused handlers and known facts need.
        registers_ = static_cast<int>(between(2, pc_register));
        first_register_ = static_cast<int>(between(0, pc_register - 1));
        wildness_ = pick({2, 10, 40});
        ends_ = chance(35);
    }

    Program make() {
        fill_memory();
        while (std::ssize(program_.code) < length_) add_something();
        if (!ends_ && chance(70)) emit(Opcode::LDC, pc_register, between(0, length_ - 1), 0);
        program_.annotations.resize(program_.code.size());
        return program_;
    }

private:
    Word between(Word low, Word high) { return low + static_cast<Word>(random_() % (high - low + 1)); }
    bool chance(int percent) { return between(0, 99) < percent; }

    template <class Item>
    Item pick(std::initializer_list<Item> items) {
        return items.begin()[between(0, std::ssize(items) - 1)];
    }

    int plain_register() { return static_cast<int>((first_register_ + between(0, registers_ - 1)) % pc_register); }
    int any_register() { return chance(wildness_) ? static_cast<int>(between(0, pc_register)) : plain_register(); }
    Word here() const { return std::ssize(program_.code); }

    Word extreme() {
        const int real_bits = program_.machine.real_bits;
        const Word base = pick<Word>({0, INT32_MAX, INT32_MIN, INT64_MAX, max_data_words, -max_data_words,
                                      random_data_words, Word{1} << between(0, 62), static_cast<Word>(random_()),
                                      between(2, 2000), from_real(1.5, real_bits), from_real(-3e9, real_bits),
                                      from_real(1e19, real_bits), from_real(HUGE_VAL, real_bits)});
        return add(base, between(-1, 1), program_.machine.word_bits);
    }

    Word constant() { return chance(wildness_) ? extreme() : between(-3, 20); }

    void emit(Opcode opcode, int r, Word d_or_s, int s_or_t) {
        const auto byte = [](auto number) { return static_cast<std::uint8_t>(number); };
        program_.code.push_back(info(opcode).form == Form::address
                                    ? Instruction{opcode, byte(r), byte(s_or_t), 0, d_or_s}
                                    : Instruction{opcode, byte(r), byte(d_or_s), byte(s_or_t), 0});
    }

    void jump_to_somewhere(Opcode opcode, int r) {
        emit(opcode, r, ends_ ? between(0, 5) : between(0, length_ - 1) - here() - 1, pc_register);
    }

    void fill_memory() {
        Data& data = program_.data.emplace_back(Data{1, {}});
        for (Word count = between(0, random_data_words - 1); count > 0; --count) data.words.push_back(constant());
    }
    Opcode condition() {
        return static_cast<Opcode>(between(static_cast<int>(Opcode::JLT), static_cast<int>(Opcode::JNE)));
    }

    void anything() {
        const Word last = program_.machine.extended ? std::ssize(opcodes) - 1 : static_cast<Word>(Opcode::JNE);
        const auto opcode = static_cast<Opcode>(between(0, last));
        const Word second = info(opcode).form == Form::address ? constant() : any_register();
        emit(opcode, any_register(), second, any_register());
    }

    void division_by_constant() {
        const int divisor = plain_register();
        if (chance(50)) emit(Opcode::LDC, plain_register(), extreme(), 0);
        emit(Opcode::LDC, divisor, chance(50) ? extreme() : between(1, 17), 0);
        emit(program_.machine.extended && chance(50) ? Opcode::MOD : Opcode::DIV, plain_register(), plain_register(),
             divisor);
    }

    void memory_run() {
        const int base = chance(15) ? pc_register : plain_register();
        if (base != pc_register && chance(50)) emit(Opcode::LDC, base, between(-2, random_data_words - 8), 0);
        for (Word count = between(1, 3); count > 0; --count) {
            emit(pick({Opcode::LD, Opcode::ST}), any_register(), chance(80) ? between(0, 8) : constant(), base);
        }
    }

    /// One instruction of the kinds that may lie between a short branch and the place where its ways meet.
    void cheap_step(int base) {
        switch (between(0, 4)) {
            case 0: return emit(pick({Opcode::LD, Opcode::ST}), plain_register(), between(0, 8), base);
            case 1: return emit(condition(), plain_register(), between(0, 3), pc_register);
            case 2: return emit(pick({Opcode::LDA, Opcode::LDC}), plain_register(), constant(), plain_register());
            default:
                return emit(pick({Opcode::ADD, Opcode::SUB, Opcode::MUL}), plain_register(), plain_register(),
                            plain_register());
        }
    }

    /// An `if`, perhaps with an `else`, on a loaded word, which the JIT may turn into conditional moves.
    void diamond() {
        const int tested = plain_register(), base = plain_register();
        const Word first = between(0, 3), second = between(0, 2);
        if (chance(60)) emit(Opcode::LD, base, between(0, 8) - here() - 1, pc_register);
        emit(Opcode::LD, tested, between(0, 3), base);
        emit(Opcode::LDA, tested, between(-12, 1), tested);
        emit(condition(), tested, first + (second > 0), pc_register);
        for (Word count = 0; count < first; ++count) cheap_step(base);
        if (second > 0) emit(Opcode::LDA, pc_register, second, pc_register);
        for (Word count = 0; count < second; ++count) cheap_step(base);
    }

    /// A jump into a row of jumps. The index may miss them.
    void jump_table() {
        const int index = plain_register();
        const Word rows = between(1, 4), first = between(0, 3);
        if (chance(50)) emit(Opcode::LDC, index, first + between(0, rows), 0);
        emit(Opcode::LDA, pc_register, here() + 1 - first, index);
        for (Word row = 0; row < rows; ++row) jump_to_somewhere(Opcode::LDA, pc_register);
    }

    /// One of the runs that the threaded engine has a single handler for, so that a new one is tested unasked.
    void fused_run() {
        const std::span<const threaded::Family> families =
            program_.machine.word_bits == 32 ? threaded::handlers32().families : threaded::handlers64().families;
        const threaded::Pattern& pattern = families[between(0, std::ssize(families) - 1)].pattern;
        std::array<int, threaded::end_of_letters> registers{0, 1, 2, 3, 4, 5, 6, 7};
        for (int letter = threaded::a; letter < threaded::end_of_letters; ++letter) {
            registers[letter] = letter >= threaded::x && chance(30) ? no_base : plain_register();
        }
        for (const threaded::Shape shape : std::span(pattern.shapes).first(pattern.length)) {
            emit_action(shape.action, registers[shape.r], registers[shape.s], registers[shape.t]);
        }
    }

    void emit_action(Action action, int r, int s, int t) {
        const Word near = between(0, 8) - (s == no_base ? here() + 1 : 0);
        switch (action) {
            case Action::set: return emit(s == no_base ? Opcode::LDC : Opcode::LDA, r, constant(), s);
            case Action::load: return emit(Opcode::LD, r, near, s);
            case Action::store: return emit(Opcode::ST, r, near, s);
            case Action::add: return emit(Opcode::ADD, r, s, t);
            case Action::subtract: return emit(Opcode::SUB, r, s, t);
            case Action::multiply: return emit(Opcode::MUL, r, s, t);
            case Action::divide: return emit(Opcode::DIV, r, s, t);
            case Action::remainder: return emit(Opcode::MOD, r, s, t);
            case Action::jump_via: return emit(Opcode::LDA, pc_register, near, s);
            case Action::branch_via: return emit(condition(), r, near, s);
            case Action::jump_loaded: return emit(Opcode::LD, pc_register, near, s);
            default:
                return chance(15) ? jump_to_somewhere(Opcode::LDA, pc_register) : jump_to_somewhere(condition(), r);
        }
    }

    void add_something() {
        switch (between(0, 22)) {
            case 0: return chance(2 * wildness_) ? anything() : emit(Opcode::OUT, any_register(), 0, 0);
            case 1: return division_by_constant();
            case 2:
            case 3: return memory_run();
            case 4: return emit(Opcode::LDC, any_register(), constant(), any_register());
            case 5:
            case 6: return emit(Opcode::LDA, any_register(), constant(), any_register());
            case 7:
            case 8: return jump_to_somewhere(condition(), any_register());
            case 9:  // A call, or a plain jump.
                if (chance(70)) emit(Opcode::LDA, plain_register(), 1, pc_register);
                return jump_to_somewhere(Opcode::LDA, pc_register);
            case 10:  // A return.
                if (chance(40)) return emit(condition(), any_register(), 0, plain_register());
                return emit(pick({Opcode::LDA, Opcode::LD}), pc_register, between(0, 1), plain_register());
            case 11:
                if (!program_.machine.extended) return;
                return emit(static_cast<Opcode>(between(static_cast<int>(Opcode::MOD), static_cast<int>(Opcode::FTOI))),
                            any_register(), any_register(), any_register());
            case 12:
            case 13:
            case 14: return diamond();
            case 15:
            case 16:
            case 17: return fused_run();
            case 18: return jump_table();
            default:
                return emit(pick({Opcode::ADD, Opcode::SUB, Opcode::MUL}), any_register(), any_register(),
                            any_register());
        }
    }

    std::mt19937_64 random_;
    int length_, registers_, first_register_, wildness_;
    bool ends_;  ///< Jumps go forward. Only a program that ends can be run without a step limit.
    Program program_;
};

}  // namespace

Program random_program(std::uint64_t seed, int length) { return ProgramMaker(seed, length).make(); }

}  // namespace cminus::tm

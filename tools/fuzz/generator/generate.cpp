#include "tools/fuzz/generator/generate.hpp"

#include <algorithm>

#include "runtime/arithmetic.hpp"
#include "tools/fuzz/generator/features.hpp"
#include "tools/fuzz/generator/generator.hpp"
#include "tools/fuzz/generator/print.hpp"

namespace cminus::fuzz {

Generator::Generator(std::uint64_t seed, const GeneratorOptions& options) : random_(seed), options_(options) {
    dialect_ = without(dialect_of(options.language, random_.percent(60) && !options.by_the_book), options.without);
    other_types_ = dialect_.other_types();
    style_.extremes = random_.one_of({0, 3, 10, 35});
    style_.effects = random_.one_of({0, 0, 3, 12});
    style_.risk = random_.one_of({0, 0, 0, 3, 12});
    style_.depth = random_.one_of({1, 2, 2, 2, 3, 4});
    if (options.by_the_book) {
        style_.effects = style_.risk = 0;
        dialect_.array_copies = false;
    }
    if (!options.overflow) {
        style_.extremes = style_.risk = 0;
        ordinary_ = {-30'000, 30'000};  // Even a product of two is a known range.
    }
    draw_statement_weights();
}

const Model& Generator::program() {
    if (dialect_.globals) declare_globals();
    for (std::int64_t count = dialect_.functions ? random_.between(0, 4) : 0; count > 0; --count) {
        dialect_.recursion&& random_.percent(30) ? define_recursive_group() : define_function();
    }
    define_main();
    return model_;
}

/// The values that `main` reads first, in the ranges that it relies on, and then some for reads elsewhere.
std::string Generator::input() {
    std::string text;
    for (const Range range : input_ranges_) {
        std::int64_t value = constant(Type::integer, range).value;
        const bool is_count = dialect_.library && range.low == range.high;
        if (random_.percent(style_.risk) && !is_count)
            value = random_.one_of({runtime::subtract(value, 1, 64), runtime::add(value, 1, 64), number()});
        text += std::to_string(value) + ' ';
    }
    for (int count = random_.percent(style_.risk) ? 1 : 16; count > 0; --count) {
        text += std::to_string(constant(Type::integer, ordinary_).value) + ' ';
    }
    text.back() = '\n';
    return text;
}

Generated generate(std::uint64_t seed, const GeneratorOptions& options) {
    constexpr int input_count = 4;
    Generator generator(seed, options);
    const Model& model = generator.program();
    const Speller speller(generator.dialect(), seed);
    const PrintedSource source = options.language == Language::tiny ? print_tiny(model, speller)
                                                                    : print_source(model, generator.dialect(), speller);
    Generated generated{source.text, print_c(model, generator.dialect(), options.bounds, source.lines)};
    for (int count = 0; count < input_count; ++count) generated.inputs.push_back(generator.input());
    return generated;
}

}  // namespace cminus::fuzz

#include "tools/fuzz/generator/generate.hpp"

#include <algorithm>

#include "tools/fuzz/generator/generator.hpp"
#include "tools/fuzz/generator/print.hpp"

namespace cminus::fuzz {

Generator::Generator(std::uint64_t seed, const GeneratorOptions& options) : random_(seed), options_(options) {
    dialect_ = dialect_of(options.language, random_.percent(60) && !options.by_the_book);
    style_.extremes = random_.one_of({0, 3, 10, 35});
    style_.effects = random_.one_of({0, 0, 3, 12});
    style_.risk = random_.one_of({0, 0, 0, 3, 12});
    style_.depth = random_.one_of({1, 2, 2, 2, 3, 4});
    if (options.by_the_book) style_.effects = style_.risk = 0;
    if (!options.overflow) {
        style_.extremes = style_.risk = 0;
        ordinary_ = {-30'000, 30'000};  // Even a product of two is a known range.
    }
    draw_statement_weights();
}

const Model& Generator::program() {
    declare_globals();
    for (std::int64_t count = random_.between(0, 4); count > 0; --count) {
        random_.percent(30) ? define_recursive_group() : define_function();
    }
    define_main();
    return model_;
}

/// The values that `main` reads first, in the ranges that it relies on, and then some for reads elsewhere.
std::string Generator::input() {
    std::string text;
    for (const Range range : input_ranges_) {
        std::int64_t value = constant(Type::integer, range).value;
        if (random_.percent(style_.risk)) value = random_.one_of({value - 1, value + 1, number()});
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
    const PrintedSource source = print_source(model, generator.dialect());
    Generated generated{source.text, print_c(model, generator.dialect(), options.bounds, source.lines)};
    for (int count = 0; count < input_count; ++count) generated.inputs.push_back(generator.input());
    return generated;
}

}  // namespace cminus::fuzz

// The generator's state, and its grammar as one method for each form. The methods are in a file for each subject.
//
// Its one trick is to know the range of some integers, such as a loop's counter or an input that it will itself supply.
// From these *facts* it builds subscripts and loop bounds that just fit, which the compiler must prove or check.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tools/common/random.hpp"
#include "tools/fuzz/generator/dialect.hpp"
#include "tools/fuzz/generator/generate.hpp"
#include "tools/fuzz/generator/model.hpp"

namespace cminus::fuzz {

class Generator {
public:
    Generator(std::uint64_t seed, const GeneratorOptions& options);

    const Dialect& dialect() const { return dialect_; }
    const Model& program();
    std::string input();

private:
    /// Drawn afresh for each program, since programs that each overdo a few things find more than an even mixture.
    struct Style {
        int extremes = 0;  ///< Percent of numbers that are near the integer limits.
        int effects = 0;   ///< How common side effects are inside operands.
        int risk = 0;      ///< Percent of subscripts and divisors that may fault.
        int depth = 0;     ///< Of expressions.
        std::vector<int> statement_weights;
    };

    struct Loop;

    /// Of one statement, in one call of its function.
    static constexpr std::int64_t most_repeats = 200;

    /// What holds at one point of the program. A nested block works on a copy.
    struct Scope {
        Block* block = nullptr;
        std::vector<const Variable*> variables;
        std::vector<const Variable*> frozen;  ///< Not to be assigned, since facts rest on them.
        std::vector<Expression> facts;        ///< Integers of known range, the innermost last.
        std::vector<Expression> recent;       ///< To be repeated, for passes that remove redundancy.
        std::int64_t repeats = 1;             ///< How often this point may be reached in one call.
        int nesting = 0;
        const Loop* loop = nullptr;  ///< The innermost.
    };

    /// Calls within a group of recursive functions all pass down less than the first parameter, the fuel.
    struct Recursion {
        std::vector<const Function*> group;
        std::int64_t repeats_left = 0;
    };

    struct Loop {
        Expression start, condition, step;
        std::int64_t trips = 1;
        std::vector<const Variable*> frozen;
        std::vector<Expression> facts;
    };

    // values.cpp
    std::int64_t number();
    Expression constant(Type type, Range range);
    Expression value(Type type, int depth);
    Expression value_for(Type type, Range range);
    Expression leaf(Type type);
    Expression integer(int depth);
    Expression operation(Expression left, int depth);
    Expression divisor(int depth);
    Expression remainder(Expression left, Expression right);
    Expression idiom(int depth);
    Expression real(int depth);
    Expression choice(Type type, int depth);
    static Expression length_of(const Variable& array);
    std::optional<Expression> side_effect(Type type, int depth);

    // conditions.cpp
    Expression condition(int depth);
    Expression truth(int depth);
    Expression flat_condition(int depth);
    Expression comparison(int depth);
    Expression compare(std::string_view symbol, Operands operands) const;
    Expression opposite(const Expression& comparison) const;

    // bounded.cpp
    Expression bounded(Range target, int depth = 2);
    Expression from_facts(int depth);
    Expression fit(Expression value, Range target);
    Expression subscript(const Variable& array, std::size_t level, int depth);
    Expression element(const Variable& variable, int depth = 2);
    bool writable(const Variable& variable) const;
    const Variable* find_readable(Type type);
    const Variable* find_writable(std::optional<Type> type);
    const Variable* find_free_integer();
    const Variable* find_array();
    std::optional<Expression> array_for(const Variable& parameter);
    void assume(const Variable& variable, Range range);

    // statements.cpp
    struct Form;
    static const std::vector<Form>& forms();
    void draw_statement_weights();
    void add(Statement statement) const;
    void add_statements(std::int64_t count);
    template <class Fill>
    Block nested(Fill fill);
    Block nested_statements();
    void add_assignment();
    void add_update();
    void add_store();
    void add_reload();
    void add_swap();
    void add_print();
    void add_read();
    void add_call();
    void add_branch();
    void add_chain();
    void add_flag();
    void add_guard();
    void add_clamp();
    void add_guarded_division();
    void add_block();
    void add_early_return();
    void add_array_copy();
    void add_in_block(Block block);

    // idioms.cpp
    void add_cases();
    Expression tally(int depth);
    void add_tally();
    void add_counter_test();
    void add_short_branch();
    void add_ordering();
    void add_chosen_subscript();
    void add_large_array();
    void add_repeated_call();
    void add_elementwise_loop();
    Expression element_near(const Variable& array, const Expression& index);
    Expression elementwise(const Variable& like, const Expression& index, int depth);

    // loops.cpp
    void add_loop();
    void add_loop(const Loop& loop, const std::function<void()>& fill);
    void add_sweep(const Variable& array, bool fill, std::vector<Expression> row = {});
    void add_for_each_index(const Variable& array, std::size_t level, const std::function<void(Expression)>& add_body);
    void add_jump();
    void add_loop_body(const Loop& loop);
    const Variable& counter();
    Range span();
    Expression advance(const Variable& counter, std::int64_t step);
    Loop counting_up(const Variable& counter, Range span);
    Loop counting_down(const Variable& counter, Range span);
    Loop counting_in_condition(const Variable& counter, Range span);
    Loop counting_far_away(const Variable& counter, Range span);
    Loop doubling(const Variable& counter, Range span);
    Loop halving(const Variable& counter);
    Loop closing_in(const Variable& counter, Range span);

    // declarations.cpp
    Type any_type();
    Range any_range();
    Variable& create(Variable::Storage storage, Type type, Range range);
    void reveal(const Variable& variable);
    void hide(const Variable& global, Variable& local);
    void shape_as_array(Variable& variable);
    void shape_as_parameter(Variable& parameter);
    static void take_shape(Variable& variable, const Variable& like);
    void initialise(Variable& variable);
    Expression first_value(const Variable& variable);
    Expression constant_expression(std::int64_t value);
    void spell_sizes(Variable& variable);
    const Variable& declare_local(Type type, Range range);
    void declare_locals(std::int64_t count);
    void declare_globals();

    // functions.cpp
    Function& declare_function(std::optional<std::int64_t> fuel);
    void enter(Function& function);
    void define_function();
    void define_recursive_group();
    void define_recursive(const Recursion& recursion);
    void add_recursive_return();
    void define_main();
    void add_first_reads();
    void add_first_values_of_globals();
    void add_call_from_main(const Function& callee);
    void add_return(std::optional<Expression> value) const;
    Expression digest();
    void add_shown(Expression value);
    void add_dump(const Variable& variable);

    // library.cpp
    void add_library_call();
    void add_array_read(const Variable& array);

    // calls.cpp
    std::optional<Expression> call(const Function& callee);
    std::optional<Expression> argument(const Variable& parameter);
    std::optional<Expression> any_call(std::optional<Type> type, bool effects);

    Random random_;
    GeneratorOptions options_;
    Dialect dialect_;
    std::vector<Type> other_types_;
    Style style_;
    Range ordinary_;  ///< Of an integer with no special purpose: unknown, unless overflow is to be avoided.

    Model model_;
    std::vector<Range> input_ranges_;
    std::vector<const Function*> finished_, uncalled_;

    Function* function_ = nullptr;
    Scope scope_;
    Recursion recursion_;
    std::int64_t statements_left_ = 0;
    int calls_open_ = 0;  ///< How deep in arguments we are.
};

/// What `fill` adds goes into a new block, and what it learns ends with that block.
template <class Fill>
Block Generator::nested(Fill fill) {
    Block block;
    Scope outer = scope_;
    scope_.block = &block;
    ++scope_.nesting;
    fill();
    scope_ = std::move(outer);
    return block;
}

}  // namespace cminus::fuzz

// Reads passes/table.def twice: once to declare each pass's function, and once to make its row.
#include "passes/table.hpp"

#include <algorithm>
#include <boost/mp11/algorithm.hpp>

#include "ir/any.hpp"

namespace cminus {
namespace signature {

template <class Module>
constexpr auto kind = static_cast<IrKind>(boost::mp11::mp_find<AnyIr::Module, Module>::value);

template <class From, class To>
struct Converts {
    using Function = To(From, Context&);
    static constexpr IrKind input = kind<From>, output = kind<To>;

    template <Function* pass>
    static Changed run(AnyIr& ir, Context& context) {
        ir.module.emplace<To>(pass(std::move(get<From>(ir.module)), context));
        return Changed::yes;
    }
};

template <class Module>
struct Rewrites {
    using Function = Changed(Module&, Context&);
    static constexpr IrKind input = kind<Module>, output = input;

    template <Function* pass>
    static Changed run(AnyIr& ir, Context& context) {
        return pass(get<Module>(ir.module), context);
    }
};

typed::Module module_of(const typed::Function&);
mir::Module module_of(const mir::Function&);
template <class Block>
tac::ModuleOf<Block> module_of(const tac::FunctionOf<Block>&);

template <class Part>
struct RewritesEach {
    using Function = Changed(Part&, Context&);
    using Module = decltype(module_of(std::declval<Part>()));
    static constexpr IrKind input = kind<Module>, output = input;

    template <Function* pass>
    static Changed run(AnyIr& ir, Context& context) {
        Changed changed = Changed::no;
        for (Part& function : get<Module>(ir.module).functions) changed |= pass(function, context);
        return changed;
    }
};

}  // namespace signature

// The preprocessor takes the comma of `Converts<From, To>` for the end of an argument, so `PASS` counts its arguments,
// and hands them to `ROW` with the signature last.
#define PASS(...) EIGHTH(__VA_ARGS__, CONVERTING_ROW, REWRITING_ROW, )(__VA_ARGS__)
#define EIGHTH(a, b, c, d, e, f, g, chosen, ...) chosen
#define CONVERTING_ROW(name, function, from, to, role, parameters, summary) \
    ROW(name, function, role, parameters, summary, signature::from, to)
#define REWRITING_ROW(name, function, shape, role, parameters, summary) \
    ROW(name, function, role, parameters, summary, signature::shape)

#define ROW(name, function, role, parameters, summary, ...) __VA_ARGS__::Function function;
#define PASS_IN(space, name, function, ...) \
    namespace space {                       \
    PASS(name, function, __VA_ARGS__)       \
    }                                       \
    using space::function;
#define SSA_PASS(...) PASS_IN(ssa, __VA_ARGS__)
#define MIR_PASS(...) PASS_IN(mir, __VA_ARGS__)
#include "passes/table.def"
#undef PASS_IN
#undef ROW

namespace {

std::vector<Pass> table_rows() {
    const Role required{Role::Kind::required}, optional{Role::Kind::optional}, conversion{Role::Kind::conversion};
    const auto default_for = [](std::string_view step) { return Role{Role::Kind::default_for, step}; };
    const auto alternative = [](std::string_view step) { return Role{Role::Kind::alternative, step}; };
    return {
#define ROW(name, function, role, parameters, summary, ...) \
    {name, __VA_ARGS__::input, __VA_ARGS__::output, &__VA_ARGS__::run<&cminus::function>, role, parameters, summary},
#define PASS_IN(space, ...) PASS(__VA_ARGS__)
#include "passes/table.def"
#undef PASS_IN
#undef ROW
    };
}

/// Passes that run once get odd ranks, and the stretches between them even ones.
std::vector<Pass> with_ranks(std::vector<Pass> rows) {
    int stretch = 0;
    for (auto row = rows.begin(); row != rows.end(); ++row) {
        const auto rival = std::find_if(rows.begin(), row, [&](const Pass& earlier) {
            return !row->role.step.empty() && earlier.role.step == row->role.step;
        });
        if (rival != row) {
            row->rank = rival->rank;
        } else if (row->runs_once()) {
            row->rank = stretch + 1;
            stretch += 2;
        } else {
            row->rank = stretch;
        }
    }
    return rows;
}

}  // namespace

#undef PASS
#undef SSA_PASS
#undef MIR_PASS
#undef EIGHTH
#undef CONVERTING_ROW
#undef REWRITING_ROW

std::span<const Pass> all_passes() {
    static const std::vector<Pass> rows = with_ranks(table_rows());
    return rows;
}

const Pass* find_pass(std::string_view name) {
    const auto found = std::ranges::find(all_passes(), name, &Pass::name);
    return found == all_passes().end() ? nullptr : &*found;
}

std::string passes_of_level(std::string_view level) {
#define LEVEL(name, list) \
    if (level == #name) return list;
#include "passes/levels.def"
#undef LEVEL
    return {};
}

}  // namespace cminus

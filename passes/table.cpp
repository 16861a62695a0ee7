// Reads passes/table.def twice: once to declare each pass's function, and once to make its row.
#include "passes/table.hpp"

#include <algorithm>
#include <boost/mp11/algorithm.hpp>

#include "ir/any.hpp"

namespace cminus {
namespace signature {

template <class From, class To>
struct Types {
    static constexpr IrType input = AnyIr::type_of<From>, output = AnyIr::type_of<To>;
    static constexpr bool only_inspects = false;
};

template <class Module>
struct Inspects : Types<Module, Module> {
    using Function = void(const Module&, Context&);
    static constexpr bool only_inspects = true;

    template <Function* pass>
    static Changed run(AnyIr& ir, Context& context) {
        pass(get<Module>(ir.module), context);
        return Changed::no;
    }
};

template <class Module>
struct Rewrites : Types<Module, Module> {
    using Function = Changed(Module&, Context&);

    template <Function* pass>
    static Changed run(AnyIr& ir, Context& context) {
        return pass(get<Module>(ir.module), context);
    }
};

template <class Module>
struct RewritesEach : Types<Module, Module> {
    using Function = Changed(typename Module::Function&, Context&);

    template <Function* pass>
    static Changed run(AnyIr& ir, Context& context) {
        Changed changed = Changed::no;
        for (auto& function : get<Module>(ir.module).functions) changed |= pass(function, context);
        return changed;
    }
};

template <class From, class To>
struct Converts : Types<From, To> {
    using Function = To(From, Context&);

    template <Function* pass>
    static Changed run(AnyIr& ir, Context& context) {
        ir.module.emplace<To>(pass(std::move(get<From>(ir.module)), context));
        return Changed::yes;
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
#define PASS_IN(space, targets, name, function, ...) \
    namespace space {                                \
    PASS(name, function, __VA_ARGS__)                \
    }                                                \
    using space::function;
#define TAC_PASS(...) PASS_IN(tac, any, __VA_ARGS__)
#define SSA_PASS(...) PASS_IN(ssa, any, __VA_ARGS__)
#define MIR_PASS(...) PASS_IN(mir, with_registers, __VA_ARGS__)
#define TM_PASS(...) PASS_IN(tmir, named("tm"), __VA_ARGS__)
#define HOSTED_PASS(...) PASS_IN(hosted, among_c, __VA_ARGS__)
#define NATIVE_PASS(...) PASS_IN(native, real_machines, __VA_ARGS__)
#define RISCV_PASS(...) PASS_IN(riscv64, named("riscv64"), __VA_ARGS__)
#define X86_PASS(...) PASS_IN(x86_64, named("x86-64"), __VA_ARGS__)
#define LLVM_PASS(...) PASS_IN(llvm, named("llvm"), __VA_ARGS__)
#include "passes/table.def"
#undef PASS_IN
#undef ROW

namespace {

template <class Predicate>
TargetSet targets_that(Predicate holds) {
    TargetSet targets;
    std::ranges::copy_if(all_targets(), std::back_inserter(targets), holds);
    return targets;
}

/// From names with commas between them.
TargetSet named(std::string_view names) {
    return targets_that([&](const Target* target) { return names.find(target->name) != std::string_view::npos; });
}

std::vector<Pass> table_rows() {
    const TargetSet any(all_targets().begin(), all_targets().end());
    const TargetSet with_registers = targets_that([](const Target* target) { return target->register_count > 0; });
    const TargetSet among_c = targets_that([](const Target* target) { return target != &default_target(); });
    const TargetSet real_machines = targets_that([](const Target* target) { return target->isa != nullptr; });
    const Role required{Role::Kind::required}, optional{Role::Kind::optional}, conversion{Role::Kind::conversion};
    const auto default_for = [](std::string_view step) { return Role{Role::Kind::default_for, step}; };
    const auto alternative = [](std::string_view step) { return Role{Role::Kind::alternative, step}; };
    std::vector<Pass> rows;
#define ROW(title, function, role, parameters, summary, ...)                                                        \
    rows.push_back({title, __VA_ARGS__::input.kind, __VA_ARGS__::output.kind, __VA_ARGS__::input.name,              \
                    __VA_ARGS__::output.name, &__VA_ARGS__::run<&cminus::function>, role, parameters, summary, any, \
                    __VA_ARGS__::only_inspects});
#define PASS_IN(space, served, ...) PASS(__VA_ARGS__) rows.back().targets = served;
#include "passes/table.def"
#undef PASS_IN
#undef ROW
    for (Pass& row : rows) {
        if (!row.role.only_target.empty()) row.targets = named(row.role.only_target);
    }
    return rows;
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
#undef TAC_PASS
#undef SSA_PASS
#undef MIR_PASS
#undef TM_PASS
#undef HOSTED_PASS
#undef NATIVE_PASS
#undef RISCV_PASS
#undef X86_PASS
#undef LLVM_PASS
#undef EIGHTH
#undef CONVERTING_ROW
#undef REWRITING_ROW

std::span<const Pass> all_passes() {
    static const std::vector<Pass> rows = with_ranks(table_rows());
    return rows;
}

bool Pass::runs_on(const Target& target) const { return std::ranges::count(targets, &target) > 0; }

const Pass* find_pass(std::string_view name, const Target& target) {
    const auto found =
        std::ranges::find_if(all_passes(), [&](const Pass& pass) { return pass.name == name && pass.runs_on(target); });
    return found == all_passes().end() ? nullptr : &*found;
}

const Pass* find_any_pass(std::string_view name) {
    const auto found = std::ranges::find(all_passes(), name, &Pass::name);
    return found == all_passes().end() ? nullptr : &*found;
}

std::span<const Group> all_groups() {
    static constexpr Group groups[] = {
#define GROUP(name, summary, items) {name, summary, items},
#include "passes/levels.def"
#undef GROUP
    };
    return groups;
}

const Group* find_group(std::string_view name) {
    const auto found = std::ranges::find(all_groups(), name, &Group::name);
    return found == all_groups().end() ? nullptr : &*found;
}

Role Role::needs(std::string_view pass) const {
    Role role = *this;
    role.earlier.push_back(pass);
    return role;
}

Role Role::just_after(std::string_view pass) const {
    Role role = *this;
    role.before = pass;
    return role;
}

Role Role::tidied_by(std::string_view pass) const {
    Role role = *this;
    role.after = pass;
    return role;
}

Role Role::only_on(std::string_view target) const {
    Role role = *this;
    role.only_target = target;
    return role;
}

std::vector<std::string_view> Role::needed() const {
    std::vector<std::string_view> all = earlier;
    for (const std::string_view pass : {before, after}) {
        if (!pass.empty() && std::ranges::count(all, pass) == 0) all.push_back(pass);
    }
    return all;
}

}  // namespace cminus

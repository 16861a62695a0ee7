// Flattens the core language into three-address code, in the plainest way.
//
//     while (i < n) x = x + a[i] * 2;      =>      while.test: branch lt i, n -> while.body, while.end
//                                                  while.body: t = load a[i]
//                                                              t.1 = mul t, 2
//                                                              x = add x, t.1
//                                                              jump while.test
//
// A loop has its test at the top, and each operation its own temporary. This file does declarations and statements.

#include <algorithm>
#include <utility>

#include "ir/typed/traverse.hpp"
#include "passes/lower/translator.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace lower {
namespace {

tac::SourceType source_type(const typed::Core& module, typed::TypeId type) {
    // Only a parameter can be larger than memory. Nothing can be passed for it, so its shape is left unknown.
    const Word row = is_array(type) ? module.types.words(module.types.element(type)) : 1;
    const bool fits = std::max(row, module.types.words(type)) <= runtime::max_data_words;
    return {module.types.scalar(type), fits ? module.types.dimensions(type) : std::vector<Word>{0}};
}

tac::Global translate_global(const typed::Core& module, const typed::Global& global) {
    const typed::Variable& variable = module[global.variable];
    tac::Global result{
        variable.name, module.types.words(variable.type), {}, source_type(module, variable.type), variable.position};
    global.initial.for_each(
        [&](Word offset, Word word) { result.initial.add(offset, constant_operand(result.type.scalar, word)); });
    return result;
}

bool has_floats(const typed::Core& module) {
    const auto holds_floats = [&](typed::TypeId type) {
        return type && module.types.innermost(type) == typed::real_type;
    };
    const auto passes_floats = [](const runtime::Import& import) {
        constexpr runtime::Scalar real = runtime::Scalar::real;
        return import.result == real ||
               std::ranges::count(import.parameters, real, &runtime::Import::Parameter::scalar) > 0;
    };
    return std::ranges::any_of(module.expressions, holds_floats, &typed::Core::Expression::type) ||
           std::ranges::any_of(module.variables, holds_floats, &typed::Variable::type) ||
           std::ranges::any_of(module.functions, holds_floats, &typed::Function::result) ||
           std::ranges::any_of(module.imports, passes_floats);
}

}  // namespace

tac::Operand constant_operand(runtime::Scalar scalar, Word value) {
    if (scalar == runtime::Scalar::real) return tac::Real{value};
    if (scalar == runtime::Scalar::string) return StringId(value);
    return tac::Integer{value};
}

void Translator::translate(const typed::Function& source) {
    function_.name = source.name;
    function_.position = source.position;
    function_.integer = type_of(typed::integer_type);
    function_.real = type_of(typed::real_type);
    for (const typed::VariableId parameter : source.parameters) {
        add_variable(parameter);
        function_.parameters.push_back(value_of(homes_[parameter]));
    }
    for (const typed::VariableId local : source.locals) add_variable(local);
    statement(source.body);

    tac::Return at_the_end{std::nullopt, source.end};
    if (source.result != typed::void_type) {
        function_.result = type_of(source.result);
        at_the_end.value = zero(source.result);
    }
    code_.finish(at_the_end);
}

void Translator::add_variable(typed::VariableId id) {
    const typed::Variable& variable = module_[id];
    if (is_array(variable.type) && variable.storage == typed::Storage::local) {
        homes_[id] = function_.slots.add({variable.name, module_.types.words(variable.type)});
    } else {
        homes_[id] = function_.add_value(variable.name, type_of(variable.type));
    }
    if (variable.storage == typed::Storage::temporary) return;
    function_.variables.push_back(
        {variable.name, source_type(module_, variable.type), variable.position.line, variable.last_line, homes_[id]});
}

void Translator::statement(typed::StatementId id) {
    if (!code_.reachable()) return;
    const Position position = module_[id].position;
    match(
        module_[id].node, [&](const typed::Declare& node) { declare(node, position); },
        [&](const typed::Evaluate& node) { effect(whole(node.expression)); }, [&](const typed::Block&) { block(id); },
        [&](const typed::If& node) { choose(node, position); },
        [&](const typed::While& node) {
            ends_[id] = {"while.end"};
            repeat(node, ends_[id], position);
        },
        [&](const typed::Leave& node) {
            Label& end = ends_.try_emplace(node.enclosing, Label{"block.end"}).first->second;
            code_.jump(end, position);
        },
        [&](const typed::Return& node) {
            code_.finish(tac::Return{node.value ? std::optional(value(whole(node.value))) : std::nullopt, position});
        },
        [&](const typed::Write& node) { code_.emit({}, tac::Write{node.format, value(whole(node.value))}, position); },
        [&](const typed::Exit&) { code_.finish(tac::Exit{position}); });
}

void Translator::block(typed::StatementId id) {
    for (const typed::StatementId inner : get<typed::Block>(module_[id].node).statements) statement(inner);
    if (ends_.contains(id)) code_.place(ends_[id], module_[id].position);
}

void Translator::declare(const typed::Declare& declare, Position position) {
    if (!declare.zeroed) return;
    const typed::TypeId type = module_[declare.variable].type;
    const Operand home = homes_[declare.variable];
    if (is_scalar(type)) return code_.emit(value_of(home), tac::Copy{zero(type)}, position);
    clear(home, module_.types.words(type), zero(type), position);
}

void Translator::choose(const typed::If& choice, Position position) {
    Label end{"if.end"};
    for (const typed::If::Arm& arm : choice.arms) {
        const bool is_last = &arm == &choice.arms.back() && !choice.otherwise;
        const Position test = module_[arm.condition].position;
        Label then{"if.then"};
        Label otherwise{"if.else"};
        condition(whole(arm.condition), then, is_last ? end : otherwise);
        code_.place(then, test);
        statement(arm.body);
        code_.jump(end, test);
        code_.place(otherwise, test);
    }
    if (choice.otherwise) statement(choice.otherwise);
    code_.place(end, position);
}

void Translator::repeat(const typed::While& loop, Label& end, Position position) {
    Label test{"while.test"};
    Label body{"while.body"};
    code_.place(test, position);
    condition(whole(loop.condition), body, end);
    code_.place(body, position);
    statement(loop.body);
    code_.jump(test, position);
    code_.place(end, position);
}

void Translator::clear(Operand array, Word words, Operand zero, Position position) {
    Label test{"clear.test"};
    Label body{"clear.body"};
    Label end{"clear.end"};
    const ValueId index = function_.add_value("word", function_.integer);
    code_.emit(index, tac::Copy{tac::Integer{0}}, position);
    code_.place(test, position);
    code_.branch(tac::Relation::lt, index, tac::Integer{words}, body, end, position);
    code_.place(body, position);
    code_.emit({}, tac::Store{{array, index}, zero}, position);
    code_.emit(index, tac::Binary{tac::Arithmetic::add, index, tac::Integer{1}}, position);
    code_.jump(test, position);
    code_.place(end, position);
}

}  // namespace lower

tac::Module to_tac(typed::Core source, Context&) {
    // A program that has no floats asks for no wide ones, and so runs on the simulators that lack them.
    if (!lower::has_floats(source)) source.machine.real_bits = runtime::Machine().real_bits;
    tac::Module module;
    lower::Homes homes(source.variables.size());
    for (const typed::Global& global : source.globals)
        homes[global.variable] = module.globals.add(lower::translate_global(source, global));
    module.functions.resize(source.functions.size());
    for (const FunctionId id : source.functions.ids())
        lower::Translator(source, homes, module.functions[id]).translate(source[id]);

    module.source_name = std::move(source.source_name);
    module.machine = source.machine;
    module.strings = std::move(source.strings);
    module.imports = std::move(source.imports);
    module.exports = std::move(source.exports);
    module.entry = source.entry;
    module.result_is_status = source.result_is_status;
    return module;
}

}  // namespace cminus

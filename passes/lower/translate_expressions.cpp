// The expressions of `to-tac`, strictly from left to right.
//
// A local variable is normally its own operand. That would be wrong in `x + (x = 10)`, where it changes before the
// addition reads it, so in an expression with an assignment inside it every read of a local is copied first.

#include <utility>

#include "ir/typed/traverse.hpp"
#include "passes/lower/translator.hpp"

namespace cminus::lower {

/// Begins an expression that is part of no other.
typed::ExpressionId Translator::whole(ExpressionId id) {
    copies_reads_ = assigns_inside(id);
    return id;
}

bool Translator::assigns_inside(ExpressionId id) const {
    bool found = false;
    for_each_operand(module_[id],
                     [&](ExpressionId operand) { found = found || assigns_local(operand) || assigns_inside(operand); });
    return found;
}

/// A temporary does not count, since it is only read after its one assignment.
bool Translator::assigns_local(ExpressionId id) const {
    const auto* assignment = get_if<typed::Assign>(&module_[id].node);
    if (!assignment || !register_of(assignment->target)) return false;
    return module_[module_.variable_of(assignment->target)].storage != typed::Storage::temporary;
}

/// The value that holds a local scalar, or an array's address; none for any other expression.
ValueId Translator::register_of(ExpressionId id) const {
    const typed::VariableId variable = module_.variable_of(id);
    return variable ? value_of(homes_[variable]) : ValueId{};
}

void Translator::effect(ExpressionId id) {
    const typed::Core::Expression& expression = module_[id];
    if (is<typed::Call>(expression.node) || is<typed::CallImport>(expression.node)) {
        code_.emit({}, call(expression), expression.position);
    } else {
        value(id);
    }
}

void Translator::condition(ExpressionId id, Label& if_true, Label& if_false) {
    const auto& [node, type, position] = module_[id];
    const auto* compare = get_if<typed::Compare>(&node);
    if (const auto* inverse = get_if<typed::Not>(&node)) {
        condition(inverse->operand, if_false, if_true);
    } else if (const auto* choice = get_if<typed::Choice>(&node)) {
        branch_on_choice(*choice, position, if_true, if_false);
    } else if (const std::optional<Word> known = constant_value(module_, id)) {
        code_.jump(*known ? if_true : if_false, position);
    } else if (compare && module_[compare->left].type != typed::real_type) {
        const Operand left = value(compare->left);
        code_.branch(compare->relation, left, value(compare->right), if_true, if_false, position);
    } else {
        code_.branch(tac::Relation::ne, value(id), tac::Integer{0}, if_true, if_false, position);
    }
}

/// An arm whose value is known jumps straight to where that leads.
void Translator::branch_on_choice(const typed::Choice& choice, Position position, Label& if_true, Label& if_false) {
    for (const typed::Choice::Arm& arm : choice.arms) {
        const std::optional<Word> known = constant_value(module_, arm.value);
        Label chosen{"choice.then"};
        Label next{known == 0 ? "and.next" : "or.next"};
        Label& known_way = known == 0 ? if_false : if_true;
        condition(arm.condition, known ? known_way : chosen, next);
        if (!known) {
            code_.place(chosen, position);
            condition(arm.value, if_true, if_false);
        }
        code_.place(next, position);
    }
    condition(choice.otherwise, if_true, if_false);
}

/// An instruction that computes the result may put it in `into`, which saves the caller a copy.
tac::Operand Translator::value(ExpressionId id, ValueId into) {
    const typed::Core::Expression& expression = module_[id];
    const tac::Type type = type_of(expression.type);
    const auto compute = [&](tac::Operation operation) -> Operand {
        return code_.compute(std::move(operation), type, expression.position, into);
    };
    return match(
        expression.node,
        [&](const typed::Constant& node) {
            return constant_operand(module_.types.scalar(expression.type), node.value);
        },
        [&](const typed::Use& node) {
            const Operand& home = homes_[node.variable];
            if (is_array(expression.type)) return home;
            if (is<GlobalId>(home)) return compute(tac::Load{address(id)});
            return copies_reads_ ? compute(tac::Copy{home}) : home;
        },
        [&](const typed::Element& node) {
            return is_array(expression.type) ? row(node, expression) : compute(tac::Load{address(id)});
        },
        [&](const typed::Prefix& node) {
            value(node.last);
            return value(node.array);
        },
        [&](const typed::Checked& node) { return checked(node, expression.position); },
        [&](const typed::Stop& node) -> Operand {
            code_.emit({}, tac::Write{tac::Format::string, value(node.message)}, expression.position);
            code_.finish(tac::Exit{expression.position});
            return tac::Integer{0};
        },
        [&](const typed::Assign& node) { return assign(node, expression); },
        [&](const typed::Sequence& node) {
            effect(node.effect);
            return value(node.value, into);
        },
        [&](const typed::Negate& node) {
            const Operand operand = value(node.operand);
            if (tac::is_real(type))
                return compute(
                    tac::Binary{tac::Arithmetic::mul, operand, tac::Real{runtime::from_real(-1, tac::bits_of(type))}});
            return compute(tac::Binary{tac::Arithmetic::sub, tac::Integer{0}, operand});
        },
        [&](const typed::Not& node) {
            return compute(tac::Compare{tac::Relation::eq, value(node.operand), tac::Integer{0}});
        },
        [&](const typed::Convert& node) {
            if (type == type_of(module_[node.operand].type)) return value(node.operand, into);
            return compute(tac::Convert{value(node.operand)});
        },
        [&](const typed::Arithmetic& node) { return arithmetic(node, type, into); },
        [&](const typed::Compare& node) {
            return compute(tac::Compare{node.relation, value(node.left), value(node.right)});
        },
        [&](const typed::Choice& node) {
            if (expression.type == typed::boolean_type) return truth_value(id, into);
            return chosen_value(node, type, expression.position);
        },
        [&](const OneOf<typed::Call, typed::CallImport> auto&) { return compute(call(expression)); },
        [&](const typed::Read&) {
            if (expression.type == typed::character_type) return compute(tac::Read{tac::Format::character});
            return compute(tac::Read{tac::is_real(type) ? tac::Format::real : tac::Format::integer});
        },
        [&](const typed::ArgumentCount&) { return compute(tac::ArgumentCount{}); },
        [&](const typed::Argument& node) { return compute(tac::Argument{value(node.index)}); });
}

tac::Operand Translator::truth_value(ExpressionId id, ValueId into) {
    const Position position = module_[id].position;
    if (!into) into = function_.add_temporary(function_.integer);
    Label holds{"bool.true"};
    Label fails{"bool.false"};
    Label end{"bool.end"};
    condition(id, holds, fails);
    for (Label* outcome : {&holds, &fails}) {
        code_.place(*outcome, position);
        code_.emit(into, tac::Copy{tac::Integer{outcome == &holds}}, position);
        code_.jump(end, position);
    }
    code_.place(end, position);
    return into;
}

tac::Operand Translator::chosen_value(const typed::Choice& choice, tac::Type type, Position position) {
    const ValueId result = function_.add_temporary(type);
    const auto deliver = [&](ExpressionId id) {
        const Operand chosen = value(id, result);
        if (value_of(chosen) != result) code_.emit(result, tac::Copy{chosen}, position);
    };
    Label end{"choice.end"};
    for (const typed::Choice::Arm& arm : choice.arms) {
        Label then{"choice.then"};
        Label otherwise{"choice.else"};
        condition(arm.condition, then, otherwise);
        code_.place(then, position);
        deliver(arm.value);
        code_.jump(end, position);
        code_.place(otherwise, position);
    }
    deliver(choice.otherwise);
    code_.place(end, position);
    return result;
}

/// Of a global scalar or of a scalar element.
tac::Address Translator::address(ExpressionId id) {
    if (const auto* element = get_if<typed::Element>(&module_[id].node))
        return {value(element->array), value(element->index)};
    return {homes_[module_.variable_of(id)], tac::Integer{0}};
}

/// Nested arrays are flat, so an element that is an array is an offset into the outer one.
tac::Operand Translator::row(const typed::Element& element, const typed::Core::Expression& whole) {
    const Operand base = value(element.array);
    const tac::Binary offset{tac::Arithmetic::mul, value(element.index), tac::Integer{module_.types.words(whole.type)}};
    return code_.compute(
        tac::Binary{tac::Arithmetic::add, base, code_.compute(offset, function_.integer, whole.position)},
        tac::Type::ptr, whole.position);
}

tac::Operand Translator::checked(const typed::Checked& check, Position position) {
    const Operand index = value(check.index);
    code_.emit({}, tac::CheckLower{index}, position);
    if (check.length) code_.emit({}, tac::CheckUpper{index, value(check.length)}, position);
    return index;
}

tac::Operand Translator::assign(const typed::Assign& assign, const typed::Core::Expression& whole) {
    const Position position = whole.position;
    if (const ValueId variable = register_of(assign.target)) {
        const Operand result = value(assign.value, copies_reads_ ? ValueId{} : variable);
        if (value_of(result) != variable) code_.emit(variable, tac::Copy{result}, position);
        return result;
    }
    const tac::Store store{address(assign.target), value(assign.value)};
    code_.emit({}, store, position);
    return store.value;
}

tac::Operand Translator::arithmetic(const typed::Arithmetic& chain, tac::Type type, ValueId into) {
    Operand result = value(chain.first);
    for (const typed::Arithmetic::Link& link : chain.links) {
        const bool is_last = &link == &chain.links.back();
        result = code_.compute(tac::Binary{link.op, result, value(link.operand)}, type, link.position,
                               is_last ? into : ValueId{});
    }
    return result;
}

tac::Operation Translator::call(const typed::Core::Expression& call) {
    std::vector<Operand> arguments;
    if (const auto* own = get_if<typed::Call>(&call.node)) {
        arguments.reserve(own->arguments.size());
        for (const ExpressionId argument : own->arguments) arguments.push_back(value(argument));
        return tac::Call{own->callee, std::move(arguments)};
    }
    const auto& import = get<typed::CallImport>(call.node);
    for (const ExpressionId argument : import.arguments) {
        arguments.push_back(value(argument));
        if (is_array(module_[argument].type)) arguments.push_back(words_in(argument));
    }
    return tac::CallImport{import.callee, std::move(arguments)};
}

tac::Operand Translator::words_in(ExpressionId array) {
    if (!module_.passes_lengths) return tac::Integer{runtime::unknown_size};
    const typed::TypeId type = module_[array].type;
    if (!module_.types.is_open_array(type)) return tac::Integer{module_.types.words(type)};
    const tac::Binary words{tac::Arithmetic::mul, homes_[module_[module_.variable_of(array)].length],
                            tac::Integer{module_.types.words(module_.types.element(type))}};
    return code_.compute(words, function_.integer, module_[array].position);
}

}  // namespace cminus::lower

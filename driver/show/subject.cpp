#include "driver/show/subject.hpp"

#include "ir/mir/liveness.hpp"
#include "ir/mir/print.hpp"
#include "ir/three_address/print.hpp"

namespace cminus::show {
namespace {

template <class Function>
Code start_code(FunctionId id, const Function& function) {
    Code code{
        .id = id, .name = function.name, .graph = Graph(function), .order = function.order, .def_uses = DefUses(0, 0)};
    code.labels = tac::NameSpace().claim_all(function.blocks);
    code.lines.resize(function.blocks.size());
    code.place.resize(function.blocks.size());
    for (std::size_t place = 0; place < code.order.size(); ++place) code.place[code.order[place]] = place;
    return code;
}

template <class BlockType>
std::vector<Code> list_functions(const tac::ModuleOf<BlockType>& module) {
    const tac::ModuleNames names(module);
    std::vector<Listing> listings = print_blocks(module);
    auto listing = listings.begin();
    std::vector<Code> functions;
    for (const FunctionId id : module.functions.ids()) {
        Code& code = functions.emplace_back(start_code(id, module.functions[id]));
        code.values = tac::LocalNames(names, module.functions[id]).values;
        code.def_uses = def_uses(module.functions[id]);
        for (const BlockId block : code.order) {
            for (Listing::Line& line : std::span(listing->lines).subspan(1))
                code.lines[block].push_back(std::move(line.text));
            ++listing;
        }
    }
    return functions;
}

template <mir::AnyModule Module>
std::vector<Code> list_functions(const Module& module) {
    std::vector<Code> functions;
    for (const FunctionId id : module.functions.ids()) {
        const typename Module::Function& function = module.functions[id];
        const mir::Printer printer(module, function);
        Code& code = functions.emplace_back(start_code(id, function));
        for (const ValueId value : function.values.ids()) code.values.add(printer.value(value));
        if constexpr (Module::stage < mir::Stage::allocated) code.def_uses = mir::def_uses(function);
        for (const BlockId block : code.order) {
            for_each_instruction(function[block],
                                 [&](const auto& one) { code.lines[block].push_back(printer.instruction(one)); });
        }
    }
    return functions;
}

}  // namespace

Set Code::labels_of(std::vector<BlockId> blocks) const {
    std::ranges::sort(blocks, {}, [&](BlockId block) { return place[block]; });
    Set set;
    for (const BlockId block : blocks) set.push_back(labels[block]);
    return set;
}

FunctionView Code::start_view() const {
    FunctionView view{name, {"blocks", {"name"}}};
    for (const BlockId block : order) view.blocks.rows.push_back({labels[block]});
    return view;
}

Drawing Code::draw(const std::function<void(BlockId, std::vector<std::string>&)>& annotate) const {
    Drawing drawing;
    for (const BlockId block : order) {
        std::vector<std::string>& box = drawing.boxes.emplace_back(std::vector{labels[block] + ':'});
        for (const std::string& line : lines[block]) box.push_back("  " + line);
        annotate(block, box);
        const std::span<const BlockId> successors = graph.successors(block);
        for (std::size_t i = 0; i < successors.size(); ++i) {
            drawing.edges.push_back({place[block], place[successors[i]], label_of_successor(i, successors.size())});
        }
    }
    return drawing;
}

Subject::Subject(const AnyIr& whole, const Options& asked) : ir(whole), options(asked) {
    functions = match(ir.module, [](const auto& module) {
        if constexpr (requires { list_functions(module); }) return list_functions(module);
        return std::vector<Code>();
    });
    std::erase_if(functions,
                  [&](const Code& code) { return !options.function.empty() && code.name != options.function; });
}

void Subject::spend(std::size_t work) {
    check_room_for(work);
    spent_ += work;
}

void Subject::check_room_for(std::size_t work) const {
    if (spent_ + work > options.most_work) throw TooLarge();
}

std::string_view symbol_of(tac::Relation relation) {
    return std::array{"<", "<=", ">", ">=", "==", "!="}[static_cast<std::size_t>(relation)];
}

}  // namespace cminus::show

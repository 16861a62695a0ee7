// Makes four iterations of an unrolled loop at once, in SSE2's registers (superword-level parallelism).
//
//     load x, 0(a)[i]; add y, x, k; store y, 0(b)[i]                  vload xmm8, 0(a)[i]
//     load x.1, 4(a)[i]; add y.1, x.1, k; store y.1, 4(b)[i]    =>    splat xmm9, k
//     ... and the same at 8 and at 12                                 paddd xmm8, xmm9
//                                                                     vstore xmm8, 0(b)[i]
//
// As Larsen and Amarasinghe do, it starts from four stores to neighbouring words and follows their values back, for as
// long as all four *lanes* do the same thing. The whole tree then runs where the last store was. It is evaluated on a
// stack of registers that the allocator is told to leave alone, so no vector is ever spilled.
#include <algorithm>
#include <array>

#include "ir/mir/liveness.hpp"
#include "passes/pass.hpp"
#include "passes/targets/x86_64/loop_body.hpp"
#include "passes/targets/x86_64/target.hpp"

namespace cminus::x86_64 {
namespace {

constexpr std::size_t lane_count = 4;
constexpr Word lane_bytes = 4;

/// A place in the block for each lane.
using Lanes = std::array<std::size_t, lane_count>;

struct Packing {
    Opcode scalar, packed;
};

constexpr Packing packings[] = {{&add, &paddd},          {&sub, &psubd},         {&bit_and, &pand}, {&imul, &pmul},
                                {&imul_constant, &pmul}, {&lea_multiple, &pmul}, {&shl, &pslld},    {&sar, &psrad},
                                {&shr, &psrld},          {&fadd, &addps},        {&fsub, &subps},   {&fmul, &mulps},
                                {&fdiv, &divps},         {&to_real, &cvtdq2ps}};

/// The stores to the three words after that of `lowest`, if the block has them.
std::optional<Lanes> find_lanes(const LoopBody& body, std::size_t lowest, const std::vector<bool>& is_taken) {
    Lanes stores{lowest};
    for (std::size_t lane = 1; lane < lane_count; ++lane) {
        const auto is_next_word = [&](std::size_t place) {
            return body.is_store(place) && !is_taken[place] && body.distance(stores[lane - 1], place) == lane_bytes;
        };
        while (stores[lane] < body.size() && !is_next_word(stores[lane])) ++stores[lane];
        if (stores[lane] == body.size()) return std::nullopt;
    }
    return stores;
}

/// Makes the vector code for four stores.
class Tree {
public:
    Tree(LaidOut::Function& function, const LoopBody& body, const Lanes& stores)
        : function_(function), body_(body), stores_(stores), end_(std::ranges::max(stores)) {}

    /// Where the code belongs.
    std::size_t end() const { return end_; }
    const std::vector<Operation>& code() const { return code_; }
    /// Why `build` failed.
    std::string_view obstacle() const { return obstacle_; }

    bool build() { return evaluate(stores_, &Operation::r, first_vector) && access(stores_, &vstore, first_vector); }

private:
    bool refuse(std::string_view why) {
        obstacle_ = why;
        return false;
    }

    /// Leaves one operand of the four `users` in the register `top`. Those above it are free.
    bool evaluate(const Lanes& users, Register Operation::* operand, int top) {
        constexpr std::size_t largest_tree = 64;
        if (top == real_scratch.number || code_.size() > largest_tree) return refuse("its expression is too large");

        const auto in_lane = [&](std::size_t user) { return body_.contents(body_.operation(user).*operand, user); };
        const Contents first = in_lane(users[0]);
        if (std::ranges::all_of(users, [&](std::size_t user) { return in_lane(user) == first; })) {
            if (!body_.is_unchanged(first.holder, users[0], end_)) return refuse("a variable changes within it");
            const bool is_real = function_.class_of(first.holder.value) == RegisterClass::real;
            code_.push_back({is_real ? &fsplat : &splat, real(top), first.holder});
            return true;
        }

        Lanes makers{};
        for (std::size_t lane = 0; lane < lane_count; ++lane) {
            const std::optional<std::size_t> maker = in_lane(users[lane]).made_by;
            if (!maker) return refuse("a value passes from one iteration to the next");
            makers[lane] = *maker;
        }
        const auto is_load = [&](std::size_t place) { return body_.is_load(place); };
        return std::ranges::all_of(makers, is_load) ? access(makers, &vload, top) : compute(makers, top);
    }

    bool compute(const Lanes& makers, int top) {
        const Operation& model = body_.operation(makers[0]);
        const auto is_alike = [&](std::size_t place) {
            const Operation& other = body_.operation(place);
            return other.opcode == model.opcode && other.d == model.d && bool(other.t) == bool(model.t);
        };
        if (!std::ranges::all_of(makers, is_alike)) return refuse("its iterations do not all do the same");
        const Packing* packing = std::ranges::find(packings, model.opcode, &Packing::scalar);
        if (packing == std::end(packings)) return refuse("SSE2 lacks one of its operations");

        if (!evaluate(makers, &Operation::s, top)) return false;
        if (!packing->packed->reads_t) {
            code_.push_back({packing->packed, real(top), {}, {}, model.d});
            return true;
        }
        if (!evaluate_right(makers, top + 1)) return false;
        code_.push_back({packing->packed, real(top), {}, real(top + 1)});
        return true;
    }

    /// The right operand may be a constant in the instruction.
    bool evaluate_right(const Lanes& makers, int top) {
        const Operation& model = body_.operation(makers[0]);
        if (model.t) return evaluate(makers, &Operation::t, top);
        if (top == real_scratch.number) return refuse("its expression is too large");
        const Word number = model.opcode == &lea_multiple ? model.d + 1 : model.d;
        code_.push_back({&splat, real(top), {function_.values.add({"constant", Constant{.d = number}})}});
        return true;
    }

    /// A vector's load or store, at the address of its first lane.
    bool access(const Lanes& accesses, Opcode opcode, int top) {
        for (std::size_t lane = 1; lane < lane_count; ++lane) {
            if (body_.distance(accesses[lane - 1], accesses[lane]) != lane_bytes)
                return refuse("it does not go through an array word by word");
        }
        if (!std::ranges::all_of(accesses, [&](std::size_t place) { return may_wait(place); }))
            return refuse("one iteration may use a word that another writes");
        Operation vector = body_.operation(accesses[0]);
        if (!body_.is_unchanged(vector.s, accesses[0], end_) || !body_.is_unchanged(vector.t, accesses[0], end_))
            return refuse("a variable changes within it");
        vector.opcode = opcode;
        vector.r = real(top);
        code_.push_back(vector);
        return true;
    }

    /// Whether an access may be put off to the end. A load need not pass the tree's own stores, which come last.
    bool may_wait(std::size_t access) const {
        for (std::size_t passed = access + 1; passed < end_; ++passed) {
            const bool writes = body_.is_store(passed) && std::ranges::count(stores_, passed) == 0;
            const bool order_matters = writes || (body_.is_store(access) && body_.is_load(passed));
            if (order_matters && body_.may_meet(access, passed)) return false;
        }
        return true;
    }

    LaidOut::Function& function_;
    const LoopBody& body_;
    Lanes stores_;
    std::size_t end_;
    std::vector<Operation> code_;
    std::string_view obstacle_;
};

/// The block's code with each tree in place of its stores. Empty if there is none.
std::vector<VirtualInstruction> with_trees(LaidOut::Function& function, BlockId block, const PointsInto& objects,
                                           Remarks& remarks) {
    const LoopBody body(function[block], objects);
    std::vector<bool> is_taken(body.size());
    std::vector<std::vector<Operation>> tree_at(body.size());
    for (std::size_t place = 0; place < body.size(); ++place) {
        if (!body.is_store(place) || is_taken[place]) continue;
        const std::optional<Lanes> stores = find_lanes(body, place, is_taken);
        if (!stores) continue;
        Tree tree(function, body, *stores);
        const bool was_built = tree.build();
        if (!was_built) {
            remarks.missed(body.position(place), "this store cannot be vectorised: ", tree.obstacle());
            continue;
        }
        for (const std::size_t packed : *stores) is_taken[packed] = true;
        tree_at[tree.end()] = tree.code();
    }
    if (std::ranges::count(is_taken, true) == 0) return {};

    std::vector<VirtualInstruction> code;
    for (std::size_t place = 0; place < body.size(); ++place) {
        if (!is_taken[place]) code.push_back(function[block].instructions[place]);
        for (const Operation& vector : tree_at[place]) code.push_back({vector, body.position(place)});
    }
    return code;
}

/// Removes the lanes' own instructions, but for those whose results something else wants.
void remove_dead_lanes(std::vector<VirtualInstruction>& code, const Terminator& end, const LiveSets& live) {
    std::set<ValueId> wanted, overwritten;
    const auto want = [&](Register used) { wanted.insert(used.value); };
    const auto is_wanted = [&](ValueId value) {
        bool is_live_out = false;
        for_each_successor(end, [&](BlockId next) { is_live_out |= live.is_live_in(next, value); });
        return wanted.contains(value) || (is_live_out && !overwritten.contains(value));
    };
    for_each_use(end, want);
    std::vector<VirtualInstruction> kept;
    for (std::size_t place = code.size(); place-- > 0;) {
        if (const Register* result = result_of(code[place])) {
            const bool has_effect = get<Operation>(code[place].node).opcode->effect != OpcodeInfo::Effect::none;
            if (!has_effect && !is_wanted(result->value)) continue;
            wanted.erase(result->value);
            overwritten.insert(result->value);
        }
        for_each_use(code[place], want);
        kept.push_back(code[place]);
    }
    code.assign(kept.rbegin(), kept.rend());
}

/// A loop of one block, with no check or call that the stores would have to pass.
bool is_plain_loop(const LaidOut::Function& function, BlockId block) {
    constexpr std::size_t longest = 200;  // The search is cubic.
    const std::vector<VirtualInstruction>& code = function[block].instructions;
    bool repeats = false;
    for_each_successor(function[block].terminator, [&](BlockId next) { repeats |= next == block; });
    const auto is_scalar_operation = [](const VirtualInstruction& one) {
        return as<Operation>(one) && as<Operation>(one)->r.value;
    };
    return repeats && code.size() <= longest && std::ranges::all_of(code, is_scalar_operation);
}

}  // namespace

Changed vectorise_loops(LaidOut::Function& function, Context& context) {
    const auto is_candidate = [&](BlockId block) { return is_plain_loop(function, block); };
    const bool has_narrow_words = function.native.word_bits == 32 && function.native.real_bits == 32;
    if (!has_narrow_words || std::ranges::none_of(function.order, is_candidate)) return Changed::no;

    const PointsInto objects = find_objects(function);
    const LiveSets live = live_values(function, Graph(function));
    Changed changed = Changed::no;
    for (const BlockId block : function.order) {
        if (!is_candidate(block)) continue;
        std::vector<VirtualInstruction> code = with_trees(function, block, objects, context.remarks);
        if (code.empty()) continue;
        remove_dead_lanes(code, function[block].terminator, live);
        const Position position = function[block].terminator.position;
        if (code.size() >= function[block].instructions.size()) {
            context.remarks.missed(position, "with vectors, this loop would be no shorter");
            continue;
        }
        context.remarks.done(position, "this loop now works on four words at once");
        for (const VirtualInstruction& one : code) {
            const Register used = get<Operation>(one.node).r;
            if (!used.value) function.reserved |= only(used.number);
        }
        function[block].instructions = std::move(code);
        changed = Changed::yes;
    }
    return changed;
}

}  // namespace cminus::x86_64

// Owns the generated code and decides when it may be entered. At first the open addresses are the start and the return
// points of calls. If the program keeps arriving somewhere else, that address is opened and all is translated again.
#include "tm/engines/jit/jit.hpp"

#include <sys/mman.h>

#include <utility>

#include "support/platform.hpp"
#include "tm/engines/jit/translator.hpp"

namespace cminus::tm::jit {
namespace {

/// Writable at first and executable after `seal`, but never both.
class CodePages {
public:
    explicit CodePages(std::size_t size) : size_(size), start_(platform::map_pages(size)) {}
    ~CodePages() {
        if (exist()) munmap(start_, size_);
    }
    CodePages(const CodePages&) = delete;
    CodePages& operator=(const CodePages&) = delete;

    bool exist() const { return start_ != nullptr; }
    std::span<std::byte> bytes() const { return {static_cast<std::byte*>(start_), size_}; }
    bool seal() { return mprotect(start_, size_, PROT_READ | PROT_EXEC) == 0; }

private:
    std::size_t size_;
    void* start_;
};

class JitEngine : public FastEngine {
public:
    JitEngine(Cpu& cpu, Counting counting) : cpu_(cpu), counting_(counting), ops_(decode(cpu)), open_(ops_.size()) {
        open_[0] = true;
        for (std::size_t address = 0; address + 1 < ops_.size(); ++address) open_[address + 1] = is_call(ops_, address);
    }

    /// On failure the earlier translation, if any, stays in use.
    bool compile() {
        constexpr std::size_t reach_of_jumps = INT32_MAX;
        const std::size_t size = translation_bytes(ops_.size());
        auto pages = std::make_unique<CodePages>(size);
        if (size > reach_of_jumps || !pages->exist()) return false;
        const Limits limits{cpu_.bits(), cpu_.memory.size(), cpu_.real_bits()};
        Blocks blocks = analyse(ops_, open_, limits);
        Translation translation = translate(ops_, blocks, limits, counting_, pages->bytes());
        if (!pages->seal()) return false;
        pages_ = std::move(pages);
        blocks_ = std::move(blocks);
        translation_ = std::move(translation);
        return true;
    }

    std::int64_t advance(std::int64_t budget) override {
        // Between two checks of the limit the code only runs forward, and the unpaid steps are no more than that.
        const std::int64_t reserve = 2 * std::ssize(ops_);
        while (budget >= reserve) {
            const Entry* entry = find_entry();
            if (!entry) {
                if (cpu_.pc() != after_refusal_) open_[cpu_.pc()] = true;
                after_refusal_ = cpu_.pc() + 1;
                count_detour();
                break;
            }
            Context context{cpu_.reg.data(), cpu_.memory.words<std::byte>().data(), budget - reserve + entry->unpaid,
                            false};
            translation_.run(&context, entry->code);
            budget = context.fuel + reserve;
            after_refusal_ = -1;
            if (!context.missed) break;
            open_[cpu_.pc()] = true;
            count_detour();
        }
        return budget;
    }

private:
    const Entry* find_entry() const {
        const std::uint32_t index = blocks_.starting_at[cpu_.pc()];
        if (index == Blocks::none) return nullptr;
        const std::optional<Facts>& facts = blocks_.list[index].facts;
        return facts && hold(*facts, cpu_.reg) ? &translation_.entries[index] : nullptr;
    }

    /// Waiting twice as long each time keeps the cost of translating below that of the detours.
    void count_detour() {
        ++detours_;
        if (detours_ < patience_) return;
        patience_ *= 2;
        compile();
    }

    /// Translating an instruction costs about as much as this many detours through `Cpu::step`.
    static constexpr std::int64_t detours_per_instruction = 8;

    Cpu& cpu_;
    const Counting counting_;
    const std::vector<Decoded> ops_;
    std::vector<bool> open_;

    std::unique_ptr<CodePages> pages_;
    Blocks blocks_;
    Translation translation_;

    Word after_refusal_ = -1;  ///< Arriving here is only the sequel of the last detour.
    std::int64_t detours_ = 0;
    std::int64_t patience_ = detours_per_instruction * std::ssize(ops_);
};

}  // namespace
}  // namespace cminus::tm::jit

namespace cminus::tm {

std::unique_ptr<FastEngine> make_jit_engine(Cpu& cpu, Counting counting) {
    auto engine = std::make_unique<jit::JitEngine>(cpu, counting);
    return engine->compile() ? std::move(engine) : nullptr;
}

}  // namespace cminus::tm

// The `cminus` options of a golden test, in a form that lets a tool run the same program in another way.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace cminus {

class TestOptions {
public:
    /// In a list of names, one that ends in `*` stands for all that start so: `-O*`, `--dump-*`.
    using Names = std::initializer_list<std::string_view>;

    TestOptions() = default;
    explicit TestOptions(const std::vector<std::string>& words);

    bool has(Names names) const;
    TestOptions only(Names names) const { return filtered(names, true); }
    TestOptions without(Names names) const { return filtered(names, false); }
    TestOptions with(const std::vector<std::string>& words) const;

    /// Those that say what the program means, whatever the pipeline.
    TestOptions for_language() const { return only({"--lang", "--bounds"}); }
    /// Those that `tm --run` takes too, with the program's arguments.
    TestOptions for_machine() const { return only({"--max-steps", "--dmem", "--imem", "--link", "--"}); }

    /// The program's own arguments come last, after `--`.
    std::vector<std::string> words() const;

private:
    /// An option's word, and any words that are its value. `--` owns all that follow it.
    using Option = std::vector<std::string>;

    static bool is_named(const Option& option, Names names);
    TestOptions filtered(Names names, bool keep_named) const;

    std::vector<Option> options_;
};

}  // namespace cminus

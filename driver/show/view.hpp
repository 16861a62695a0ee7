// What an analysis has found, as tables and pictures. Text, JSON and DOT are all written from this.
#pragma once

#include <string>
#include <vector>

#include "ir/dot.hpp"
#include "support/variant.hpp"

namespace cminus::show {

struct Nothing {};
using Set = std::vector<std::string>;
using Cell = variant<Nothing, bool, Word, double, std::string, Set>;

struct Table {
    std::string name;
    std::vector<std::string> columns;
    std::vector<std::vector<Cell>> rows;
};

struct FunctionView {
    std::string name;
    Table blocks;  ///< Its first column has their names.
    std::vector<Table> tables;
    std::vector<Table> steps;
    Drawing drawing;
};

struct View {
    std::string analysis;
    std::string pass;           ///< Empty if it is of the input itself.
    std::vector<Table> tables;  ///< Of the whole program.
    Drawing drawing;
    std::vector<FunctionView> functions;
};

std::string text_of(const Cell& cell);

/// With its columns aligned, under their headings.
std::vector<std::string> lines_of(const Table& table);

/// Without a heading.
std::string as_text(const FunctionView& function);
std::string as_text(const std::vector<Table>& tables);

std::string as_text(const View& view);
std::string as_json(const View& view);
std::string as_dot(const View& view);

}  // namespace cminus::show

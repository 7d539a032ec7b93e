#include "plans/description.h"

#include "core/runtime/overloaded.h"
#include "core/runtime/stack.h"
#include "core/text/counted.h"
#include "core/text/unicode.h"

#include <fmt/ranges.h>

#include <array>

namespace cascade::plans {
namespace {

using Lines = std::vector<std::string>;

struct KeptDescription {
    Lines lines;
};

std::string listOf(const Lines& items) {
    return fmt::to_string(fmt::join(items, ", "));
}

std::string wordsFor(const Value& value) {
    if (value.isNumeric()) {
        return message("{}", value.toDouble());
    }
    if (value.is(Kind::Text)) {
        return message("\"{}\"", value.asText());
    }
    if (value.is(Kind::Logical)) {
        return message("{}", value.asLogical());
    }
    return value.isNull() ? "null" : message("<{}>", kindName(value.kind()));
}

std::string wordsFor(const Expression& expression, bool isOperand);

std::string wordsFor(const form::Apply& apply, bool isOperand) {
    const bool isOperator =
        !apply.name.empty() && apply.operands.size() == 2 &&
        (apply.name == "in" || (!isAsciiLetter(static_cast<unsigned char>(apply.name.front())) &&
                                apply.name.front() != '#'));
    Lines operands;
    for (const Expression& operand : apply.operands) {
        operands.push_back(wordsFor(operand, isOperator || apply.name.empty()));
    }
    if (apply.name.empty() && operands.size() == 1) {
        return operands.front(); // A coercion, which nobody wrote.
    }
    if (isOperator) {
        return message(isOperand ? "({} {} {})" : "{} {} {}", operands[0], apply.name, operands[1]);
    }
    return message("{}({})", apply.name, listOf(operands));
}

std::string wordsFor(const Expression& expression, bool isOperand) {
    if (!expression) {
        return "…";
    }
    const auto of = [](const Expression& part) {
        return withStack([&] { return wordsFor(part, true); });
    };
    const auto grouped = [isOperand](const std::string& text) {
        return isOperand ? '(' + text + ')' : text;
    };
    return std::visit(
        Overloaded{[](const form::Constant& own) { return wordsFor(own.value); },
                   [](const form::Row&) { return std::string("the row"); },
                   [](const form::Column& own) { return message("[{}]", own.name); },
                   [](const form::Shared&) { return std::string("<shared>"); },
                   [](const form::Opaque&) { return std::string("…"); },
                   [&](const form::Apply& own) { return wordsFor(own, isOperand); },
                   [&](const form::Among& own) {
                       return grouped(of(own.item) + " in " + of(own.collection));
                   },
                   [&](const form::Choose& own) {
                       return grouped(message("if {} then {} else {}", of(own.condition),
                                              of(own.whenTrue), of(own.whenFalse)));
                   },
                   [&](const form::Connect& own) {
                       return grouped(of(own.left) + (own.decidingValue ? " or " : " and ") +
                                      of(own.right));
                   },
                   [&](const form::Coalesce& own) {
                       const Value* byDefault = constantOf(own.right);
                       return byDefault && byDefault->isIdenticalTo(false)
                                  ? wordsFor(own.left, isOperand)
                                  : grouped(of(own.left) + " ?? " + of(own.right));
                   },
                   [&](const form::Require& own) { return wordsFor(own.result, isOperand); }},
        expression->form());
}

std::string wordsFor(const step::Add& add, const Table& table) {
    Lines columns;
    std::size_t position = table.columnCount() - add.formulas.size();
    for (const RowFormula& formula : add.formulas) {
        columns.push_back(message("[{}] = {}", table.names()[position++], describe(formula())));
    }
    return "Add " + listOf(columns);
}

std::string wordsFor(const step::Range& range) {
    if (range.count == SIZE_MAX) {
        return "Skip " + counted(range.offset, "row");
    }
    return message(range.offset == 0 ? "Keep {}" : "Keep {} after {}", counted(range.count, "row"),
                   range.offset);
}

std::string namesOf(const Table& table, std::span<const std::size_t> columns) {
    Lines names;
    for (const std::size_t column : columns) {
        names.push_back(message("[{}]", table.names()[column]));
    }
    return listOf(names);
}

std::string wordsFor(const step::Sort& sort) {
    Lines keys;
    for (const step::Sort::Key& key : sort.keys) {
        keys.push_back(describe(key.formula()) + (key.isDescending ? " descending" : ""));
    }
    return "Sort by " + listOf(keys);
}

std::string wordsFor(const step::Group& group) {
    constexpr std::array functions{"rows", "count", "sum", "average", "least", "greatest"};
    Lines keys;
    Lines totals;
    for (const auto& [total, formula] : group.columns) {
        if (!total) {
            keys.push_back(describe(formula()));
        } else if (total == AggregateFunction::Rows) {
            totals.emplace_back("the number of rows");
        } else {
            totals.push_back(message("the {} of {}", functions.at(static_cast<std::size_t>(*total)),
                                     describe(formula())));
        }
    }
    return "Group by " + listOf(keys) + (totals.empty() ? "" : ", with " + listOf(totals));
}

std::string wordsFor(const step::Join& join, std::span<const Ref<const Table>> inputs) {
    constexpr std::array kinds{"inner",     "left outer", "right outer", "full outer",
                               "left anti", "right anti", "left semi",   "right semi"};
    return message("Join ({}) on {} = {}", kinds.at(static_cast<std::size_t>(join.kind)),
                   namesOf(*inputs[0], join.leftKeys), namesOf(*inputs[1], join.rightKeys));
}

std::string wordsFor(const Plan& plan, const Table& table) {
    return std::visit(
        Overloaded{
            [](const step::Scan& own) { return "Read " + own.source; },
            [](const step::Choose& own) {
                return "Choose " + counted(own.columns.size(), "column");
            },
            [&](const step::Add& own) { return wordsFor(own, table); },
            [](const step::Filter& own) { return "Filter by " + describe(own.condition()); },
            [](const step::EachRow& own) { return message("Apply {}", own.function); },
            [](const step::Range& own) { return wordsFor(own); },
            [](const step::While& own) {
                return message("{} while {}", own.keeps ? "Keep" : "Skip",
                               describe(own.condition()));
            },
            [](const step::Last& own) { return "Keep the last " + counted(own.count, "row"); },
            [&](const step::Append&) { return "Append " + counted(plan.inputs().size(), "table"); },
            [](const step::Sort& own) { return wordsFor(own); },
            [&](const step::Distinct& own) {
                return "Keep distinct rows by " + namesOf(table, own.keys);
            },
            [](const step::DistinctValues& own) {
                return "List the distinct values of " + describe(own.formula());
            },
            [](const step::Group& own) { return wordsFor(own); },
            [&](const step::Join& own) { return wordsFor(own, plan.inputs()); },
            [](const step::AllRows& own) { return message("Apply {} to all rows", own.function); }},
        plan.step());
}

void addLines(const Table& table, const std::string& indent, Lines& lines) {
    // A table that is read in two places is written out in both, which could double at each step.
    constexpr std::size_t mostLines = 200;
    if (lines.size() >= mostLines) {
        return;
    }
    const Plan* plan = planOf(table);
    if (!plan) {
        lines.push_back(indent + "Take " +
                        (table.isHeld() ? counted(table.rowCount(), "row") : "the rows") +
                        " in memory");
        return;
    }
    for (const Ref<const Table>& input : plan->inputs()) {
        withStack(
            [&] { addLines(*input, plan->inputs().size() > 1 ? indent + "  " : indent, lines); });
    }
    lines.push_back(indent + wordsFor(*plan, table));
}

} // namespace

std::string describe(const Expression& expression) {
    return wordsFor(expression, false);
}

std::vector<std::string> describe(const Table& table) {
    Lines lines = table.memo<KeptDescription>().lines;
    if (lines.empty() && !table.isHeld()) {
        addLines(table, "", lines);
    }
    return lines;
}

void keepDescription(const Table& stream) {
    stream.memo<KeptDescription>().lines = describe(stream);
}

} // namespace cascade::plans

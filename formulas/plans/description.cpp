#include "plans/description.h"

#include "core/runtime/overloaded.h"
#include "core/runtime/stack.h"
#include "core/text/counted.h"
#include "core/text/unicode.h"

#include <fmt/ranges.h>

namespace cascade::plans {
namespace {

using Lines = std::vector<std::string>;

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
    return message("{}({})", apply.name, fmt::to_string(fmt::join(operands, ", ")));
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
    return "Add " + fmt::to_string(fmt::join(columns, ", "));
}

std::string wordsFor(const step::Range& range) {
    if (range.count == SIZE_MAX) {
        return "Skip " + counted(range.offset, "row");
    }
    return message(range.offset == 0 ? "Keep {}" : "Keep {} after {}", counted(range.count, "row"),
                   range.offset);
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
            [&](const step::Append&) {
                return "Append " + counted(plan.inputs().size(), "table");
            }},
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
    Lines lines;
    addLines(table, "", lines);
    return lines;
}

} // namespace cascade::plans

#include "presentation/problems.h"

#include "calculation/evaluate.h"
#include "core/text/message.h"
#include "core/values/record.h"
#include "culture/culture.h"
#include "value_text/display.h"

#include <algorithm>

namespace cascade {
namespace {

/// A record's fields are spelled out. Forces nothing.
std::u16string detailText(const Value& detail) {
    constexpr std::size_t longest = 200;
    if (!detail.is(Kind::Record)) {
        return oneLine(displayText(detail, Culture::invariant()), longest);
    }
    const auto& record = detail.as<Record>();
    std::u16string text;
    for (std::size_t index = 0; index < record.size() && text.size() <= longest; ++index) {
        text.append(index == 0 ? u"" : u", ").append(record.names()[index]).append(u" = ");
        text += oneLine(displayText(peek(record.slot(index)), Culture::invariant()), longest);
    }
    return oneLine(text, longest);
}

/// With M's reason unless it is the usual one, and with a detail that a formula gave. The details
/// of the library's own errors only repeat their messages.
std::string fullMessage(const Error& error) {
    std::string text =
        error.message.empty() ? "An error without a message was raised." : error.message.utf8();
    if (error.reason.empty()) {
        return text;
    }
    if (error.reason != u"Expression.Error") {
        text = message("{}: {}", error.reason, text);
    }
    if (!error.detail.isNull() && !error.extraFields.isNull()) {
        text += message(" (detail: {})", detailText(error.detail));
    }
    return text;
}

} // namespace

Problem problemOf(const Contents& contents, const Value& error, CellId holder) {
    const auto& details = error.as<Error>();
    Problem problem{.cell = holder, .message = fullMessage(details)};
    if (!details.origin) {
        return problem;
    }
    const Origin& origin = *details.origin;
    if (contents.contains(origin.cell)) {
        problem.cell = origin.cell;
    }
    const bool isInFormula = contents.contains(origin.cell)
                                 ? contents.cell(origin.cell).formula() != nullptr
                                 : origin.cell == holder;
    if (isInFormula && origin.span != Span()) {
        problem.span = origin.span;
    }
    std::string where = origin.step.empty() ? "" : message("step '{}'", origin.step);
    if (origin.row) {
        where += message("{}row {}", where.empty() ? "" : ", ", *origin.row + 1);
    }
    problem.message += where.empty() ? "" : message(" (in {})", where);
    return problem;
}

std::vector<Problem> problemsOf(const Calculator& calculator, CellId cell) {
    return problemsOf(calculator, cell, calculator.outcome(cell).result.value);
}

std::vector<Problem> problemsOf(const Calculator& calculator, CellId cell, const Value& error) {
    const Contents& contents = calculator.contents();
    const bool hasFormula = contents.cell(cell).formula() != nullptr;
    std::vector<Problem> problems;
    bool hasCause = false;
    for (const Diagnostic& diagnostic : calculator.diagnostics(cell)) {
        const bool isCause = !hasCause && isErrorFor(diagnostic, error, cell);
        problems.insert(
            isCause ? problems.begin() : problems.end(),
            {cell, hasFormula ? std::optional(diagnostic.span) : std::nullopt, diagnostic.message});
        hasCause = hasCause || isCause;
    }
    if (error.isError() && !hasCause) {
        problems.insert(problems.begin(), problemOf(contents, error, cell));
    }
    return problems;
}

std::vector<Problem> warningsOf(const Calculator& calculator, CellId cell) {
    std::vector<Problem> warnings;
    for (const std::string& warning : calculator.outcome(cell).warnings()) {
        warnings.push_back({.cell = cell, .message = warning, .isWarning = true});
    }
    return warnings;
}

std::string caretLines(std::u16string_view source, Span span) {
    constexpr std::size_t mostBefore = 60;
    constexpr std::size_t width = 100;
    const std::size_t start = std::min<std::size_t>(span.start, source.size());
    const std::size_t lineStart = source.substr(0, start).rfind(u'\n') + 1;
    const std::size_t from = start - std::min(start - lineStart, mostBefore);
    const std::size_t lineEnd = std::min(source.find_first_of(u"\r\n", start), source.size());
    std::u16string line(source.substr(from, std::min(lineEnd - from, width)));
    std::ranges::replace(line, u'\t', u' ');

    const std::u16string_view whole = line;
    const std::size_t indent = terminalWidth(whole.substr(0, start - from));
    const std::size_t length = terminalWidth(whole.substr(start - from, span.length()));
    return message("  {}\n  {}{}\n", oneLine(line), std::string(indent, ' '),
                   std::string(std::max<std::size_t>(length, 1), '^'));
}

} // namespace cascade

#include "models/cells/formula_line.h"

#include "document/strings.h"
#include "value_text/display.h"
#include "workbook/formula.h"

namespace cascade::gui {

FormulaLine formulaLine(const Formula& formula, Dialect dialect) {
    constexpr qsizetype longest = 400;
    const std::u16string shown = formula.shownIn(dialect);
    const std::u16string_view source = shown;
    FormulaLine line;
    std::uint32_t end = 0;
    for (const auto [span, role] : formula.language->authoring().highlight(source, dialect)) {
        if (line.text.size() > longest) {
            line.text += u'…';
            break;
        }
        const bool hugs = line.tokens.empty() ||
                          line.tokens.back().role == TokenRole::OpenBracket ||
                          role == TokenRole::CloseBracket;
        line.text += span.start > end && !hugs ? " " : "";
        const auto start = static_cast<std::uint32_t>(line.text.size());
        line.text += toQt(oneLine(source.substr(span.start, span.length()), longest));
        line.tokens.push_back({{start, static_cast<std::uint32_t>(line.text.size())}, role});
        end = span.end;
    }
    return line;
}

} // namespace cascade::gui

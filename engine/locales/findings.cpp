#include "locales/findings.h"

#include "presentation/shown_formula.h"
#include "value_text/display.h"

#include <algorithm>

namespace cascade {

const Formula& formulaOf(const Contents& contents, const CultureCause& cause) {
    const Cell& cell = contents.cell(cause.cell);
    return cell.formula() ? *cell.formula() : cell.inputTable()->calculated[cause.column].formula;
}

std::u16string causeText(const Contents& contents, const CultureCause& cause, Dialect dialect) {
    return std::u16string(ShownFormula(formulaOf(contents, cause), dialect).excerpt(cause.span));
}

std::u16string pinnedText(const Contents& contents, const CultureCause& cause, Dialect dialect) {
    Span span = cause.span;
    span.end += static_cast<std::uint32_t>(cause.pinned->source.size() -
                                           formulaOf(contents, cause).source.size());
    return std::u16string(ShownFormula(*cause.pinned, dialect).excerpt(span));
}

std::vector<std::u16string> tellingExcerpts(const std::vector<CultureGroup>& groups,
                                            std::size_t width) {
    const std::u16string& first = groups.front().literal;
    std::size_t common = first.size();
    for (const CultureGroup& group : groups) {
        const auto place = std::ranges::mismatch(first, group.literal).in1;
        common = std::min(common, static_cast<std::size_t>(place - first.begin()));
    }
    const std::size_t skipped = common > width * 2 / 3 ? common - width / 2 : 0;
    std::vector<std::u16string> excerpts;
    excerpts.reserve(groups.size());
    for (const CultureGroup& group : groups) {
        excerpts.push_back(
            oneLine((skipped > 0 ? u"…" : u"") + group.literal.substr(skipped), width));
    }
    return excerpts;
}

} // namespace cascade

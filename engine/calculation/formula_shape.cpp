#include "calculation/formula_shape.h"

#include "core/text/unicode.h"

#include <algorithm>

namespace cascade {
namespace {

/// A lone surrogate, which no stored formula holds.
constexpr char16_t blank = 0xDC00;

bool isNumeral(std::u16string_view source) {
    return std::ranges::all_of(source, [](char16_t unit) {
        return isAsciiDigit(unit) || unit == u'.' || unit == u'-' || unit == u'%';
    });
}

} // namespace

void FormulaShape::scan(const Cell& source, CellId id) {
    cell = CellId::None;
    names.clear();
    compiled.reset();
    const auto* formula = std::get_if<Formula>(&source.body);
    if (formula && isNumeral(formula->source)) {
        NoCells noCells;
        compiled = formula->language->compile(formula->source, noCells,
                                              {.cell = id, .dialect = formula->dialect});
    } else if (formula) {
        formula->language->findBareNames(formula->source, formula->dialect, names);
    }
    if (formula && !names.empty()) {
        blanked = formula->source.view();
        for (const BareName& name : names) {
            std::fill_n(blanked.begin() + name.span.start, name.span.length(), blank);
        }
        blanked += static_cast<char16_t>(formula->dialect);
    }
    cell = id;
}

} // namespace cascade

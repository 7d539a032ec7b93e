#include "workbook/cell.h"

#include "core/values/error.h"
#include "core/values/settled.h"
#include "workbook/languages.h"

#include <algorithm>

namespace cascade {
namespace {

/// Of an error, a table stores the message alone.
bool isStoredAlike(const Value& left, const Value& right) {
    return left.isError() && right.isError() ? left.as<Error>().message == right.as<Error>().message
                                             : certainlySame(left, right);
}

} // namespace

bool InputTable::operator==(const InputTable& other) const {
    const auto sameRow = [](const std::vector<Value>& left, const std::vector<Value>& right) {
        return std::ranges::equal(left, right, isStoredAlike);
    };
    return columns == other.columns && calculated == other.calculated &&
           std::ranges::equal(rows, other.rows, sameRow);
}

const Formula* Cell::formula() const {
    const auto* action = std::get_if<Action>(&body);
    return action ? &action->formula : std::get_if<Formula>(&body);
}

Formula* Cell::formula() {
    return const_cast<Formula*>(std::as_const(*this).formula());
}

bool Cell::isInput() const {
    const auto* plain = std::get_if<Formula>(&body);
    return plain && plain->language->formOf(plain->source, plain->dialect) == FormulaForm::Constant;
}

const Language* Cell::language() const {
    if (const Formula* source = formula()) {
        return source->language;
    }
    return inputTable() ? &powerFxLanguage() : nullptr;
}

} // namespace cascade

#pragma once

#include "core/language/language.h"
#include "workbook/cell.h"

#include <span>
#include <string_view>

namespace cascade {

/// Every language that a cell can hold.
std::span<const Language* const> allLanguages();
/// By Language::id. Null if there is none.
const Language* languageWithId(std::string_view id);

/// The default language, and that of actions and calculated columns.
const Language& powerFxLanguage();
const Language& mLanguage();

/// Whether the cell holds a formula in M.
bool isQuery(const Cell& cell);

} // namespace cascade

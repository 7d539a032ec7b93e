#pragma once

#include "core/language/dialect.h"
#include "powerfx/library/declaration.h"

#include <string>
#include <vector>

/// All the families together.
namespace cascade::powerfx {

struct LibraryFunction {
    const Declaration* declaration = nullptr;
    std::string_view family;
};

const std::vector<Family>& families();
/// In name order.
const std::vector<LibraryFunction>& functions();
const std::vector<const Enumeration*>& enumerations();

/// Each is null if there is none of exactly this name.
const Declaration* findFunction(std::u16string_view name);
const Enumeration* findEnumeration(std::u16string_view name);

/// The parameter that takes an argument, also where several parameters repeat in turn.
const Parameter& parameterAt(const Declaration& declaration, std::size_t argument);
/// `count: Float`, `[order: SortOrder = SortOrder.Ascending]` or `text: Text…`.
std::string describeParameter(const Parameter& parameter);
/// `Left(text, count)`, with the dialect's separator.
std::string signatureOf(const Declaration& declaration, Dialect dialect);

} // namespace cascade::powerfx

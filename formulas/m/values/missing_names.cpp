#include "m/values/missing_names.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/spelling.h"
#include "m/values/expect.h"

namespace cascade::m {
namespace {

/// `'a', 'b' and 'c'`, with `last` before the last.
std::string listed(std::span<const Text> names, std::string_view last) {
    std::string text;
    for (const Text& name : names) {
        text += message("{}'{}'", text.empty() ? "" : &name == &names.back() ? last : ", ", name);
    }
    return text;
}

[[noreturn]] void raiseMissing(std::span<const Text> missing, const Names& present,
                               std::string_view owner, std::string_view what) {
    raiseError(Reason::Expression,
               message("The {} has no {} {}.{}", owner, what, listed(missing, " or "),
                       adviceOnMissing(missing, present.all())),
               missing.size() == 1 ? Value(missing[0])
                                   : Value(textList({missing.begin(), missing.end()})));
}

} // namespace

std::vector<Text> namesMissingFrom(const Names& present, std::span<const Text> wanted) {
    std::vector<Text> missing;
    for (const Text& name : wanted) {
        if (!present.contains(name)) {
            missing.push_back(name);
        }
    }
    return missing;
}

std::string adviceOnMissing(std::span<const Text> missing, std::span<const Text> present) {
    constexpr std::size_t mostListed = 8;
    std::string hints;
    for (const Text& name : missing) {
        CancelScope::check();
        SpellingSuggester suggester(name);
        suggester.considerAll(present);
        if (const std::string hint = suggester.hint(); hints.find(hint) == std::string::npos) {
            hints += hint;
        }
    }
    if (!hints.empty() || present.empty()) {
        return hints;
    }
    return present.size() <= mostListed
               ? message(" It has {}.", listed(present, " and "))
               : message(" It has {} and {} more.", listed(present.first(mostListed), ", "),
                         present.size() - mostListed);
}

void raiseMissingFields(std::span<const Text> missing, const Names& fields) {
    raiseMissing(missing, fields, "record", "field");
}

void raiseMissingColumns(std::span<const Text> missing, const Names& columns) {
    raiseMissing(missing, columns, "table", "column");
}

} // namespace cascade::m

#include "calculation/shared_programs.h"

#include "workbook/input_table.h"

#include <algorithm>
#include <optional>

namespace cascade {
namespace {

/// Each is tried in turn, so a shape with endless variants must not keep them all.
constexpr std::size_t mostVariants = 8;
/// A lone surrogate, which no stored formula holds.
constexpr char16_t blot = 0xDC00;

bool isScalar(const Language& language, const StaticType* type) {
    return type && std::ranges::count(columnKinds(), language.typeName({{}, Ref(type)}),
                                      columnTypeName) > 0;
}

} // namespace

Compilation SharedPrograms::compile(const Cell& cell, CellId id, CellResolver& resolver) {
    const auto* formula = std::get_if<Formula>(&cell.body);
    if (!formula || !describe(*formula)) {
        return compileCell(cell, resolver, {.cell = id});
    }
    const auto forget = [&resolver] { resolver.reuse(std::move(resolver.dependencies())); };
    const auto [entry, isFirst] = variants_.try_emplace(shape_);
    std::vector<Variant>& variants = entry->second;
    for (const Variant& variant : variants) {
        if (variant.pattern.fits(names_, resolver)) {
            return {variant.program, variant.type};
        }
        forget();
    }
    if (isFirst || variants.size() == mostVariants) {
        return compileCell(cell, resolver, {.cell = id});
    }

    const Language& language = *formula->language;
    const auto accepts = [&language](const StaticType* type) { return isScalar(language, type); };
    Transcript transcript(resolver, names_);
    Compilation compiled =
        language.compile(formula->source, transcript, {.cell = id, .dialect = formula->dialect});
    std::optional<Transcript::Pattern> pattern =
        accepts(compiled.type.get()) ? transcript.pattern(compiled, accepts) : std::nullopt;
    if (pattern) {
        forget();
        compiled = compileCell(cell, resolver, {});
        variants.push_back({std::move(*pattern), compiled.program, compiled.type});
    }
    return compiled;
}

bool SharedPrograms::describe(const Formula& formula) {
    names_.clear();
    formula.language->findBareNames(formula.source, formula.dialect, names_);
    if (names_.empty()) {
        return false;
    }
    shape_ = formula.source.view();
    for (const BareName& name : names_) {
        std::fill_n(shape_.begin() + name.span.start, name.span.length(), blot);
    }
    shape_ += static_cast<char16_t>(formula.dialect);
    return true;
}

Value claimedBy(CellId cell, const Value& error) {
    const auto isUnclaimed = [](const Value& each) {
        const std::optional<Origin>& origin = each.as<Error>().origin;
        return origin && origin->cell == CellId::None;
    };
    if (!isUnclaimed(error) && std::ranges::none_of(error.as<Error>().companions, isUnclaimed)) {
        return error;
    }
    ErrorDetails details = error.as<Error>().details();
    if (isUnclaimed(error)) {
        details.origin->cell = cell;
    }
    for (Value& companion : details.companions) {
        companion = claimedBy(cell, companion);
    }
    return makeError(std::move(details));
}

} // namespace cascade

#include "calculation/shared_programs.h"

#include "workbook/input_table.h"

#include <algorithm>
#include <optional>

namespace cascade {
namespace {

/// Each is tried in turn, so a shape with endless variants must not keep them all.
constexpr std::size_t mostVariants = 8;

bool isScalar(const Language& language, const StaticType* type) {
    return type && std::ranges::count(columnKinds(), language.typeName({{}, Ref(type)}),
                                      columnTypeName) > 0;
}

} // namespace

SharedPrograms::Shape* SharedPrograms::findAgain(const std::u16string& blanked) {
    const std::uint32_t number = numbers_.add(hashUnits(blanked), [&](std::uint32_t known) {
        return !shapes_[known] || shapes_[known]->blanked == blanked;
    });
    if (number == shapes_.size()) {
        shapes_.emplace_back();
    } else if (!shapes_[number]) {
        shapes_[number] = std::make_unique<Shape>(Shape{blanked});
    }
    return shapes_[number].get();
}

Compilation SharedPrograms::compile(const Cell& cell, FormulaShape& shape, CellResolver& resolver) {
    const CellId id = shape.cell;
    if (shape.compiled) {
        return *std::exchange(shape.compiled, std::nullopt);
    }
    Shape* const known = shape.names.empty() ? nullptr : findAgain(shape.blanked);
    if (!known) {
        return compileCell(cell, resolver, {.cell = id});
    }
    const auto forget = [&resolver] { resolver.reuse(std::move(resolver.dependencies())); };
    std::vector<Variant>& variants = known->variants;
    for (const Variant& variant : variants) {
        if (variant.lookups.repeatFor(shape.names, resolver)) {
            return {variant.program, variant.type};
        }
        forget();
    }
    if (variants.size() == mostVariants) {
        return compileCell(cell, resolver, {.cell = id});
    }

    const Formula& formula = *cell.formula();
    const Language& language = *formula.language;
    const auto accepts = [&language](const StaticType* type) { return isScalar(language, type); };
    RecordingResolver recorder(resolver, shape.names);
    Compilation compiled =
        language.compile(formula.source, recorder, {.cell = id, .dialect = formula.dialect});
    std::optional<RecordedLookups> lookups =
        accepts(compiled.type.get()) ? recorder.lookups(compiled, accepts) : std::nullopt;
    if (lookups) {
        forget();
        compiled = compileCell(cell, resolver, {});
        variants.push_back({std::move(*lookups), compiled.program, compiled.type});
    }
    return compiled;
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

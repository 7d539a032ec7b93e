#include "workbook/name_lookup.h"

#include "core/language/authoring.h"
#include "core/text/message.h"
#include "core/text/spelling.h"
#include "workbook/languages.h"

#include <algorithm>
#include <functional>

namespace cascade {
namespace {

bool isWrittenAsFunction(const Cell& cell) {
    if (const auto* host = std::get_if<HostValue>(&cell.body)) {
        return host->value.is(Kind::Function);
    }
    const auto* formula = std::get_if<Formula>(&cell.body);
    return formula &&
           formula->language->formOf(formula->source, formula->dialect) == FormulaForm::Function;
}

/// Splits at the first `!` that follows a sheet's name, else at the first of all.
std::size_t sheetNameLength(const Contents& contents, std::u16string_view name) {
    const std::size_t first = name.find(u'!');
    for (std::size_t mark = first; mark != std::u16string_view::npos;
         mark = name.find(u'!', mark + 1)) {
        if (contents.findSheet(name.substr(0, mark))) {
            return mark;
        }
    }
    return first;
}

} // namespace

Candidates lookUp(const Contents& contents, SheetId from, const Reference& reference) {
    const auto fits = [&](CellId id) {
        return !reference.callsLibraryName || isWrittenAsFunction(contents.cell(id));
    };
    if (reference.sheet) {
        const Sheet* sheet = contents.findSheet(*reference.sheet);
        from = sheet ? sheet->id : SheetId::None;
    }
    if (const std::optional<CellId> own = contents.find(from, reference.name); own && fits(*own)) {
        return {*own};
    }
    if (reference.sheet) {
        return {};
    }
    std::vector<CellId> others = contents.cellsNamed(reference.name);
    std::erase_if(others, std::not_fn(fits));
    if (others.empty()) {
        return {};
    }
    std::ranges::sort(others, {},
                      [&](CellId id) { return contents.sheet(contents.sheetOf(id)).name; });
    return {others.front(), {others.begin() + 1, others.end()}};
}

std::string describeAmbiguity(const Contents& contents, const Candidates& candidates,
                              const Language& language) {
    const auto written = [&](CellId id) {
        return toUtf8(language.authoring().qualifiedName(contents.sheet(contents.sheetOf(id)).name,
                                                         contents.cell(id).name));
    };
    std::string choices = written(candidates.first);
    for (const CellId rival : candidates.rivals) {
        choices += (rival == candidates.rivals.back() ? " or " : ", ") + written(rival);
    }
    return message("'{}' is a cell of several sheets. Write {}.",
                   contents.cell(candidates.first).name, choices);
}

Address locate(const Contents& contents, std::u16string_view name) {
    const Sheet& first = contents.sheets().front();
    const Candidates bare = lookUp(contents, first.id, {.name = name});
    const std::size_t split = sheetNameLength(contents, name);
    if (split != std::u16string_view::npos && split > 0 && split + 1 < name.size()) {
        Address address{.sheetName = Text(name.substr(0, split)),
                        .cellName = Text(name.substr(split + 1))};
        if (const Sheet* sheet = contents.findSheet(address.sheetName)) {
            address.sheet = sheet->id;
            address.cell = contents.find(sheet->id, address.cellName);
        }
        if (address.cell || bare.first == CellId::None) {
            return address;
        }
    }
    if (bare.first == CellId::None) {
        return {first.id, first.name, Text(name)};
    }
    if (!bare.isUnique()) {
        throw EditRefused(describeAmbiguity(contents, bare, mLanguage()));
    }
    const Sheet& home = contents.sheet(contents.sheetOf(bare.first));
    return {home.id, home.name, Text(name), bare.first};
}

CellId requireCell(const Contents& contents, std::u16string_view name) {
    if (const std::optional<CellId> cell = locate(contents, name).cell) {
        return *cell;
    }
    throw EditRefused(
        message("There is no cell named '{}'.{}", name, nearCellsHint(contents, name)));
}

std::string nearCellsHint(const Contents& contents, std::u16string_view name) {
    SpellingSuggester suggester(name);
    for (const CellId id : contents.allCells()) {
        suggester.consider(contents.cell(id).name);
    }
    return suggester.hint();
}

} // namespace cascade

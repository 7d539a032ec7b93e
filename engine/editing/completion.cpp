#include "core/text/unicode.h"
#include "editing/draft.h"
#include "editing/draft_scope.h"
#include "workbook/name_lookup.h"

#include <algorithm>
#include <array>
#include <tuple>

namespace cascade {
namespace {

constexpr std::size_t mostCandidates = 300;

enum class Match : std::uint8_t { Start, StartOfPart, Inside, None };

char16_t folded(char16_t unit) {
    return isAsciiLetter(unit) ? static_cast<char16_t>(unit | 0x20) : unit;
}

Match matchOf(std::u16string_view label, std::u16string_view typed) {
    const auto found = std::ranges::search(label, typed, {}, folded, folded).begin();
    if (found == label.begin()) {
        return Match::Start;
    }
    if (found == label.end()) {
        return Match::None;
    }
    return found[-1] == u'.' || found[-1] == u' ' ? Match::StartOfPart : Match::Inside;
}

class CalculatedValues final : public ValuePreview {
public:
    CalculatedValues(Calculator& calculator, const Draft& draft)
        : calculator_(calculator), draft_(draft) {}

    std::optional<Value> valueOf(std::u16string_view name) override {
        const Contents& contents = calculator_.contents();
        Candidates cells = lookUp(contents, draft_.place.sheet, {.name = name});
        if (const std::size_t mark = name.find(u'!'); !cells.isUnique() && mark != name.npos) {
            cells =
                lookUp(contents, draft_.place.sheet, {name.substr(0, mark), name.substr(mark + 1)});
        }
        if (!cells.isUnique() || calculator_.isPending(cells.first)) {
            return std::nullopt;
        }
        return calculator_.resultAsSeenBy(*draft_.formula.language, cells.first).value;
    }

private:
    Calculator& calculator_;
    const Draft& draft_;
};

void addCells(const Calculator& calculator, const Draft& draft, Completions& completions) {
    const Contents& contents = calculator.contents();
    const Authoring& authoring = draft.formula.language->authoring();
    // Of a huge workbook, only so many cells of each kind of match are worth describing.
    std::array<std::size_t, 3> counts{};
    for (const Sheet& sheet : contents.sheets()) {
        if (!completions.sheet && contents.sheets().size() > 1) {
            completions.candidates.push_back(
                {sheet.name, authoring.quoteName(sheet.name) + u'!', Completion::Source::Sheet});
        }
        if (completions.sheet && sheet.name != *completions.sheet) {
            continue;
        }
        for (const CellId id : sheet.cells) {
            const Cell& cell = contents.cell(id);
            const Match match = matchOf(cell.name, completions.prefix);
            if (match == Match::None || cell.isAction() || id == draft.place.cell ||
                ++counts.at(static_cast<std::size_t>(match)) > mostCandidates) {
                continue;
            }
            const Candidates bare = lookUp(contents, draft.place.sheet, {.name = cell.name});
            const bool needsSheet = !completions.sheet && (!bare.isUnique() || bare.first != id);
            const Language* language = cell.language();
            completions.candidates.push_back(
                {cell.name,
                 needsSheet ? authoring.qualifiedName(sheet.name, cell.name)
                            : authoring.quoteName(cell.name),
                 Completion::Source::Cell,
                 (language ? language->typeName(calculator.outcome(id).result) : "") +
                     (sheet.id == draft.place.sheet ? "" : " on " + sheet.name.utf8())});
        }
    }
}

} // namespace

Completions complete(Calculator& calculator, const Draft& draft, std::uint32_t position) {
    DraftScope scope(calculator, draft);
    CalculatedValues values(calculator, draft);
    Completions completions = draft.formula.language->authoring().complete(
        draft.formula.source, position, scope.resolver(), values, scope.options());
    if (completions.offersCells || completions.sheet) {
        addCells(calculator, draft, completions);
    }
    const auto rank = [&completions](const Completion& candidate) {
        return std::tuple(matchOf(candidate.label, completions.prefix),
                          candidate.label != completions.prefix, candidate.source);
    };
    std::vector<Completion>& candidates = completions.candidates;
    std::erase_if(candidates, [&](const Completion& candidate) {
        return std::get<Match>(rank(candidate)) == Match::None;
    });
    std::ranges::stable_sort(candidates, {}, rank);
    candidates.resize(std::min(candidates.size(), mostCandidates));
    return completions;
}

} // namespace cascade

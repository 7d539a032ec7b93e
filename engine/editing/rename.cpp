#include "editing/rename.h"

#include "calculation/result_store.h"
#include "core/text/message.h"
#include "editing/draft_scope.h"
#include "workbook/languages.h"

#include <algorithm>
#include <set>

namespace cascade {
namespace {

/// Rewrites formulas for one new name, and proves each by binding it again: every name must then
/// mean the cell or sheet that it meant before.
class Renamer {
public:
    /// `first` gives the cell or sheet its new name.
    Renamer(Calculator& calculator, const Edit& first, NameUse renamed, Text from, Text to)
        : calculator_(calculator), after_(calculator.contents()), renamed_(renamed),
          from_(std::move(from)), to_(std::move(to)) {
        after_.apply(first);
        edits_.push_back(first);
    }

    Edits plan() {
        for (const CellId id : after_.allCells()) {
            if (mayBeAffected(id)) {
                rewriteCell(id);
            }
        }
        for (const CellId id : after_.allCells()) {
            followSavedQuery(id);
        }
        return std::move(edits_);
    }

private:
    struct Rewritten {
        Formula formula;
        std::vector<Span> spans; ///< Where each of the former uses is now.
    };

    [[noreturn]] void refuse(CellId id, std::string_view why) const {
        throw EditRefused(message("'{}' cannot be renamed to '{}': {}", from_, to_,
                                  message(why, calculator_.contents().displayName(id))));
    }

    bool isRenamed(const NameUse& use) const {
        return use.cell == renamed_.cell && use.sheet == renamed_.sheet;
    }

    bool mentions(const Formula& formula, const Text& name) const {
        const std::u16string_view source = formula.source;
        // M can spell any character of a name as an escape.
        return source.find(name) != std::u16string_view::npos ||
               source.find(u"#(") != std::u16string_view::npos ||
               source.find(formula.language->authoring().quoteName(name)) !=
                   std::u16string_view::npos;
    }

    bool mayBeAffected(CellId id) const {
        const auto mentionsEither = [this](const Formula& formula) {
            return mentions(formula, from_) || mentions(formula, to_);
        };
        const Cell& cell = after_.cell(id);
        if (const InputTable* table = cell.inputTable()) {
            return std::ranges::any_of(table->calculated, mentionsEither,
                                       &InputTable::FormulaColumn::formula);
        }
        return cell.formula() && mentionsEither(*cell.formula());
    }

    void rewriteCell(CellId id) {
        const Place place{after_.sheetOf(id), id};
        Cell cell = after_.cell(id);
        if (Formula* formula = cell.formula()) {
            *formula = rewrite({*formula, place, cell.isAction()});
        } else {
            auto& columns = std::get<InputTable>(cell.body).calculated;
            for (std::size_t index = 0; index < columns.size(); ++index) {
                columns[index].formula = rewrite({columns[index].formula, place, false, index});
                after_.apply(edit::ReplaceCell{id, cell});
            }
        }
        if (cell.body != calculator_.contents().cell(id).body) {
            edits_.emplace_back(edit::ReplaceCell{id, std::move(cell)});
        }
    }

    void followSavedQuery(CellId id) {
        const Cell& cell = after_.cell(id);
        if (cell.saved && cell.saved->query == from_ && renamed_.cell != CellId::None &&
            after_.cell(renamed_.cell).language() == &mLanguage()) {
            Cell table = cell;
            table.saved = SavedResult{to_, cell.saved->columns, cell.saved->isSorted};
            edits_.emplace_back(edit::ReplaceCell{id, std::move(table)});
        }
    }

    Formula rewrite(const Draft& draft) {
        DraftScope scope(calculator_, draft);
        const DraftScope::Names before = scope.bindNames();
        requireVisibleUses(draft, before, scope.resolver().dependencies());

        std::set<std::size_t> qualified;
        for (;;) {
            const Rewritten attempt = substitute(draft, before.uses, qualified);
            const Draft again{attempt.formula, draft.place, draft.isAction, draft.column};
            const DraftScope::Names now = DraftScope(calculator_, again, after_).bindNames();
            const std::optional<std::size_t> lost = firstLost(before.uses, attempt.spans, now.uses);
            if (!lost) {
                requireNoCapture(draft, before, attempt, now);
                return attempt.formula;
            }
            const NameUse& use = before.uses[*lost];
            if (use.isQualified || use.cell == CellId::None || !qualified.insert(*lost).second) {
                refuse(draft.place.cell, "another name in '{}' would take its place.");
            }
        }
    }

    /// Whether the old name is a token of one of these roles, other than at a known use.
    bool hasLooseToken(const Formula& formula, std::span<const NameUse> uses,
                       std::initializer_list<TokenRole> roles) const {
        return std::ranges::any_of(tokensSpelling(formula, from_), [&](const Highlight& token) {
            return std::ranges::count(roles, token.role) > 0 &&
                   std::ranges::count(uses, token.span, &NameUse::span) == 0;
        });
    }

    /// Refuses where the old name may mean the cell, but binding does not show it.
    void requireVisibleUses(const Draft& draft, const DraftScope::Names& names,
                            const Dependencies& dependencies) const {
        const Formula& formula = draft.formula;
        const auto lacksType = [&](const InputSource& input) {
            return input.cell != CellId::None && formula.language->bindsTypes() &&
                   !calculator_.results().resultAsSeenBy(*formula.language, input).type;
        };
        const auto hasLooseName = [&] {
            return hasLooseToken(formula, names.uses, {TokenRole::Name, TokenRole::Function});
        };
        if (std::ranges::count(names.diagnostics, DiagnosticKind::Syntax, &Diagnostic::kind) > 0 &&
            hasLooseName()) {
            refuse(draft.place.cell, "'{}' may use it, but has a syntax error. Mend that first.");
        }
        if (draft.place.cell != renamed_.cell &&
            std::ranges::any_of(dependencies.inputs, lacksType) && hasLooseName()) {
            refuse(draft.place.cell, "whether '{}' uses it depends on a cell that has an error. "
                                     "Mend that first.");
        }
        const bool listsCells =
            std::ranges::any_of(dependencies.inputs,
                                [](const InputSource& input) { return input.catalog.has_value(); });
        if (listsCells && hasLooseToken(formula, names.uses, {TokenRole::Text, TokenRole::Field})) {
            refuse(draft.place.cell, "'{}' looks it up by its name, in a text or a field.");
        }
    }

    /// Refuses where the new name takes the place of the library's. A missing name may heal.
    void requireNoCapture(const Draft& draft, const DraftScope::Names& before,
                          const Rewritten& attempt, const DraftScope::Names& now) const {
        const bool hasNewUse = std::ranges::any_of(now.uses, [&](const NameUse& use) {
            return std::ranges::none_of(attempt.spans,
                                        [&use](Span span) { return span.contains(use.span); });
        });
        const bool heals = now.diagnostics.size() < before.diagnostics.size();
        const bool breaks = now.diagnostics.size() > before.diagnostics.size();
        if (before.compiles && (breaks || (hasNewUse && !heals))) {
            refuse(draft.place.cell, "that name already means something else in '{}'.");
        }
    }

    static std::optional<std::size_t> firstLost(std::span<const NameUse> before,
                                                std::span<const Span> spans,
                                                std::span<const NameUse> now) {
        for (std::size_t index = 0; index < before.size(); ++index) {
            const auto use = std::ranges::lower_bound(
                now, spans[index].end, {}, [](const NameUse& other) { return other.span.end; });
            if (use == now.end() || use->span.end != spans[index].end ||
                use->cell != before[index].cell || use->sheet != before[index].sheet) {
                return index;
            }
        }
        return std::nullopt;
    }

    Rewritten substitute(const Draft& draft, std::span<const NameUse> uses,
                         const std::set<std::size_t>& qualified) const {
        const Formula& formula = draft.formula;
        const Authoring& authoring = formula.language->authoring();
        const std::u16string_view source = formula.source;
        Rewritten result{formula};
        std::u16string text;
        std::size_t copied = 0;
        const auto replace = [&](Span span, std::u16string_view with) {
            text.append(source.substr(copied, span.start - copied));
            const auto start = static_cast<std::uint32_t>(text.size());
            copied = span.end;
            return Span{start, static_cast<std::uint32_t>(text.append(with).size())};
        };
        if (const std::optional<Span> header = ownNameIn(draft)) {
            replace(*header, authoring.quoteName(to_));
        }
        for (std::size_t index = 0; index < uses.size(); ++index) {
            const NameUse& use = uses[index];
            std::u16string name(source.substr(use.span.start, use.span.length()));
            if (qualified.contains(index)) {
                name = authoring.qualifiedName(after_.sheet(after_.sheetOf(use.cell)).name,
                                               after_.cell(use.cell).name);
            } else if (isRenamed(use)) {
                name = authoring.quoteName(to_);
            }
            result.spans.push_back(replace(use.span, name));
        }
        result.formula.source = text.append(source.substr(copied));
        return result;
    }

    /// A Power Fx function may begin with its name: `Tax(x: Number): Number = …`.
    std::optional<Span> ownNameIn(const Draft& draft) const {
        const auto& [language, source, dialect] = draft.formula;
        if (draft.place.cell != renamed_.cell ||
            language->formOf(source, dialect) != FormulaForm::Function) {
            return std::nullopt;
        }
        std::vector<Highlight> tokens = language->authoring().highlight(source, dialect);
        std::erase_if(tokens, [](Highlight token) { return token.role == TokenRole::Comment; });
        const Span first = tokens.front().span;
        const bool isName = source.view().substr(first.start, first.length()) ==
                            language->authoring().quoteName(from_);
        return isName ? std::optional(first) : std::nullopt;
    }

    Calculator& calculator_;
    Contents after_;
    NameUse renamed_;
    Text from_;
    Text to_;
    Edits edits_;
};

} // namespace

Edits planRename(Calculator& calculator, CellId cell, const Text& name) {
    Cell renamed = calculator.contents().cell(cell);
    const Text from = std::exchange(renamed.name, name);
    if (from == name) {
        return {};
    }
    return Renamer(calculator, edit::ReplaceCell{cell, std::move(renamed)}, {.cell = cell}, from,
                   name)
        .plan();
}

Edits planSheetRename(Calculator& calculator, SheetId sheet, const Text& name) {
    const Text from = calculator.contents().sheet(sheet).name;
    if (from == name) {
        return {};
    }
    return Renamer(calculator, edit::RenameSheet{sheet, name}, {.sheet = sheet}, from, name).plan();
}

} // namespace cascade

#include "editing/draft_scope.h"

#include "core/text/source_text.h"

#include <algorithm>
#include <array>

namespace cascade {

DraftScope::DraftScope(Calculator& calculator, const Draft& draft, const Contents& contents)
    : draft_(draft), resolver_(calculator.results(), *draft.formula.language, draft.place),
      options_{.cell = draft.place.cell,
               .dialect = draft.formula.dialect,
               .allowsChains = draft.isAction,
               .allowsEffects = draft.isAction} {
    resolver_.takeNamesFrom(contents);
    if (draft.isAction) {
        resolver_.reportWritableCells();
    }
    const InputTable* table = contents.contains(draft.place.cell)
                                  ? contents.cell(draft.place.cell).inputTable()
                                  : nullptr;
    if (!draft.column || !table) {
        return;
    }
    // Past a faulty column, the type of the row is that of the columns before it.
    for (std::size_t count = std::min(*draft.column, table->calculated.size()); !tableType_;
         --count) {
        tableType_ = compileInputTable(*table, count, resolver_, {}).type;
        if (count == 0) {
            break;
        }
    }
    const bool exists = *draft.column < table->calculated.size();
    column_ = {exists ? table->calculated[*draft.column].name : u"New column",
               resolver_.reserveInput(), tableType_.get()};
    options_.column = &column_;
}

DraftScope::Names DraftScope::bindNames() {
    Names names;
    const Formula& formula = draft_.formula;
    resolver_.recordUses(&names.uses);
    const Value failure = valueOrFailure([&] {
        Compilation compiled = formula.language->compile(formula.source, resolver_, options_);
        names.diagnostics = std::move(compiled.diagnostics);
        names.compiles = bool(compiled.program);
        return Value();
    });
    resolver_.recordUses(nullptr);
    if (failure.isError()) {
        names.diagnostics = {{.message = failure.as<Error>().message.utf8()}};
    }
    // A binder may ask about one name twice.
    const auto startOf = [](const NameUse& use) { return use.span.start; };
    std::ranges::stable_sort(names.uses, {}, startOf);
    names.uses.erase(std::ranges::unique(names.uses, {}, startOf).begin(), names.uses.end());
    return names;
}

std::vector<Highlight> tokensSpelling(const Formula& formula, const Text& name) {
    const std::u16string bare(name.view());
    const Authoring& authoring = formula.language->authoring();
    const std::array spellings{bare, authoring.quoteName(bare), u'"' + bare + u'"',
                               u'\'' + bare + u'\'', u"#\"" + bare + u'"'};
    std::vector<Highlight> tokens = authoring.highlight(formula.source, formula.dialect);
    std::erase_if(tokens, [&](Highlight token) {
        return std::ranges::count(spellings, textOf(formula.source, token.span)) == 0;
    });
    return tokens;
}

} // namespace cascade

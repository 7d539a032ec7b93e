#include "models/editor/advice.h"

#include "calculation/evaluate.h"
#include "core/values/kinds.h"
#include "document/engine.h"
#include "document/strings.h"
#include "locales/dialect_advice.h"
#include "value_text/display.h"
#include "value_text/typed_values.h"
#include "workbook/languages.h"

namespace cascade::gui {
namespace {

constexpr std::size_t longestValue = 200;

QString briefly(const Value& value, const Engine& engine, std::u16string_view format = {}) {
    return toQt(oneLine(displayText(value, engine.locale(), format), longestValue));
}

Advice::Offer readingOf(Engine& engine, const Draft& draft) {
    Advice::Offer offer{toQt(draft.formula.source)};
    if (!draft.isAction && !draft.column) {
        Calculator& calculator = engine.calculator();
        const Evaluation evaluation =
            evaluate(calculator, draft.formula, draft.place, *calculator.makeContext());
        if (evaluation.diagnostics.empty()) {
            offer.value = briefly(evaluation.outcome.result.value, engine);
        }
    }
    return offer;
}

} // namespace

QString signatureOf(const LibraryEntry& entry, const Language& language, Dialect dialect) {
    const bool usesSemicolons = &language == &powerFxLanguage() && dialect == Dialect::Comma;
    return toQt(entry.signature).replace(',', usesSemicolons ? ';' : ',');
}

Advice Adviser::adviceOn(Engine& engine, const Draft& draft, const QString& otherReading) {
    if (std::optional<Advice> choice = bothReadings(engine, draft, otherReading)) {
        return std::move(*choice);
    }
    Advice advice{diagnose(engine.calculator(), draft)};
    if (!advice.diagnostics.empty()) {
        advice.message = toQt(advice.diagnostics.front().message);
    }
    offerMending(engine, draft, advice);
    return advice;
}

std::optional<Advice> Adviser::bothReadings(Engine& engine, const Draft& draft,
                                            const QString& otherReading) {
    Draft other = draft;
    other.formula.source = toText(otherReading);
    if (otherReading.isEmpty() || !diagnose(engine.calculator(), other).empty() ||
        !diagnose(engine.calculator(), draft).empty()) {
        return std::nullopt;
    }
    return Advice{.message = tr("The pasted text has two readings. Which is meant?"),
                  .offers = {readingOf(engine, draft), readingOf(engine, other)}};
}

void Adviser::offerMending(Engine& engine, const Draft& draft, Advice& advice) {
    const auto& [language, source, dialect] = draft.formula;
    const Value typed = readTypedValue(source, engine.locale());
    // `1/2/2027` is a division, and `250,000` is no formula at all.
    const bool isMisread =
        isLocalMoment(typed.kind()) || (typed.isNumeric() && !advice.diagnostics.empty());
    if (isMisread) {
        const Formula meant = constantFormula(typed, *language, *engine.calculator().makeContext());
        advice.message =
            tr("A formula writes the value %1 differently.").arg(briefly(typed, engine));
        advice.offers.push_back({toQt(meant.shownIn(dialect))});
    } else if (language == &powerFxLanguage() && !advice.diagnostics.empty()) {
        if (const std::optional<DialectFix> fix =
                suggestDialectFix(source, dialect, draft.isAction)) {
            advice.message = toQt(fix->message);
            advice.offers.push_back({toQt(fix->formula)});
        }
    }
}

QString Adviser::describeName(Engine& engine, const Draft& draft, std::uint32_t position) {
    const std::optional<Meaning> meaning = meaningAt(engine.calculator(), draft, position);
    if (!meaning) {
        return {};
    }
    if (const LibraryEntry* entry = meaning->entry) {
        return signatureOf(*entry, *draft.formula.language, draft.formula.dialect) + '\n' +
               toQt(entry->description);
    }
    const Cell& cell = engine.contents().cell(meaning->cell);
    const Value& value = engine.calculator().result(meaning->cell).value;
    return QString("%1 = %2\n%3")
        .arg(toQt(cell.name), briefly(value, engine, cell.format), toQt(cell.note))
        .trimmed();
}

} // namespace cascade::gui

#include "locales/culture_cause.h"

#include "core/values/kinds.h"
#include "culture/culture.h"
#include "debug/replay.h"
#include "locales/pins.h"
#include "presentation/tabular.h"
#include "value_text/plain_text.h"

#include <algorithm>
#include <map>

namespace cascade {
namespace {

/// A digest of all that one sub-expression gave during a run.
struct SiteHistory {
    Site site;
    std::uint64_t digest = 0;
    /// Its first values that have parts. Reading those would disturb the run, so that waits.
    std::vector<Result> containers;
};

using SiteKey = std::tuple<CellId, std::uint32_t, std::uint32_t>;

class HistoryRecorder final : public Walker {
public:
    std::map<SiteKey, SiteHistory> histories;
    std::vector<SiteKey> order; ///< As the sites first finished.

private:
    void meet(const Event& event) override {
        constexpr std::size_t mostContainers = 4;
        if (!event.outcome) {
            return;
        }
        const Site& site = stack().back().site;
        const auto [entry, isNew] =
            histories.try_emplace({site.cell, site.span.start, site.span.end}, SiteHistory{site});
        if (isNew) {
            order.push_back(entry->first);
        }
        SiteHistory& history = entry->second;
        const Value& value = event.outcome->value;
        const std::string text = isReadableScalar(value.kind()) ? toPlainText(value) : "";
        history.digest = history.digest * 1'000'003 + std::hash<std::string>()(text) +
                         static_cast<std::uint64_t>(value.kind());
        if (hasParts(value) && history.containers.size() < mostContainers) {
            history.containers.push_back(*event.outcome);
        }
    }
};

/// A list on the way to a result may be endless, so only its start is compared.
Result bounded(const Result& result) {
    constexpr std::size_t mostItems = 100'000;
    if (!result.value.is(Kind::List)) {
        return result;
    }
    return {valueOrFailure([&] { return asTable(result.value, mostItems); })};
}

bool differ(const SiteHistory& first, const SiteHistory& second, const Language& language) {
    const auto isSame = [&language](const Result& left, const Result& right) {
        return comparableLiteral(bounded(left), language) ==
               comparableLiteral(bounded(right), language);
    };
    return first.digest != second.digest ||
           !std::ranges::equal(first.containers, second.containers, isSame);
}

std::shared_ptr<const Environment> under(const Calculator& calculator,
                                         std::shared_ptr<const Culture> culture) {
    auto environment = std::make_shared<Environment>(*calculator.environment());
    environment->culture = std::move(culture);
    return environment;
}

class CauseFinder {
public:
    CauseFinder(const Replay& replay, const std::shared_ptr<const Culture>& other)
        : replay_(replay), contents_(replay.calculator().contents()), own_(replay.run(ownRun_)),
          foreign_(replay.run(foreignRun_, under(replay.calculator(), other))) {}

    std::optional<Site> find() const {
        const Language& language = languageOf(replay_.subject().cell);
        if (comparableLiteral(own_.result, language) ==
            comparableLiteral(foreign_.result, language)) {
            return std::nullopt;
        }
        // A lazy record finishes before its fields, so a later site inside the first is nearer.
        std::optional<Site> cause;
        for (const SiteKey& key : ownRun_.order) {
            const SiteHistory& own = ownRun_.histories.at(key);
            const auto foreign = foreignRun_.histories.find(key);
            const bool isNearer =
                !cause || (cause->cell == own.site.cell && cause->span.contains(own.site.span));
            if (isNearer && foreign != foreignRun_.histories.end() &&
                differ(own, foreign->second, languageOf(own.site.cell))) {
                cause = own.site;
            }
        }
        return cause;
    }

private:
    const Language& languageOf(CellId cell) const { return *contents_.cell(cell).language(); }

    const Replay& replay_;
    const Contents& contents_;
    HistoryRecorder ownRun_;
    HistoryRecorder foreignRun_;
    Outcome own_;
    Outcome foreign_;
};

/// The values that the site gives with `cause.pinned` in place, under the other culture, must be
/// those that it gives now. No table of functions is needed: a wrong guess fails this trial.
bool pinHolds(const Replay& replay, const CultureCause& cause, Span pinnedSpan,
              const std::shared_ptr<const Culture>& other) {
    const Calculator& calculator = replay.calculator();
    const Environment& environment = *calculator.environment();
    Contents contents = calculator.contents();
    contents.apply(pinCulture(contents, cause));
    Settings settings = contents.settings();
    settings.rules = environment.rules;
    settings.standIns.clear(); // The environment's files apply them already.
    contents.apply(edit::ChangeSettings{std::move(settings)});
    Calculator trial(contents, {.culture = environment.culture,
                                .timeZone = environment.timeZone,
                                .files = environment.files,
                                .cancel = std::const_pointer_cast<CancelFlag>(environment.cancel),
                                .moment = [&] { return calculator.makeContext()->moment(); }});
    trial.recalculate();
    if (!trial.compiles(cause.cell)) {
        return false;
    }
    HistoryRecorder now;
    HistoryRecorder pinned;
    const Outcome first = replay.run(now);
    const Replay again(trial, replay.subject());
    const Outcome second = again.run(pinned, under(trial, other));
    const auto after = pinned.histories.find({cause.cell, pinnedSpan.start, pinnedSpan.end});
    return after != pinned.histories.end() &&
           !differ(now.histories.at({cause.cell, cause.span.start, cause.span.end}), after->second,
                   *cause.pinned->language);
}

void offerPin(const Replay& replay, CultureCause& cause,
              const std::shared_ptr<const Culture>& other) {
    const Formula& formula = replay.formulaOf(cause.cell);
    const Culture& culture = *replay.calculator().environment()->culture;
    for (Formula& candidate : pinCandidates(formula, cause.span, culture)) {
        const auto end = static_cast<std::uint32_t>(cause.span.end + candidate.source.size() -
                                                    formula.source.size());
        cause.pinned = std::move(candidate);
        if (pinHolds(replay, cause, {cause.span.start, end}, other)) {
            return;
        }
    }
    cause.pinned.reset();
}

} // namespace

std::u16string comparableLiteral(const Result& result, const Language& language) {
    std::u16string literal;
    const Value failure = valueOrFailure([&] {
        literal = language.literal(result);
        return Value();
    });
    return failure.isError() ? language.literal({failure}) : literal;
}

std::optional<CultureCause> findCultureCause(Calculator& calculator, CellId cell,
                                             const std::shared_ptr<const Culture>& other) {
    const InputTable* table = calculator.contents().cell(cell).inputTable();
    try {
        for (std::size_t column = 0; column < (table ? table->calculated.size() : 1); ++column) {
            const Replay replay(calculator, {cell, column});
            if (const std::optional<Site> site = CauseFinder(replay, other).find()) {
                CultureCause cause{site->cell, column, site->span};
                offerPin(replay, cause, other);
                return cause;
            }
        }
    } catch (const EditRefused&) {
        // The formula does not run under this culture, since an input has another type.
        return std::nullopt;
    }
    return std::nullopt;
}

Edit pinCulture(const Contents& contents, const CultureCause& cause) {
    Cell cell = contents.cell(cause.cell);
    auto* table = std::get_if<InputTable>(&cell.body);
    (table ? table->calculated.at(cause.column).formula : *cell.formula()) = cause.pinned.value();
    return edit::ReplaceCell{cause.cell, std::move(cell)};
}

} // namespace cascade

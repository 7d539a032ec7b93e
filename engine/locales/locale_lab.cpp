#include "locales/locale_lab.h"

#include "calculation/evaluate.h"
#include "core/text/unicode.h"
#include "culture/culture.h"
#include "locales/culture_cause.h"
#include "value_text/display.h"

#include <algorithm>
#include <array>

namespace cascade {
namespace {

void addToGroup(std::vector<CultureGroup>& groups, std::u16string literal, const Culture& culture) {
    auto group = std::ranges::find(groups, literal, &CultureGroup::literal);
    if (group == groups.end()) {
        group = groups.insert(group, {std::move(literal)});
    }
    group->tags.emplace_back(culture.tag());
}

std::u16string literalOf(const Calculator& calculator, CellId id) {
    return comparableLiteral(calculator.result(id), *calculator.contents().cell(id).language());
}

/// Tries a culture of each group whose value is not the workbook's own.
std::optional<CultureCause> causeOf(Calculator& calculator, const CultureDifference& difference) {
    const std::u16string own = literalOf(calculator, difference.cell);
    for (const CultureGroup& group : difference.groups) {
        if (group.literal == own) {
            continue;
        }
        if (auto cause =
                findCultureCause(calculator, difference.cell, Culture::named(group.tags.front()))) {
            return cause;
        }
    }
    return std::nullopt;
}

} // namespace

Cultures typicalCultures() {
    constexpr std::array tags{
        "en-US", // 1,234.5 and month first
        "en-GB", // day first
        "en-IN", // 12,34,567
        "de-DE", // 1.234,5
        "de-CH", // 1’234.5
        "fr-FR", // 1 234,5
        "sv-SE", // year first, its own minus sign and alphabet
        "tr-TR", // dotted and dotless i
        "ja-JP", // year first, with slashes
        "ar-EG", // Arabic digits and separators
        "th-TH", // the Buddhist calendar
        "fa-IR", // the Persian calendar
    };
    Cultures cultures;
    for (const char* tag : tags) {
        cultures.push_back(Culture::named(tag));
    }
    return cultures;
}

Cultures everyCulture() {
    Cultures cultures;
    for (const std::string& tag : Culture::allTags()) {
        if (tag.find('-') != std::string::npos) {
            cultures.push_back(Culture::named(tag));
        }
    }
    return cultures;
}

std::vector<FormulaInLocale> showAcrossLocales(Calculator& calculator, const Formula& formula,
                                               Place place, const Cultures& locales) {
    std::vector<FormulaInLocale> rows;
    for (const std::shared_ptr<const Culture>& locale : locales) {
        Environment environment = *calculator.environment();
        environment.culture = locale;
        environment.trace = nullptr;
        const auto context = make<Context>(std::make_shared<Environment>(std::move(environment)),
                                           calculator.makeContext()->moment());
        const auto [diagnostics, outcome] = evaluate(calculator, formula, place, *context);
        FormulaInLocale row{locale, formula.shownIn(locale->dialect())};
        row.failed = !diagnostics.empty() || outcome.result.value.isError();
        if (diagnostics.empty()) {
            row.literal = comparableLiteral(outcome.result, *formula.language);
            row.displayed = displayText(outcome.result.value, *locale);
        } else {
            row.displayed = toUtf16(diagnostics.front().message);
        }
        rows.push_back(std::move(row));
    }
    return rows;
}

std::vector<CultureDifference> compareCultures(const Calculator& calculator,
                                               const Cultures& cultures,
                                               const std::function<void(std::size_t)>& progress) {
    WorkbookOptions options = calculator.options();
    options.moment = [moment = options.moment()] { return moment; };
    options.trace = nullptr;
    options.keepsSteps = false;
    const Contents& contents = calculator.contents();
    Calculator trial(contents, options);
    std::vector<CellId> cells = contents.allCells();
    std::erase_if(cells, [&](CellId id) { return !contents.cell(id).language(); });

    std::vector<std::vector<CultureGroup>> groups(contents.cellIdLimit());
    for (std::size_t done = 0; done < cultures.size();) {
        WorkbookOptions foreign = options;
        foreign.culture = cultures[done];
        trial.setOptions(std::move(foreign));
        trial.recalculate();
        for (const CellId id : cells) {
            addToGroup(groups[nodeOf(id)], literalOf(trial, id), *cultures[done]);
        }
        if (++done; progress) {
            progress(done);
        }
    }

    trial.setOptions(options);
    trial.recalculate();
    std::vector<CultureDifference> differences;
    for (const CellId id : cells) {
        if (groups[nodeOf(id)].size() < 2) {
            continue;
        }
        CultureDifference difference{id, contents.cell(id).variesByCulture, groups[nodeOf(id)]};
        for (const auto link : trial.graph().inputs(nodeOf(id))) {
            if (groups[link.node].size() > 1) {
                difference.inheritedFrom.push_back(cellOf(link.node));
            }
        }
        difference.cause = causeOf(trial, difference);
        differences.push_back(std::move(difference));
    }
    return differences;
}

} // namespace cascade

#include "models/locale_lab/lab_report.h"

#include "culture/culture.h"
#include "document/strings.h"
#include "locales/findings.h"
#include "models/appearance/wording.h"
#include "value_text/display.h"

#include <algorithm>

namespace cascade::gui {
namespace {

using Tone = OutlineRow::Tone;

constexpr std::size_t longestText = 300;

QString line(std::u16string_view text) {
    return toQt(oneLine(text, longestText));
}

} // namespace

LabReport LabReport::ofFormula(const std::vector<FormulaInLocale>& results) {
    LabReport report;
    bool differs = false;
    for (const auto& [locale, typed, literal, displayed, failed] : results) {
        const bool isOdd = literal != results.front().literal;
        differs |= isOdd;
        report.rows.push_back(
            {.texts = {toQt(locale->tag()) + "  " + toQt(locale->name().englishName), line(typed),
                       line(literal), line(displayed)},
             .tone = failed ? Tone::Error : Tone::Plain,
             .isBold = isOdd});
    }
    report.verdict =
        differs ? tr("The value depends on the culture. Rows in bold differ from the first.")
                : tr("It calculates the same in each, from the cells as they are now.");
    return report;
}

LabReport LabReport::ofWorkbook(std::vector<CultureDifference> differences, std::size_t cultures,
                                const Contents& contents, Dialect dialect) {
    constexpr std::size_t mostCells = 500;
    constexpr std::size_t excerptWidth = 60;
    const auto faults = std::ranges::count(differences, false, &CultureDifference::isExpected);
    LabReport report;
    report.verdict = faults == 0
                         ? tr("Under %1 cultures, no cell differs unexpectedly.").arg(cultures)
                         : tr("Under %1 cultures, cells that differ unexpectedly: %2.")
                               .arg(cultures)
                               .arg(faults);
    // The places to mend come first.
    std::ranges::stable_sort(differences, {}, [](const CultureDifference& difference) {
        return std::pair(difference.isExpected, !difference.cause);
    });
    if (differences.size() > mostCells) {
        differences.resize(mostCells);
        report.verdict += ' ' + tr("The first %1 are listed.").arg(mostCells);
    }
    for (std::size_t key = 0; key < differences.size(); ++key) {
        const CultureDifference& difference = differences[key];
        const Tone tone = difference.cause ? Tone::Error : Tone::Plain;
        const auto add = [&](int level, const QString& first, const QString& second) {
            const Tone own = difference.isExpected ? Tone::Muted : tone;
            report.rows.push_back({{first, second},
                                   level == 0 ? own : Tone::Plain,
                                   level,
                                   level == 0,
                                   difference.cell,
                                   key});
        };
        add(0, line(contents.displayName(difference.cell)),
            findingOf(difference, contents, dialect));
        const std::vector<std::u16string> excerpts =
            tellingExcerpts(difference.groups, excerptWidth);
        for (std::size_t group = 0; group < excerpts.size(); ++group) {
            QStringList tags;
            for (const std::string& tag : difference.groups[group].tags) {
                tags << toQt(tag);
            }
            add(1, toQt(excerpts[group]), tags.join(' '));
        }
    }
    report.differences = std::move(differences);
    return report;
}

QString LabReport::findingOf(const CultureDifference& difference, const Contents& contents,
                             Dialect dialect) {
    if (difference.isExpected) {
        return tr("Meant to vary");
    }
    if (const std::optional<CultureCause>& cause = difference.cause) {
        const QString source = line(causeText(contents, *cause, dialect));
        const QString text =
            cause->cell == difference.cell
                ? tr("Caused by %1").arg(source)
                : tr("Caused by %1 in %2").arg(source, line(contents.displayName(cause->cell)));
        return cause->pinned ? tr("%1. Pinned, it is %2")
                                   .arg(text, line(pinnedText(contents, *cause, dialect)))
                             : text;
    }
    QStringList inputs;
    for (const CellId input : difference.inheritedFrom) {
        inputs << line(contents.displayName(input));
    }
    return inputs.isEmpty() ? tr("Differs") : tr("Inherited from %1").arg(shownWay(inputs, ", "));
}

} // namespace cascade::gui

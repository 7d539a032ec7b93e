#include "cli/batch_protocol.h"
#include "cli/text_table.h"
#include "cli/workspace.h"
#include "core/text/message.h"
#include "culture/culture.h"
#include "locales/findings.h"
#include "presentation/shown_formula.h"
#include "value_text/display.h"
#include "workbook/languages.h"

#include <algorithm>
#include <ostream>
#include <sstream>

namespace cascade::cli {
namespace {

Cultures chosenCultures(const Arguments& arguments) {
    const std::string list = arguments.find("--locales").value_or("typical");
    if (list == "typical" || list == "all") {
        return list == "all" ? everyCulture() : typicalCultures();
    }
    Cultures cultures;
    std::istringstream tags(list);
    for (std::string tag; std::getline(tags >> std::ws, tag, ',');) {
        if (auto culture = cultureNamed(tag); std::ranges::count(cultures, culture) == 0) {
            cultures.push_back(std::move(culture));
        }
    }
    return cultures;
}

std::string asJson(const CultureDifference& difference, const Workspace& workspace) {
    const Contents& contents = workspace.contents();
    JsonObject values;
    for (const CultureGroup& group : difference.groups) {
        for (const std::string& tag : group.tags) {
            values.text(tag, group.literal);
        }
    }
    std::vector<std::string> inputs;
    inputs.reserve(difference.inheritedFrom.size());
    for (const CellId input : difference.inheritedFrom) {
        inputs.push_back(jsonString(contents.displayName(input)));
    }
    JsonObject cell = JsonObject().text("name", contents.displayName(difference.cell));
    cell.object("values", values).flag("expected", difference.isExpected).array("inherits", inputs);
    if (const std::optional<CultureCause>& cause = difference.cause) {
        const ShownFormula shown(formulaOf(contents, *cause), workspace.dialect());
        JsonObject json = JsonObject().text("name", contents.displayName(cause->cell));
        json.span(shown.toShown(cause->span)).text("text", shown.excerpt(cause->span));
        if (cause->pinned) {
            json.text("pinned", cause->pinned->shownIn(workspace.dialect()));
        }
        cell.object("cause", json);
    }
    return cell.json();
}

std::string groupLines(const std::vector<CultureGroup>& groups) {
    constexpr std::size_t width = 56;
    constexpr std::size_t mostTags = 12;
    const std::vector<std::u16string> excerpts = tellingExcerpts(groups, width);
    TextTable lines;
    for (std::size_t group = 0; group < groups.size(); ++group) {
        const std::vector<std::string>& tags = groups[group].tags;
        std::string list;
        for (const std::string& tag : std::span(tags).first(std::min(tags.size(), mostTags))) {
            list += (list.empty() ? "" : " ") + tag;
        }
        list += tags.size() > mostTags ? message(" and {} more", tags.size() - mostTags) : "";
        lines.addRow({{excerpts[group]}, {toUtf16(list)}});
    }
    return lines.render(2);
}

std::string asText(const CultureDifference& difference, const Workspace& workspace) {
    const Contents& contents = workspace.contents();
    std::string text =
        message("{}{}\n{}", oneLine(contents.displayName(difference.cell)),
                difference.isExpected ? " (meant to vary)" : "", groupLines(difference.groups));
    for (const CellId input : difference.inheritedFrom) {
        text += message("  It inherits from {}.\n", oneLine(contents.displayName(input)));
    }
    if (const std::optional<CultureCause>& cause = difference.cause;
        cause && !difference.isExpected) {
        text += message("  Cause, in {}: {}\n", oneLine(contents.displayName(cause->cell)),
                        oneLine(causeText(contents, *cause, workspace.dialect())));
        if (cause->pinned) {
            text += message("  To pin the culture: {}\n",
                            oneLine(pinnedText(contents, *cause, workspace.dialect())));
        }
    }
    return text + '\n';
}

ExitStatus compareWorkbook(Workspace& workspace, const Cultures& cultures, bool wantsJson,
                           std::ostream& out) {
    if (cultures.size() < 2) {
        throw UsageError("--locales needs at least two cultures to compare.");
    }
    const std::vector<CultureDifference> differences =
        compareCultures(workspace.calculator(), cultures);
    std::vector<std::string> cells;
    for (const CultureDifference& difference : differences) {
        if (wantsJson) {
            cells.push_back(asJson(difference, workspace));
        } else {
            out << asText(difference, workspace);
        }
    }
    const auto faults = std::ranges::count(differences, false, &CultureDifference::isExpected);
    out << (wantsJson ? JsonObject().array("cells", cells).json()
                      : message("Under {} cultures, {} {} unexpectedly.", cultures.size(), faults,
                                faults == 1 ? "cell differs" : "cells differ"))
        << '\n';
    return faults == 0 ? ExitStatus::Success : ExitStatus::Findings;
}

ExitStatus compareFormula(Workspace& workspace, const Formula& formula, const Cultures& cultures,
                          bool wantsJson, std::ostream& out) {
    const std::vector<FormulaInLocale> rows =
        showAcrossLocales(workspace.calculator(), formula, workspace.loosePlace(), cultures);
    TextTable lines;
    lines.addRow({{u"Locale"}, {u"Typed"}, {u"Calculates"}, {u"Shown"}});
    std::vector<std::string> items;
    bool isUniform = true;
    for (const auto& [locale, typed, literal, displayed, failed] : rows) {
        lines.addRow({{toUtf16(locale->tag())}, {typed}, {literal}, {displayed}});
        JsonObject item = JsonObject().text("locale", locale->tag()).text("typed", typed);
        items.push_back(item.text("literal", literal).text("shown", displayed).json());
        isUniform = isUniform && !failed && literal == rows.front().literal;
    }
    out << (wantsJson ? JsonObject().array("locales", items).json() + '\n' : lines.render());
    return isUniform ? ExitStatus::Success : ExitStatus::Findings;
}

ExitStatus run(const Arguments& arguments, Console& console) {
    if (!arguments.has("FILE") && !arguments.has("--formula")) {
        throw UsageError("Give a FILE to compare, or a --formula.");
    }
    const bool wantsJson = arguments.choice("--output", {"table", "json"}) == "json";
    const Cultures cultures = chosenCultures(arguments);
    Workspace workspace(arguments, console, arguments.find("FILE"));
    ExitStatus status = ExitStatus::Success;
    if (const std::optional<std::string> source = arguments.find("--formula")) {
        const Language& language = arguments.has("--m") ? mLanguage() : powerFxLanguage();
        const Formula formula = Formula::typed(language, toUtf16(*source), workspace.dialect());
        workspace.recalculate();
        workspace.withinTimeout(
            [&] { status = compareFormula(workspace, formula, cultures, wantsJson, console.out); });
    } else {
        workspace.withinTimeout(
            [&] { status = compareWorkbook(workspace, cultures, wantsJson, console.out); });
    }
    return status;
}

} // namespace

Command localesCommand() {
    return {"locales",
            "Calculates under many cultures, and lists the cells whose value differs",
            {{"FILE", "", "A workbook, a file of formulas, or an Excel or Power BI file"},
             {"--locales", "TAG,TAG...|all", "Default: one of each family of conventions"},
             {"--formula", "FORMULA", "Shows this one formula across the locales instead"},
             {"--m", "", "That formula is M"},
             {"--output", "table|json", "For a person, or for a program"}},
            "  cascade locales samples/cultures.cascade\n"
            "  cascade locales --locales en-US,de-DE --formula 'Value(\"1.500\") * 1.5'",
            run};
}

} // namespace cascade::cli

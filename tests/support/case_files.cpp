#include "support/case_files.h"

#include "core/language/authoring.h"
#include "core/text/message.h"
#include "support/standalone.h"

#include <QDir>
#include <QTest>

#include <fstream>

namespace cascade::testing {
namespace {

bool takePrefix(std::string_view& line, std::string_view prefix) {
    if (!line.starts_with(prefix)) {
        return false;
    }
    line.remove_prefix(prefix.size());
    return true;
}

bool meets(const Evaluation& actual, std::string_view expected) {
    if (takePrefix(expected, "refused: ")) {
        return !actual.diagnostics.empty() && actual.message.find(expected) != std::string::npos;
    }
    if (takePrefix(expected, "error: ")) {
        return actual.isError && actual.message.find(expected) != std::string::npos;
    }
    if (takePrefix(expected, "typed ")) {
        return expected == actual.type + ": " + actual.literal;
    }
    return actual.diagnostics.empty() && expected == actual.literal;
}

std::string describe(const Evaluation& actual) {
    if (!actual.diagnostics.empty()) {
        return "refused: " + actual.message;
    }
    return message("{} ({}) {}", actual.literal, actual.type, actual.message);
}

bool applyDirective(std::string_view line, Setting& setting) {
    if (takePrefix(line, "@culture ")) {
        setting.culture = line;
    } else if (takePrefix(line, "@timezone ")) {
        setting.timeZone = line;
    } else if (line == "@dialect dot" || line == "@dialect comma") {
        setting.dialect = line.ends_with("dot") ? Dialect::Dot : Dialect::Comma;
    } else if (line == "@rules standard" || line == "@rules excel") {
        setting.rules = line.ends_with("excel") ? Rules::Excel : Rules::Standard;
    } else {
        return false;
    }
    return true;
}

/// One message would be cut short by Qt Test, so each failure is a warning of its own.
int report(const std::string& failure) {
    qWarning("%s", failure.c_str());
    return 1;
}

} // namespace

void addCaseFiles(const std::string& folder) {
    QTest::addColumn<QString>("path");
    const QDir files(QString::fromStdString(folder), QStringLiteral("*.cases"));
    for (const QFileInfo& file : files.entryInfoList()) {
        QTest::newRow(qPrintable(file.baseName())) << file.filePath();
    }
}

void checkCaseFile(const Language& language) {
    QFETCH(QString, path);
    std::ifstream file(path.toStdString());
    Setting setting;
    std::string formula;
    int cases = 0;
    int failures = 0;
    int lineNumber = 0;
    for (std::string text; std::getline(file, text);) {
        const std::string place = message("{}:{}", path.toStdString(), ++lineNumber);
        std::string_view line = text;
        if (formula.empty()) {
            if (takePrefix(line, ">> ")) {
                formula = line;
            } else if (!line.empty() && !line.starts_with('#') && !applyDirective(line, setting)) {
                failures += report(place + ": this line belongs to no case");
            }
        } else if (takePrefix(line, ".. ")) {
            formula += message("\n{}", line);
        } else {
            ++cases;
            if (const Evaluation actual = evaluate(language, formula, setting);
                !meets(actual, line)) {
                failures += report(message("{}: {}\n  wanted {}\n  got    {}", place, formula, line,
                                           describe(actual)));
            }
            formula.clear();
        }
    }
    QVERIFY2(formula.empty(), "The last formula has no expected result.");
    QVERIFY(cases > 0);
    QCOMPARE(failures, 0);
}

void checkLibraryExamples(const Language& language) {
    int failures = 0;
    for (const LibraryEntry& entry : language.authoring().library()) {
        if (entry.description.empty() || (entry.isFunction && entry.example.empty())) {
            failures += report(entry.name + " lacks a description or an example");
        } else if (!entry.exampleResult.empty()) {
            if (const Evaluation actual = evaluate(language, entry.example);
                !meets(actual, entry.exampleResult)) {
                failures += report(message("{}\n  wanted {}\n  got    {}", entry.example,
                                           entry.exampleResult, describe(actual)));
            }
        } else if (entry.isFunction &&
                   !language.checkSyntax(toUtf16(entry.example), Dialect::Dot).empty()) {
            failures += report(entry.name + " has an example that does not parse");
        }
    }
    QCOMPARE(failures, 0);
}

} // namespace cascade::testing

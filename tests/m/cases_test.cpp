#include "core/language/authoring.h"
#include "m/language.h"
#include "support/case_files.h"

#include <QDir>
#include <QRegularExpression>
#include <QSet>
#include <QTest>

#include <fstream>

using namespace cascade;

namespace {

constexpr const char* caseFolder = "tests/cases/m";

/// The names in the cases' formulas. A name in a comment or in an expected result tests nothing.
QSet<QString> namesInCases() {
    const QRegularExpression name(R"(#?\w+(\.\w+)*)");
    QSet<QString> names;
    for (const QFileInfo& entry : QDir(caseFolder, "*.cases").entryInfoList()) {
        std::ifstream file(entry.filePath().toStdString());
        for (std::string line; std::getline(file, line);) {
            if (!line.starts_with(">> ") && !line.starts_with(".. ")) {
                continue;
            }
            const QString formula = QString::fromStdString(line);
            for (const QRegularExpressionMatch& match : name.globalMatch(formula)) {
                names.insert(match.captured());
            }
        }
    }
    return names;
}

} // namespace

class CasesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void cases_data() { testing::addCaseFiles(caseFolder); }
    void cases() { testing::checkCaseFile(m::language()); }
    void libraryExamples() { testing::checkLibraryExamples(m::language()); }

    /// A function that reads files or the workbook is no exception: its refusals need neither.
    void everyFunctionHasACase() {
        const QSet<QString> named = namesInCases();
        int untested = 0;
        for (const LibraryEntry& entry : m::language().authoring().library()) {
            if (entry.isFunction && !named.contains(QString::fromStdString(entry.name))) {
                // One message with all the names would be cut short by Qt Test.
                qWarning("No case in %s names %s.", caseFolder, entry.name.c_str());
                ++untested;
            }
        }
        QCOMPARE(untested, 0);
    }
};

QTEST_APPLESS_MAIN(CasesTest)
#include "cases_test.moc"

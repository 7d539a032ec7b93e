#include "cli/text_table.h"
#include "cli/workspace.h"
#include "core/text/message.h"
#include "storage/disk.h"
#include "value_text/display.h"
#include "verification/junit.h"

#include <algorithm>
#include <chrono>
#include <ostream>

namespace cascade::cli {
namespace {

using Verdict = TestResult::Verdict;

/// Each of Excel's rows is above its counterpart, so that long rows stay comparable in a terminal.
std::string render(const Difference& difference, const Culture& locale) {
    constexpr std::size_t mostPairs = 10;
    constexpr std::size_t longestCell = 60;
    constexpr std::size_t indent = 6;
    if (difference.pairs.empty()) {
        return {};
    }
    TextTable table;
    std::vector<TextTable::Entry> headings{{}, {u"Row", true}};
    for (const Text& column : difference.columns) {
        headings.push_back({u"  " + std::u16string(column)});
    }
    table.addRow(std::move(headings));
    const std::size_t shown = std::min(difference.pairs.size(), mostPairs);
    for (const Difference::Pair& pair : std::span(difference.pairs).first(shown)) {
        for (const auto& [side, row] : {std::pair(u"Excel", pair.saved), {u"Cascade", pair.own}}) {
            if (!row) {
                continue;
            }
            std::vector<TextTable::Entry> line{{side},
                                               {toUtf16(std::to_string(row->index + 1)), true}};
            for (std::size_t column = 0; column < row->cells.size(); ++column) {
                const bool isMarked = pair.saved && pair.own && pair.differsIn(column);
                line.push_back({(isMarked ? u"* " : u"  ") +
                                oneLine(comparedText(row->cells[column], locale), longestCell)});
            }
            table.addRow(std::move(line));
        }
    }
    const std::size_t rest = difference.pairCount - shown;
    return table.render(indent) +
           (rest == 0 ? "" : message("{}and {} more\n", std::string(indent, ' '), rest));
}

TestSuite::Case runInTime(Workspace& workspace, const Test& test) {
    const auto start = std::chrono::steady_clock::now();
    TestResult result;
    try {
        workspace.withinTimeout([&] { result = runTest(workspace.calculator(), test); });
    } catch (const Cancelled&) {
        result = {test, Verdict::Error, "The calculation was stopped by --timeout."};
    }
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    return {toUtf8(nameOf(test, workspace.contents())), result.verdict, result.message,
            result.difference ? render(*result.difference, workspace.locale()) : "",
            taken.count() + workspace.calculator().seconds(test.subject())};
}

void print(const TestSuite::Case& test, std::ostream& out) {
    const char* const word = test.verdict == Verdict::Passed   ? "ok   "
                             : test.verdict == Verdict::Failed ? "FAIL "
                                                               : "ERROR";
    out << message("  {} {}\n{}", word, oneLine(toUtf16(test.name + ": " + test.message)),
                   test.details)
        << std::flush;
}

/// Throws FileError.
TestSuite testFile(const std::string& path, const Arguments& arguments, Console& console) {
    Workspace workspace(arguments, console, path);
    workspace.applyAssignments(arguments);
    TestSuite suite{path};
    const std::vector<Test> tests = testsOf(workspace.contents());
    console.out << path
                << (tests.empty() ? ": no cell is a test, and Excel saved no query's table" : "")
                << '\n';
    if (!tests.empty()) {
        workspace.recalculate();
    }
    for (const Test& test : tests) {
        print(suite.cases.emplace_back(runInTime(workspace, test)), console.out);
    }
    return suite;
}

ExitStatus run(const Arguments& arguments, Console& console) {
    const std::vector<std::string> paths = arguments.all("FILE");
    const std::optional<std::string> report = arguments.find("--junit");
    std::error_code ignored;
    if (report && std::ranges::any_of(paths, [&](const std::string& path) {
            return std::filesystem::equivalent(path, *report, ignored);
        })) {
        throw UsageError("The report would replace a file that it is about.");
    }
    ExitStatus status = ExitStatus::Success;
    std::vector<TestSuite> suites;
    std::size_t passed = 0;
    std::size_t total = 0;
    for (const std::string& path : paths) {
        try {
            suites.push_back(testFile(path, arguments, console));
        } catch (const FileError& error) {
            console.err << error.what() << '\n';
            suites.push_back({path, {{"The file opens", Verdict::Error, error.what()}}});
            status = ExitStatus::BadUsage;
        }
        passed += suites.back().count(Verdict::Passed);
        total += suites.back().cases.size();
    }
    console.out << message("{} of {} tests passed\n", passed, total);
    if (report) {
        try {
            writeAtomically(*report, toJUnit(suites));
        } catch (const FileError& error) {
            throw error.in(*report);
        }
    }
    return std::max(status, passed == total ? ExitStatus::Success : ExitStatus::Findings);
}

} // namespace

Command testCommand() {
    using enum Parameter::Count;
    return {"test",
            "Checks that test cells are true, and that queries equal the tables that Excel saved",
            {{"FILE", "", "Workbooks, or Excel and Power BI files", AtLeastOne},
             {"--set", "NAME=FORMULA", "Gives a cell another formula first", Any},
             {"--junit", "FILE", "Writes the results as JUnit XML too"}},
            "  cascade test samples/orders.xlsx --find-files samples",
            run};
}

} // namespace cascade::cli

#include "cli/in_process.h"
#include "core/text/message.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"

using namespace cascade;
using namespace cascade::testing;

namespace {

/// A workbook whose table `T` has a row for each number up to `last` that passes `condition`.
std::string workbookOf(const Folder& folder, std::string_view last, std::string_view condition) {
    return folder.write("long.cascade",
                        message("cascade: 1\nculture: en-US\nsheets:\n  Main:\n    T:\n      m: |\n"
                                "        Table.SelectRows(Table.FromList({{1..{}}}, each {{_}}, "
                                "{{\"n\"}}), each {})\n    Third: =Last(FirstN(T, 3)).n\n",
                                last, condition));
}

} // namespace

class StreamsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void calcAndExplainShowAnEndlessTable() {
        const Folder folder;
        const std::string path = workbookOf(folder, "1e12", "[n] > 10");
        const Run shown = run({"calc", path, "--locale", "en-US"});
        QCOMPARE(shown.status, 0);
        VERIFY_CONTAINS(shown.out, "Table: rows not counted, 1 column");
        VERIFY_CONTAINS(shown.out, "Third  13");
        VERIFY_CONTAINS(shown.out, "… and more");
        VERIFY_CONTAINS(run({"explain", path, "T"}).out, "\n  Filter by [n] > 10\n");
    }

    void checkReadsFurtherThanCalc() {
        const Folder folder;
        const std::string path = workbookOf(folder, "1e12", "[n] < 5000 or error \"late\"");
        QCOMPARE(run({"calc", path}).status, 0);
        const Run checked = run({"check", path});
        QCOMPARE(checked.status, 1);
        VERIFY_CONTAINS(checked.out, "late");
    }

    void aLongFileIsImportedByItsFirstRows() {
        const Folder folder;
        std::string rows = "Name,Price\n";
        const std::string name = '"' + std::string(1'000, 'x') + "\ny\"";
        while (rows.size() < 5'000'000) {
            rows += name + ",2.5\n";
        }
        const std::string file = folder.write("long.csv", rows);
        std::filesystem::resize_file(file, std::uintmax_t{3} << 30);
        const std::string path = folder / "long.cascade";
        const Run imported = run({"import", file, "--into", path, "--name", "Rows"});
        VERIFY_CONTAINS(imported.out, "judged by its first");
        const Run first =
            run({"calc", path, "--set", "Total=Sum(FirstN(Rows, 4), Price)", "--get", "Total"});
        QCOMPARE(first.out, "10\n");
    }
};

QTEST_APPLESS_MAIN(StreamsTest)
#include "streams_test.moc"

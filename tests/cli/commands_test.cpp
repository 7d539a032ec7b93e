#include "cascade/cascade.h"
#include "cli/in_process.h"
#include "core/text/message.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "storage/disk.h"

#include <QDate>

#include <sstream>

using namespace cascade;
using namespace cascade::testing;

namespace {

/// Requests and replies are written with `'` for `"`, which C++ would have us escape.
std::vector<std::string> batch(const std::vector<std::string>& requests,
                               const char* locale = "en-US") {
    std::string input;
    for (const std::string& request : requests) {
        input += request + '\n';
    }
    std::ranges::replace(input, '\'', '"');
    std::string output = run({"batch", "--locale", locale}, input).out;
    std::ranges::replace(output, '"', '\'');
    std::vector<std::string> replies;
    std::istringstream lines(output);
    for (std::string line; std::getline(lines, line);) {
        replies.push_back(line);
    }
    return replies;
}

std::string valueOf(const std::string& file, const std::string& name,
                    std::vector<std::string> more = {}) {
    more.insert(more.begin(), {"calc", file, "--get", name, "--output", "json"});
    const Run result = run(std::move(more));
    return result.out.substr(0, result.out.size() - 1) + result.err;
}

std::string workbookOf(const Folder& folder, const std::string& cells) {
    return folder.write("a.cascade", "cascade: 1\nculture: en-US\nsheets:\n  Main:\n" + cells);
}

} // namespace

class CommandsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aFormatThatMicrosoftReadsOtherwiseGetsAWarning() {
        const Run dot = run({"eval", "--locale", "de_DE.UTF-8", "Text(1234,5; \"#,##0.00\")"});
        COMPARE_TEXT(dot.out, "1.234,50\n");
        VERIFY_CONTAINS(dot.err, "Write \"#.##0,00\" for the same in both.");
        QCOMPARE(dot.status, 0);
        COMPARE_TEXT(run({"eval", "--locale", "de-DE", "Text(1,5; \"0,00\")"}).err, "");
        COMPARE_TEXT(run({"eval", "--locale", "fr-FR", "Text(1,5; \"0.00\")"}).err, "");

        const Folder folder;
        const std::string file =
            workbookOf(folder, "    a: =Concat(Sequence(5000), Text(Value, \"0.0\"))\n");
        const Run checked = run({"check", file, "--culture", "it-IT"});
        VERIFY_CONTAINS(checked.err, "a.cascade:5:9: warning: a: The format \"0.0\"");
        QCOMPARE(std::ranges::count(checked.err, '\n'), 1);
        QCOMPARE(checked.status, 0);
        VERIFY_CONTAINS(batch({"{'op':'eval','formula':'Text(1; \\'0.0\\')'}"}, "de-DE")[0],
                        "'warnings':['The format");
    }

    void evalShowsValuesAndFaults() {
        COMPARE_TEXT(run({"eval", "-1 + 2.5"}).out, "1.5\n");
        COMPARE_TEXT(run({"--locale", "de-DE", "eval", "Round(2,55; 1)"}).out, "2,6\n");
        COMPARE_TEXT(run({"eval", "--m", "[a = 1, b = {2}]", "--output", "json"}).out,
                     "{\"a\":1,\"b\":[2]}\n");
        const Run faulty = run({"eval", "1 + Sqr(4)"});
        QCOMPARE(faulty.status, 1);
        VERIFY_CONTAINS(faulty.err, "  1 + Sqr(4)\n      ^^^");
        QCOMPARE(run({"eval", "1/0"}).status, 1);
        VERIFY_CONTAINS(run({"eval", "Round(2,55; 1)"}).err, "Did you mean: Round(2.55, 1)");
    }

    void badUsageIsStatusTwo() {
        const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
            {{"evl", "1"}, "Did you mean 'eval'?"},
            {{"eval"}, "FORMULA is required"},
            {{"eval", "1", "--locale", "zz-ZZ"}, "not a known locale"},
            {{"eval", "1", "--timezone", "Mars"}, "not a known time zone"},
            {{"calc", "absent.cascade"}, "absent.cascade: Cannot read the file"},
            {{"calc", "samples/loan.cascade", "--get", "payment"}, "Did you mean 'Payment'?"},
            {{"calc", "samples/loan.cascade", "--output", "xml"}, "table, json or csv"},
            {{"help", "Lookup"}, "Did you mean 'LookUp'?"}};
        for (const auto& [words, hint] : cases) {
            const Run result = run(words);
            QCOMPARE(result.status, 2);
            VERIFY_CONTAINS(result.err, hint);
        }
    }

    void loanSampleRepaysExactly() {
        const std::string loan = "samples/loan.cascade";
        // 250,000 * r / (1 - (1 + r)^-300) with r = 0.045 / 12 is 1,389.5812.
        COMPARE_TEXT(valueOf(loan, "Payment"), "1389.58");
        COMPARE_TEXT(valueOf(loan, "PaidOff"), "\"2051-12-01\"");
        COMPARE_TEXT(
            valueOf(loan, "Left", {"--set", "Left=Sum(Schedule, Paid - Interest) - Amount"}),
            "0warning: --set adds the new cell 'Left'.\n");
        COMPARE_TEXT(valueOf(loan, "TotalInterest", {"--locale", "de-DE", "--set", "Rate=0,0"}),
                     "0");
    }

    void invoiceSampleIsGermanEverywhere() {
        COMPARE_TEXT(valueOf("samples/invoice.cascade", "Zahlungshinweis", {"--locale", "en-US"}),
                     "\"Bitte überweisen Sie 4.145,11 € bis zum 16. März 2026.\"");
        COMPARE_TEXT(valueOf("samples/invoice.cascade", "Nummer", {"--run", "Nächste Rechnung"}),
                     "1043");
    }

    void salesSampleFollowsItsInput() {
        const auto revenueFrom = [](qint64 leastCents) {
            QSet<QString> orders;
            qint64 cents = 0;
            for (const QString& line :
                 QString::fromStdString(readWholeFile("samples/sales.csv")).split('\n')) {
                const QStringList fields = line.split(',');
                if (fields.last() == "paid" && !orders.contains(fields[0])) {
                    orders.insert(fields[0]);
                    const qint64 amount = fields[4].toInt() * qRound64(fields[5].toDouble() * 100);
                    cents += amount >= leastCents ? amount : 0;
                }
            }
            return message("{}", static_cast<double>(cents) / 100);
        };
        COMPARE_TEXT(valueOf("samples/sales.cascade", "Revenue"), revenueFrom(10'000));
        COMPARE_TEXT(valueOf("samples/sales.cascade", "Revenue", {"--set", "SmallestOrder=500"}),
                     revenueFrom(50'000));
    }

    void debianReleasesTakeAsLongAsQtCounts() {
        const std::string folder = "/usr/share/distro-info";
        double days = 0;
        int releases = 0;
        for (const QString& line :
             QString::fromStdString(readWholeFile(folder + "/debian.csv")).split('\n')) {
            const QDate created = QDate::fromString(line.section(',', 3, 3), Qt::ISODate);
            if (const QDate released = QDate::fromString(line.section(',', 4, 4), Qt::ISODate);
                released.isValid()) {
                days += static_cast<double>(created.daysTo(released));
                ++releases;
            }
        }
        QVERIFY(releases > 15);
        const std::string file = "tests/data/debian.cascade";
        VERIFY_CONTAINS(valueOf(file, "MeanDays"), "--allow-read /usr/share/distro-info");
        QCOMPARE(std::stod(valueOf(file, "MeanDays", {"--allow-read", folder})), days / releases);
        QCOMPARE(std::stod(valueOf(file, "MeanDaysInM", {"--allow-read", folder})),
                 days / releases);
    }

    void checkGivesLineAndColumn() {
        const Folder folder;
        const std::string file = workbookOf(folder, "    a: =\"😀\" & nope\n    b:\n      m: |\n"
                                                    "        let x = 1\n        in y\n    c: =a\n");
        const std::string query = folder.write("q.pq", "let\r\n  a = 1,\r\nin a");
        const Run result = run({"check", file, query, "samples/loan.cascade"});
        QCOMPARE(result.status, 1);
        VERIFY_CONTAINS(result.out, "a.cascade:5:15: a: ");
        VERIFY_CONTAINS(result.out, "a.cascade:9:12: b: ");
        VERIFY_CONTAINS(result.out, "q.pq:2:8: ");
        QVERIFY(result.out.find(": c: ") == std::string::npos);
        QCOMPARE(run({"check", "samples/loan.cascade", "samples/sales.cascade",
                      "samples/invoice.cascade"})
                     .status,
                 0);
    }

    void anUnreachedNameFailsOnlyTheCheck() {
        const Folder folder;
        const std::string file =
            folder.write("a.pq", "section S;\nshared A = if true then 1 else Gone;\n"
                                 "shared B = let x = Gone, y = Lost in y;\n"
                                 "shared C = if true then B else Away;\nshared D = {Void};");
        const Run calculated = run({"calc", file, "--get", "A"});
        COMPARE_TEXT(calculated.out + calculated.err, "1\n");
        QCOMPARE(calculated.status, 0);
        VERIFY_CONTAINS(run({"explain", file, "A"}).out, "true");
        VERIFY_CONTAINS(run({"calc", file, "--get", "C"}).err, ":3:30: B: The name 'Lost'");

        const Run checked = run({"check", file});
        QCOMPARE(checked.status, 1);
        for (const char* fault : {":2:32: A: The name 'Gone'", ":3:20: B: The name 'Gone'",
                                  ":3:30: B: The name 'Lost'", ":4:32: C: The name 'Away'"}) {
            VERIFY_CONTAINS(checked.out, fault);
        }
        QCOMPARE(QString::fromStdString(checked.out).count("The name 'Void'"), 1);
    }

    void batchRefusesAnUnknownNameThatIsReached() {
        const std::string fault = "'message':'The name 'Qq' isn't known.'}]}";
        QCOMPARE(batch({"{'op':'eval','language':'m','formula':'1 ?? Qq'}",
                        "{'op':'eval','language':'m','formula':'1 + Qq'}",
                        "{'op':'set','language':'m','name':'a','formula':'1 ?? Qq'}",
                        "{'op':'eval','formula':'a + 1'}"}),
                 (std::vector<std::string>{
                     "{'ok':true,'type':'number','literal':'1'}",
                     "{'ok':false,'diagnostics':[{'start':4,'end':6," + fault,
                     "{'ok':true,'recalculated':1,'diagnostics':[{'start':5,'end':7," + fault,
                     "{'ok':true,'type':'Float','literal':'2'}"}));
    }

    void failingPartsSpoilOnlyTheirCell() {
        const Folder folder;
        const Run result =
            run({"calc",
                 folder.write(
                     "q.pq",
                     "section S; Huge = [a = Text.Repeat(\"a\", 1e18)]; "
                     "Broken = List.Generate(() => 0, each error \"No.\", each _); Fine = 42;")});
        QCOMPARE(result.status, 1);
        VERIFY_CONTAINS(result.out, "Fine    42");
        VERIFY_CONTAINS(result.err, "Huge: Limit.Error: A text of");
        VERIFY_CONTAINS(result.err, "Broken: No.");
    }

    void openingRunsNoActionAndWritesNothing() {
        const Folder folder;
        const std::string file =
            workbookOf(folder, "    n: =1\n    Bump:\n      action: =Set(n, 2); Notify(\"ran\")\n");
        const std::uint64_t version = diskVersion(file);
        COMPARE_TEXT(valueOf(file, "n"), "1");
        for (const char* command : {"calc", "check", "locales", "batch"}) {
            COMPARE_TEXT(run({command, file}).err, "");
        }
        QCOMPARE(diskVersion(file), version);
        QCOMPARE(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
    }

    void exportsKeepTextAsText() {
        const Folder folder;
        const std::string file =
            workbookOf(folder, "    T: |\n      =Table({'=h': \"=1+1\", n: -1, d: Date(2026, 1, "
                               "31)}, {'=h': \"@a,b\", n: 1/0})\n");
        const Run csv = run({"calc", file, "--get", "T", "--output", "csv"});
        QCOMPARE(csv.status, 1);
        VERIFY_CONTAINS(csv.out, "'=h,n,d\n'=1+1,-1,2026-01-31\n\"'@a,b\",#ERROR: ");
        run({"export", file, "--to", folder / "a.xlsx"});
        const Run back = run({"eval", "--m", "--allow-read", folder.path(), "--output", "literal",
                              "Table.ToRows(Excel.Workbook(File.Contents(\"" + folder / "a.xlsx" +
                                  "\")){0}[Data]){1}"});
        COMPARE_TEXT(back.out, "{\"=1+1\", -1, #date(2026, 1, 31)}\n");
    }

    void exportSaysWhatItChanged() {
        const Folder folder;
        const std::string file = workbookOf(folder, "    Id: =9876543210987654321\n");
        const Run xlsx = run({"export", file, "--to", folder / "a.xlsx"});
        QCOMPARE(xlsx.status, 0);
        VERIFY_CONTAINS(xlsx.err, "a.xlsx: note: A number with more than Excel's 15 digits");
        COMPARE_TEXT(run({"export", file, "--to", folder / "a.csv"}).err, "");
    }

    void explainFindsThePlantedFaults() {
        const Run division = run({"explain", "samples/faults.cascade", "AveragePrice"});
        QCOMPARE(division.status, 1);
        VERIFY_CONTAINS(division.out, "(in row 3)\n  AddColumns(Orders, Price, Revenue / Units)");
        VERIFY_CONTAINS(division.out, "Its path: Prices → AveragePrice");
        VERIFY_CONTAINS(run({"explain", "samples/faults.cascade", "Freight"}).out,
                        "Number.From(Quoted) → 1250");
        VERIFY_CONTAINS(run({"explain", "samples/faults.cascade", "Profit"}).out,
                        "Profit → Costs → Bonus → Profit");
        VERIFY_CONTAINS(
            run({"explain", "samples/faults.cascade", "Prices", "--rows", "1", "--row", "4"}).out,
            "row 4: Revenue / Units → 2.5");
    }

    void localesGuardsARepository() {
        const Run faults = run({"locales", "samples/cultures.cascade", "--locales", "en-US,de-DE",
                                "--output", "json"});
        QCOMPARE(faults.status, 1);
        VERIFY_CONTAINS(
            faults.out,
            "{\"cells\":[{\"name\":\"Weight\",\"values\":{\"en-US\":\"1.5\",\"de-DE\":\"1500\"}");
        QCOMPARE(run({"locales", "samples/invoice.cascade"}).status, 0);
    }

    void importsAndSeeks() {
        const Folder folder;
        const std::string data = folder.write("data/parts.csv", "day;price\n03.04.2026;2,5\n");
        const std::string file = folder / "new.cascade";
        VERIFY_CONTAINS(run({"import", data, "--into", file}).out, "Choose with --dates");
        COMPARE_TEXT(valueOf(file, "parts"), "[{\"day\":\"2026-04-03\",\"price\":2.5}]");
        QCOMPARE(run({"import", data, "--into", file, "--name", "parts"}).status, 2);
        run({"calc", file, "--set", "n=1", "--set", "cost=n * Sum(parts, price)", "--save"});
        COMPARE_TEXT(run({"seek", file, "cost", "--to", "10", "--by", "n"}).out,
                     "n = 4 gives cost = 10\n");
    }

    void batchEditsAndReports() {
        const Folder folder;
        const std::string file = folder / "saved.cascade";
        QCOMPARE(
            batch({"{'op':'set','name':'y','formula':'x * 1,5'}",
                   "{'op':'set','name':'Data!x','formula':'1 + 1','language':'m','order':true}",
                   "{'op':'rename','name':'x','to':'a b'}", "{'op':'undo'}",
                   "{'op':'get','name':'y'}", "{'op':'eval','formula':'y;; Text(y)'}",
                   "{'op':'convert','formula':'f(1.5, 2); g','from':'en-US','to':'fr-FR'}",
                   "{'op':'parse','formula':'section S; shared a = 1;','language':'m'}",
                   "{'op':'save','path':'" + file + "'}", "{'op':'remove','name':'y'}"},
                  "de-DE"),
            (std::vector<std::string>{
                "{'ok':true,'recalculated':1,'diagnostics':[{'start':0,'end':1,'message':" +
                    std::string("'The name 'x' isn't known.'}]}"),
                "{'ok':true,'recalculated':2,'order':['x','y']}", "{'ok':true,'recalculated':1}",
                "{'ok':true,'recalculated':1}",
                "{'ok':true,'type':'Float','literal':'3','formula':'x * 1,5','language':'fx'}",
                "{'ok':true,'type':'Text','literal':'\\'3\\''}",
                "{'ok':true,'formula':'f(1,5; 2);; g'}", "{'ok':true}", "{'ok':true}",
                "{'ok':true,'recalculated':0}"}));
        VERIFY_CONTAINS(readWholeFile(file), "culture: de-DE\nsheets:\n  Main:\n    y: =x * 1.5\n");
    }

    void batchRefusesAndGoesOn() {
        const std::vector<std::string> replies =
            batch({"not json", "[]", "{'op':'evl'}", "{'op':'get'}", "{'op':'get','name':1}",
                   "{'op':'eval','formula':'1','cultur':'de-DE'}", "{'op':'eval','formula':'1 +'}",
                   "{'op':'redo'}", "{'op':'eval','formula':'1/0'}"});
        QCOMPARE(replies.size(), 9);
        for (const std::string& reply : std::span(replies).first(8)) {
            VERIFY_CONTAINS(reply, "{'ok':false,'diagnostics':[{'start':");
        }
        VERIFY_CONTAINS(
            replies[8],
            "{'ok':true,'type':'Error','literal':'Error({Kind:ErrorKind.Div0})','message':");
    }

    void batchTraces() {
        const std::vector<std::string> replies =
            batch({"{'op':'set','name':'a','formula':'If(true; 1;; 1/0; 3)'}",
                   "{'op':'set','name':'b','formula':'2 * (1/0)'}",
                   "{'op':'set','name':'c','formula':'b'}", "{'op':'trace','name':'c'}",
                   "{'op':'set','name':'d','formula':'let x = 1 + 2 in [a = x]','language':'m'}",
                   "{'op':'trace','name':'d'}",
                   "{'op':'set','name':'e','formula':'Sum(Sequence(20000); Value)'}",
                   "{'op':'trace','name':'e'}"},
                  "de-DE");
        VERIFY_CONTAINS(replies[3], "'origin':{'name':'b','start':5,'end':8,");
        VERIFY_CONTAINS(replies[5],
                        "{'start':8,'end':13,'literal':'3'},{'start':22,'end':23,'literal':'3'},"
                        "{'start':0,'end':24,'literal':'[a = 3]'}],'truncated':false}");
        VERIFY_CONTAINS(replies[7],
                        "{'start':0,'end':27,'literal':'200010000'}],'truncated':true}");
    }

    void embeddingGuardsTheHost() {
        Book book;
        book.setFunction(
            "Half", {{"n", Kind::Number}}, Kind::Number, [](std::span<const Value> arguments) {
                return arguments[0].asNumber() < 0 ? throw std::domain_error("negative")
                                                   : arguments[0].asNumber() / 2;
            });
        book.setValue("Base", Decimal(3));
        book.setM("a", "{Half(Base), (try Half(\"x\"))[HasError], (try Half(-1))[Error][Message]}");
        COMPARE_TEXT(book.literal("a"), "{1.5, true, \"Half failed: negative\"}");
        COMPARE_TEXT(Book::open("samples/loan.cascade").literal("Months"), "300");
        QVERIFY_THROWS_EXCEPTION(std::runtime_error, book.value("absent"));
    }
};

QTEST_APPLESS_MAIN(CommandsTest)
#include "commands_test.moc"

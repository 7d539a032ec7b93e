#include "core/evaluation/source_cache.h"
#include "core/text/message.h"
#include "culture/culture.h"
#include "debug/applied_steps.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "storage/disk_file_system.h"
#include "tables/table.h"
#include "workbook/languages.h"

#include <array>
#include <fstream>
#include <map>
#include <random>

/// What is not done twice: reading a source, and running a step that has not changed.
using namespace cascade;
using namespace cascade::testing;

namespace {

/// Files whose version is the number of times that they were written.
class CountedFiles final : public FileSystem {
public:
    void write(const std::string& path, std::string bytes) {
        files_[path] = std::move(bytes);
        ++versions_[path];
    }

    Ref<const Binary> read(const std::string& path) const override {
        ++reads;
        return make<Binary>(files_.at(path));
    }
    std::vector<FolderEntry> list(const std::string&) const override { return {}; }
    std::uint64_t version(const std::string& path) const override { return versions_.at(path); }

    mutable std::atomic<int> reads = 0;

private:
    std::map<std::string, std::string> files_;
    std::map<std::string, std::uint64_t> versions_;
};

/// A workbook in which `Ran("a", value)` notes that a step ran, and gives the value.
struct Observed {
    explicit Observed(WorkbookOptions options = {})
        : model(Contents::blank(), watched(std::move(options))) {
        files->write("a.csv", "1\n2\n3\n");
        files->write("b.csv", "7\n");
        model.m("Ran", "(name, value) => Diagnostics.Trace(TraceLevel.Information, name, value)");
        model.fx("Least", "2");
    }

    WorkbookOptions watched(WorkbookOptions options) {
        options.files = files;
        options.trace = [this](const std::string& text) { names += text.back(); };
        return options;
    }
    /// The steps that ran since it was last asked.
    std::string ran() { return std::exchange(names, {}); }

    std::shared_ptr<CountedFiles> files = std::make_shared<CountedFiles>();
    std::string names;
    Model model;
};

constexpr std::string_view query =
    R"(let a = Ran("a", Csv.Document(File.Contents("a.csv"))), )"
    R"(b = Ran("b", Table.TransformColumnTypes(a, {"Column1", type number})), )"
    R"(c = Ran("c", Table.SelectRows(b, each [Column1] >= Least)) in )";

std::string with(std::string_view body) {
    return message("{}{}", query, body);
}

std::string firstStepOf(Model& model, std::string_view cell) {
    const AppliedSteps applied = listAppliedSteps(Replay(model.calculator(), {model.id(cell)}));
    const Value& value = applied.steps.at(0).result.value().value;
    return value.isError() ? value.as<Error>().message.utf8()
                           : toUtf8(mLanguage().literal({value}));
}

} // namespace

class KeptWorkTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aParameterRunsOnlyTheStepsThatFollowFromIt() {
        Observed book;
        book.model.m("Q", with("c[Column1]"));
        QCOMPARE(book.ran(), "abc");
        book.model.fx("Least", "3");
        QCOMPARE(book.ran(), "c");
        QCOMPARE(book.model["Q"], "{3}");
        book.model.m("Q", with("List.Sum(c[Column1])"));
        QCOMPARE(book.ran(), "");
        book.model.fx("Least", "1");
        QCOMPARE(book.ran(), "c");
        QCOMPARE(book.model["Q"], "6");
        QCOMPARE(book.files->reads.load(), 1);
    }

    void anEditedStepRunsWithThoseThatUseIt() {
        Observed book;
        std::string text = with("c[Column1]");
        book.model.m("Q", text);
        book.ran();
        book.model.m("Q", text.replace(text.find("type number"), 11, "Int64.Type "));
        QCOMPARE(book.ran(), "bc");
    }

    void aChangedFileRunsAllSteps() {
        Observed book;
        book.model.m("Q", with("c[Column1]"));
        book.model.fx("Least", "1");
        book.ran();
        book.files->write("a.csv", "5\n");
        QVERIFY(book.model.calculator().noteChangedFiles());
        book.model.update();
        QCOMPARE(book.ran(), "abc");
        QCOMPARE(book.model["Q"], "{5}");

        // An edit finds the change too, where nothing has looked for it.
        book.files->write("a.csv", "6\n");
        book.model.fx("Least", "2");
        QCOMPARE(book.model["Q"], "{6}");
    }

    void stepsDoNotOutliveAFormulaWithoutThem() {
        Observed book;
        book.model.m("Q", with("c[Column1]"));
        book.model.fx("Q", "1");
        book.files->write("a.csv", "5\n");
        book.model.m("Q", with("c[Column1]"));
        QCOMPARE(book.model["Q"], "{5}");
    }

    void aFileThatIsNoLongerNamedIsNotWatched() {
        Observed book;
        book.model.m("Path", "\"a.csv\"");
        book.model.m("Q", "let n = Ran(\"n\", 1), t = Csv.Document(File.Contents(Path)) in {n, t}");
        QVERIFY(book.model["Q"].ends_with("{\"3\"}})}"));
        book.model.m("Path", "\"b.csv\"");
        QVERIFY(book.model["Q"].ends_with("{{\"7\"}})}"));
        book.files->write("a.csv", "");
        QVERIFY(!book.model.calculator().noteChangedFiles());
    }

    void onlyTheStepsThatReadTheClockRunAgainAsTimePasses() {
        auto day = std::make_shared<int>(1);
        Observed book({.moment = [day] {
            return Moment{DateTime::of(Date::fromCivil(2026, 3, *day).value()), 1};
        }});
        book.model.m("Q", "let a = List.Sum({1..9}), b = Date.Day(DateTime.LocalNow()), "
                          "t = Text.FromBinary(File.Contents(\"b.csv\")) in {a + b, t}");
        QCOMPARE(book.model["Q"], "{46, \"7#(lf)\"}");
        *day = 2;
        book.model.calculator().noteTimePassed();
        book.model.update();
        QCOMPARE(book.model["Q"], "{47, \"7#(lf)\"}");
        QCOMPARE(book.files->reads.load(), 1);
    }

    void aHostMayKeepNoSteps() {
        Observed book({.keepsSteps = false});
        book.model.m("Q", with("c[Column1]"));
        book.model.fx("Least", "3");
        QCOMPARE(book.ran(), "abcabc");
    }

    void keptStepsGiveWhatAFreshCalculationDoes() {
        constexpr std::array forms{"List.Sum({{{}, {}, 1}})",
                                   "List.Count(List.Transform({{1..3}}, each _ + {} * {}))",
                                   "Record.Field([v = {} - {}], \"v\") + List.Sum({{0}})",
                                   "Text.Length(Text.FromBinary(File.Contents(Path))) + {} + {}",
                                   "[p = [q = @p, r = {} + {}]][p][q][r]",
                                   "(try List.Sum({{{}, error \"no\"}}) otherwise {})"};
        constexpr std::array names{"s0", "s1", "s2", "s3", "Least", "Most", "5"};
        std::mt19937 random(1);
        Observed kept;
        Observed fresh({.keepsSteps = false});
        std::array<std::string, 4> steps{"1", "2", "3", "4"};
        for (int round = 0; round < 400; ++round) {
            const std::size_t choice = random() % 8;
            const std::size_t number = random() % 5;
            if (choice < steps.size()) {
                const auto name = [&] { return names.at(choice + 1 + random() % (6 - choice)); };
                const char* const first = name();
                steps.at(choice) = message(forms.at(random() % forms.size()), first, name());
            }
            for (Observed* book : {&kept, &fresh}) {
                if (choice == 4) {
                    book->files->write("a.csv", std::string(number, 'x'));
                    book->model.calculator().noteChangedFiles();
                }
                book->model.m("Path", choice == 5 && number > 1 ? "\"b.csv\"" : "\"a.csv\"");
                if (choice > 5 || round == 0) {
                    book->model.fx(choice == 6 ? "Least" : "Most", std::to_string(number));
                }
                book->model.m("Q", message("let s3 = {}, s2 = {}, s1 = {}, s0 = {} in {{s0, s2}}",
                                           steps[3], steps[2], steps[1], steps[0]));
            }
            QCOMPARE(kept.model["Q"], fresh.model["Q"]);
        }
    }

    void cellsAndCulturesShareOneReading() {
        Observed book;
        book.model.m("One", "Csv.Document(File.Contents(\"a.csv\"))");
        book.model.m("Two", "Csv.Document(File.Contents(\"a.csv\"))");
        const auto column = [&](std::string_view cell) {
            return share(book.model.result(book.model.id(cell)).value.as<Table>().column(0));
        };
        const Ref<const Column> first = column("One");
        QVERIFY(column("Two") == first);
        WorkbookOptions options = book.model.options();
        options.culture = Culture::named("de-DE");
        book.model.calculator().setOptions(options);
        book.model.update();
        QVERIFY(column("One") == first);
        QCOMPARE(book.files->reads.load(), 1);
    }

    void aKeptDocumentWarnsAgain() {
        Observed book;
        book.files->write("a.csv", "\xE9");
        for (const char* cell : {"One", "Two"}) {
            book.model.m(cell, "Csv.Document(File.Contents(\"a.csv\"))");
            QCOMPARE(book.model.calculator().outcome(book.model.id(cell)).warnings().size(), 1);
        }
    }

    void theDebuggerSeesWhatTheCellSaw() {
        Observed book;
        book.model.m("Q", "let t = Csv.Document(File.Contents(\"b.csv\"))[Column1] in t");
        book.files->write("b.csv", "8\n");
        QCOMPARE(firstStepOf(book.model, "Q"), "{\"7\"}");
        QCOMPARE(book.files->reads.load(), 1);
        book.model.options().sources->clear();
        QVERIFY(firstStepOf(book.model, "Q").starts_with("'b.csv' has changed since"));
    }

    void theSourceThatWasUsedLongestAgoGoes() {
        SourceCache cache(5'000);
        const auto keep = [&cache](const char* name, std::size_t size) {
            cache.keep(name, 1, {.file = make<Binary>(std::string(size, 'x'))});
        };
        keep("a", 2'000);
        keep("b", 2'000);
        QVERIFY(cache.find("a", 1).file);
        QVERIFY(!cache.find("a", 2).file);
        keep("c", 2'000);
        keep("huge", 9'000);
        QVERIFY(cache.find("a", 1).file && cache.find("c", 1).file);
        QVERIFY(!cache.find("b", 1).file && !cache.find("huge", 1).file);
    }

    void aLongFileThatChangesIsAnErrorAndNoMixture() {
        const Folder folder;
        const std::string path = folder.write("long.bin", "first");
        std::filesystem::resize_file(path, std::uintmax_t{3} << 30);
        Model model(Contents::blank(), {.files = std::make_shared<DiskFileSystem>(folder.path())});
        model.m("Bytes", "File.Contents(\"long.bin\")");
        model.m("Start", "{Binary.Length(Bytes), Text.FromBinary(Binary.Range(Bytes, 0, 5))}");
        QCOMPARE(model["Start"], "{3221225472, \"first\"}");
        std::ofstream(path) << "other";
        model.m("Start", "Binary.Range(Bytes, 0, 5)");
        VERIFY_CONTAINS(model["Start"], "has changed");
    }
};

QTEST_APPLESS_MAIN(KeptWorkTest)
#include "kept_work_test.moc"

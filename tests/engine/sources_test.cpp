#include "core/text/message.h"
#include "editing/stand_in_edits.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "sources/file_finder.h"
#include "sources/identity.h"
#include "storage/disk_file_system.h"

using namespace cascade;
using namespace cascade::testing;

namespace {

/// A workbook in the folder `home` of a disk on which each file holds its own path.
class Disk : public Folder {
public:
    explicit Disk(std::initializer_list<const char*> files) {
        write("home/.keep", "");
        for (const char* file : files) {
            write(file, file);
        }
    }

    WorkbookOptions atHome() const {
        return {.files = std::make_shared<DiskFileSystem>(*this / "home")};
    }
    WorkbookOptions everywhere() const {
        const auto files = std::make_shared<DiskFileSystem>(*this / "home");
        files->allow(path());
        return {.files = files};
    }
    WorkbookOptions searching() const {
        WorkbookOptions options = everywhere();
        options.finder = std::make_shared<FileFinder>(
            options.files, std::vector<std::string>{path()}, *this / "home");
        return options;
    }
    /// Without this folder's own path.
    std::string shortened(const std::string& text) const {
        return QString::fromStdString(text)
            .remove(QString::fromStdString(*this / ""))
            .toStdString();
    }
};

std::string reading(std::string_view path) {
    return message("Text.FromBinary(File.Contents(\"{}\"))", path);
}

std::string read(Model& model, std::string_view path) {
    model.m("Read", reading(path));
    return model["Read"];
}

void setStandIns(Model& model, std::vector<StandIn> standIns) {
    Settings settings = model.contents().settings();
    settings.standIns = std::move(standIns);
    model.apply({edit::ChangeSettings{settings}});
}

std::string listed(Model& model) {
    std::string lines;
    for (const Source& source : listSources(model.calculator())) {
        lines += message("{} | {} | {} |", source.identity, wordsFor(source.form),
                         wordsFor(source.state));
        for (const CellId reader : source.readers) {
            lines += message(" {}", model.contents().cell(reader).name);
        }
        lines += '\n';
    }
    return lines;
}

/// Points at the place of the source with this number.
Relocation pointAt(Model& model, std::size_t source, const std::string& place) {
    const std::vector<Source> sources = listSources(model.calculator());
    Relocation relocation = relocate(sources.at(source), place, sources);
    setStandIns(model, relocation.appliedTo(model.contents().settings().standIns));
    return relocation;
}

} // namespace

class SourcesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theLongestStandInAnswersWhateverTheCase() {
        const Disk disk{"home/a/Sub/One.csv", "home/b/two.csv", "home/other.csv"};
        Model model(Contents::blank(), disk.atHome());
        setStandIns(
            model,
            {{"C:\\Data\\", "a"}, {"C:\\Data\\x", "b"}, {"C:\\Data\\x\\3.csv", "other.csv"}});
        COMPARE_TEXT(read(model, "c:\\DATA\\sub\\one.CSV"), "\"home/a/Sub/One.csv\"");
        COMPARE_TEXT(read(model, "C:/Data//y/../x/two.csv"), "\"home/b/two.csv\"");
        COMPARE_TEXT(read(model, "C:\\Data\\x\\3.csv"), "\"home/other.csv\"");
        VERIFY_CONTAINS(read(model, "C:\\Database\\two.csv"), "is a Windows path");
        VERIFY_CONTAINS(read(model, "C:\\Data\\none.csv"), "There is no file 'a/none.csv'");
    }

    void aWorkbooksOwnStandInGivesNoConsent() {
        const Disk disk{"private/secret.txt"};
        Model model(Contents::blank(), disk.atHome());
        setStandIns(model, {{"C:\\a", disk / "private"}, {"C:\\b", "../private"}});
        const std::string present = read(model, "C:\\a\\secret.txt");
        VERIFY_CONTAINS(present, "outside the folders");
        VERIFY_CONTAINS(read(model, "C:\\a\\absent.txt"), "outside the folders");
        VERIFY_CONTAINS(read(model, "C:\\b\\SECRET.txt"), "'../private/SECRET.txt' is outside");
    }

    void aFolderThatMovedKeepsThePathThatItsQueryKnows() {
        const Disk disk{"home/in/B.csv", "home/in/a.csv", "home/in/more/c.csv"};
        Model model(Contents::blank(), disk.atHome());
        setStandIns(model, {{"C:\\In", "in"}});
        model.m("Files", "Folder.Files(\"C:\\In\")");
        model.m("Paths", "Table.TransformRows(Files, each [Folder Path] & [Name])");
        COMPARE_TEXT(model["Paths"],
                     "{\"C:\\In\\a.csv\", \"C:\\In\\B.csv\", \"C:\\In\\more\\c.csv\"}");
        model.m("One", "Text.FromBinary(Files{[#\"Folder Path\" = \"C:\\In\\more\\\", Name = "
                       "\"c.csv\"]}[Content])");
        COMPARE_TEXT(model["One"], "\"home/in/more/c.csv\"");
        COMPARE_TEXT(listed(model), "C:\\In | folder | stood in for | Files\n");
    }

    void aChangeOfAStandInIsSeen() {
        const Disk disk{"home/a.csv"};
        Model model(Contents::blank(), disk.atHome());
        setStandIns(model, {{"C:\\a.csv", "a.csv"}});
        read(model, "C:\\a.csv");
        disk.write("home/a.csv", "new");
        QVERIFY(model.calculator().noteChangedFiles());
        model.update();
        COMPARE_TEXT(model["Read"], "\"new\"");
    }

    void aSearchTakesTheLongestEndAndThenTheNearest() {
        const Disk disk{"home/a.csv",     "far/away/Data/A.csv", "near/b.csv",
                        "far/away/b.csv", "one/c.csv",           "two/c.csv"};
        Model model(Contents::blank(), disk.searching());
        COMPARE_TEXT(read(model, "C:\\x\\data\\a.csv"), "\"far/away/Data/A.csv\"");
        COMPARE_TEXT(read(model, "/Users/x/a.csv"), "\"home/a.csv\"");
        COMPARE_TEXT(read(model, "\\\\server\\share\\b.csv"), "\"near/b.csv\"");
        VERIFY_CONTAINS(disk.shortened(read(model, "C:\\c.csv")),
                        "could be any of one/c.csv, two/c.csv.");
        COMPARE_TEXT(listed(model), "C:\\c.csv | file | ambiguous | Read\n");
        VERIFY_CONTAINS(read(model, "b.csv"), "There is no file 'b.csv'");
        COMPARE_TEXT(read(model, disk / "far/away/b.csv"), "\"far/away/b.csv\"");
    }

    void sourcesAreListedThoughAnEarlierOneFails() {
        const Disk disk{"home/here.csv", "elsewhere/there.csv"};
        Model model(Contents::blank(), disk.atHome());
        model.m("Base", "\"C:\\Data\\\"");
        model.m("Both", "let Name = \"b.csv\", A = File.Contents(Base & \"a.csv\"),"
                        " B = [Path = Base & Name, File = File.Contents(Path)] in A = B[File]");
        model.m("Load", "(name) => File.Contents(name & \".csv\")");
        model.m("Loaded", "{Load(\"here\"), File.Contents(\"c:\\data\\A.CSV\")}{0}");
        model.m("Outside", reading("../elsewhere/there.csv"));
        model.m("Unknown", "let p = null in Folder.Files(p)");
        model.m("Servers",
                "{Sql.Database(\"srv\", \"db\"), Web.Contents(\"https://u:p@example.com/a?key=1\"),"
                " Snowflake.Databases(\"acme\", \"x\"), Pdf.Tables(#binary({}))}");
        COMPARE_TEXT(listed(model), "C:\\Data\\a.csv | file | not found | Both Loaded\n"
                                    "C:\\Data\\b.csv | file | not found | Both\n"
                                    "../elsewhere/there.csv | file | needs consent | Outside\n"
                                    "p | folder | unknown | Unknown\n"
                                    "srv/db | connection | no connector | Servers\n"
                                    "https://example.com/a | connection | no connector | Servers\n"
                                    "acme | connection | no connector | Servers\n"
                                    "here.csv | file | found | Loaded\n");
    }

    void aListHoldsNoPassword() {
        COMPARE_TEXT(withoutSecrets("dsn=a;PWD={x;y};Uid=b;Password='p;q'"), "dsn=a;Uid=b;");
    }

    void pointingAtOneFileMendsWhatMovedWithIt() {
        const Disk disk{"work/data/a.csv", "work/data/b.csv", "work/lists/c.csv"};
        Model model(Contents::blank(), disk.everywhere());
        model.m("A", reading("C:\\Me\\Project\\data\\a.csv"));
        model.m("B", reading("C:\\Me\\Project\\Data\\B.csv"));
        model.m("C", reading("C:\\Me\\Project\\lists\\c.csv"));
        model.m("D", reading("D:\\d.csv"));
        QCOMPARE(pointAt(model, 0, disk / "work/data/a.csv").places.size(), 3U);
        QVERIFY(model.contents().settings().standIns ==
                std::vector<StandIn>({{"C:\\Me\\Project", disk / "work"}}));
        COMPARE_TEXT(model["C"], "\"work/lists/c.csv\"");
        COMPARE_TEXT(model.source("A"), reading("C:\\Me\\Project\\data\\a.csv"));
    }

    void pointingLeavesInPlaceWhatIsAvailable() {
        const Disk disk{"new/renamed.csv", "new/b.csv", "new/c.csv", "home/mine.csv"};
        Model model(Contents::blank(), disk.everywhere());
        for (const char* name : {"a", "b", "c"}) {
            model.m(name, reading(message("C:\\old\\{}.csv", name)));
        }
        setStandIns(model, {{"C:\\old\\c.csv", "mine.csv"}});
        pointAt(model, 0, disk / "new/renamed.csv");
        COMPARE_TEXT(model["a"] + model["b"] + model["c"],
                     "\"new/renamed.csv\"\"new/b.csv\"\"home/mine.csv\"");
    }

    void whatASearchFoundBecomesStandIns() {
        const Disk disk{"x/a.csv", "y/b.csv"};
        Model model(Contents::blank(), disk.everywhere());
        model.m("A", reading("C:\\old\\a.csv"));
        model.m("B", reading("C:\\old\\b.csv"));
        setStandIns(model, relocateFound(searchedIn(disk.path(), listSources(model.calculator()),
                                                    disk / "home"))
                               .standIns);
        COMPARE_TEXT(model["A"] + model["B"], "\"x/a.csv\"\"y/b.csv\"");
    }

    void standInsLeadToTheSamePlacesAfterAMove() {
        const Disk disk{"new/a.csv"};
        const std::vector<StandIn> moved =
            movedTo({{"a", disk / "new/a.csv"}, {"b", "data"}, {"c", "/srv/c"}}, disk / "home",
                    disk / "new");
        QVERIFY(moved ==
                std::vector<StandIn>({{"a", "a.csv"}, {"b", "../home/data"}, {"c", "/srv/c"}}));
    }
};

QTEST_APPLESS_MAIN(SourcesTest)
#include "sources_test.moc"

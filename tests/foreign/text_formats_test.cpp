#include "core/text/message.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "foreign/clipboard/copied_queries.h"
#include "foreign/clipboard/copy_as_query.h"
#include "foreign/readers.h"
#include "foreign_support/text_samples.h"

using namespace cascade;
using namespace cascade::foreign;
using namespace cascade::testing;
namespace fs = std::filesystem;

namespace {

constexpr const char* modelOfDataSources = R"json({"model": {"tables": [], "dataSources": [
    {"name": "F", "contextExpression": "Csv.Document(...)",
     "connectionDetails": {"protocol": "file", "address": {"path": "a.csv"}}},
    {"name": "X", "connectionDetails": {"protocol": "exotic"}}]}})json";

std::string reportOf(const std::string& path) {
    return message(R"({{"datasetReference": {{"byPath": {{"path": "{}"}}}}}})", path);
}

Extract extracted(const std::string& name, const std::string& bytes) {
    Candidate candidate(name, bytes);
    return extractFrom(candidate).value_or(Extract());
}

/// `name=source` for each, with bars between them.
std::string listed(const std::vector<Query>& queries) {
    std::string list;
    for (const Query& query : queries) {
        list += (list.empty() ? "" : "|") + query.name.utf8() + "=" + query.source.utf8();
    }
    return list;
}

std::string tmdl(const std::string& text) {
    return listed(extracted("a.tmdl", text).queries);
}

std::string copied(const std::string& text) {
    return listed(readCopiedQueries(toUtf16(text)));
}

std::string amountIn(Contents contents) {
    Model model(std::move(contents));
    model.m("Amount", "List.Sum(Sales[Amount])");
    return model["Amount"];
}

void writeProject(const Folder& folder, const std::string& under = "") {
    for (const auto& [name, bytes] : sampleProject()) {
        folder.write(under + name, bytes);
    }
}

std::string refusalAt(const std::string& path) {
    return refusalOf<FileError>([&] { foreign::open(path); });
}

void paste(Model& model, const std::string& text) {
    model.apply(planPaste(model.contents(), model.contents().sheets().front().id,
                          readCopiedQueries(toUtf16(text))));
}

std::string copyOf(const Model& model, const char* name) {
    return toUtf8(copyAsQuery(model.contents(), std::vector{model.id(name)}));
}

} // namespace

class TextFormatsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void eachKindIsKnownByItsContent() {
        for (const std::string& bytes :
             {sampleModelJson(), utf16Bytes(sampleModelJson()), "\xEF\xBB\xBF" + sampleModelJson(),
              sampleDataflow(), sampleQueryTemplate(), sampleTmdlScript()}) {
            const OpenedFile file = toWorkbook(extracted("download", bytes));
            const Cell& rate = file.contents.cell(file.contents.cellsNamed(u"Rate").at(0));
            COMPARE_TEXT(rate.note.utf8(), "How much");
            COMPARE_TEXT(rate.group.utf8(), "My inputs");
            COMPARE_TEXT(file.contents.settings().culture,
                         bytes == sampleTmdlScript() ? "" : "de-DE");
            COMPARE_TEXT(amountIn(file.contents), "20");
            QVERIFY(file.warnings.empty());
        }
    }

    void filesOfCascadesOwnAreLeftAlone() {
        for (const auto& [name, bytes] : Parts{{"a.pq", R"({"expression"})"},
                                               {"a.fx", "table = 1;"},
                                               {"a.json", R"({"cascade": 1, "expression": 2})"}}) {
            Candidate candidate(name, bytes);
            QVERIFY(!extractFrom(candidate));
        }
    }

    void aModelInJsonCountsItsDaxAndKnowsItsLines() {
        const Extract model = extracted("model.bim", sampleModelJson());
        COMPARE_TEXT(toWorkbook(model).leftOut, "Left out: 1 DAX measure.");
        COMPARE_TEXT(model.queries.front().source.utf8(),
                     R"(Sql.Database("db", "shop", [MultiSubnetFailover = true]))");
        QCOMPARE(model.queries.back().place.start, (FilePosition{12, 10}));
        const std::string script =
            R"({"createOrReplace": {"database": )" + sampleModelJson() + "}}";
        QCOMPARE(listed(extracted("a.xmla", script).queries), listed(model.queries));
    }

    void aDataSourceTakesItsContext() {
        const Extract model = extracted("a.bim", modelOfDataSources);
        VERIFY_CONTAINS(listed(model.queries), R"(F=Csv.Document(File.Contents("a.csv"))|X=error)");
    }

    void severalPartitionsMakeOneTable() {
        const std::string text = "table Sales\n"
                                 "\tpartition Old = m\n\t\tsource = #table({\"Amount\"}, {{1}})\n"
                                 "\tpartition Sales2 = m\n\t\tsource = #table({\"Amount\"}, {{2}})";
        VERIFY_CONTAINS(tmdl(text), R"(|Sales=Table.Combine({#"Sales Old", Sales2}))");
        COMPARE_TEXT(amountIn(toWorkbook(extracted("a.tmdl", text)).contents), "3");
    }

    void aRefreshPolicyStandsForItsPartitions() {
        COMPARE_TEXT(tmdl("table T\n\trefreshPolicy\n\t\tsourceExpression =\n\t\t\t\t1\n"
                          "\tpartition 2024 = policyRange\n"),
                     "T=1");
    }

    void tmdlValuesKeepTheirOwnIndentation() {
        COMPARE_TEXT(tmdl("Expression 'a = ''b''' = 1 \r\n"), "a = 'b'=1");
        COMPARE_TEXT(tmdl("expression A =\r\n\t\t\r\n\t\t  /*\r\n\t\tkind: x */\r\n\t\t\t1\r\n\r\n"
                          "\tkind: m\r\n"),
                     "A=\n  /*\nkind: x */\n\t1");
        COMPARE_TEXT(tmdl("expression A =\n    let\n      a = 1\n    in a\n  kind: m\n"),
                     "A=let\n  a = 1\nin a");
        COMPARE_TEXT(tmdl("expression A =\n\tlet a = 1\n\tin a\n\tkind: m\n"), "A=let a = 1\nin a");
        COMPARE_TEXT(tmdl("expression A = ```\n\t\t 1 \ntable B\n\n\t\t```\nexpression C = \"\n"),
                     "A= 1 \ntable B\n|C=\"");
    }

    void aCommentAtAValuesEndDescribesNothing() {
        const Extract extract = extracted(
            "a.tmdl", "expression A =\n\t\t1\n\t\t/// mine\n/// x\n/// y\nexpression B = 2");
        COMPARE_TEXT(extract.queries.at(1).description.utf8(), "x\ny");
    }

    void damagedTmdlIsNeverReadSilently() {
        for (const char* text : {"expression A = let\n\t\tx = 1 in x", "expression A =\n\t\t{\n}",
                                 "expression A =\n\t\tlet x = 1\nin x"}) {
            QCOMPARE(extracted("a.tmdl", text).warnings.size(), 1U);
        }
        VERIFY_CONTAINS(refusalOf<FileError>([] { tmdl("expression A = ```\n1"); }),
                        "never closed");
        VERIFY_CONTAINS(refusalOf<FileError>([] { tmdl("<<<<<<< HEAD\n"); }), "merge conflict");
    }

    void everyPartOfAProjectLeadsToItsModel() {
        const Folder folder;
        writeProject(folder);
        for (const char* part :
             {"", "Shop.pbip", "Shop.Report", "Shop.Report/definition.pbir", "Shop.SemanticModel",
              "Shop.SemanticModel/definition.pbism", "Shop.SemanticModel/definition",
              "Shop.SemanticModel/definition/model.tmdl"}) {
            const OpenedFile file = foreign::open(folder / part);
            QCOMPARE(file.contents.allCells().size(), 2U);
            COMPARE_TEXT(file.contents.settings().culture, "de-DE");
            COMPARE_TEXT(amountIn(file.contents), "20");
            COMPARE_TEXT(file.files.at(CellId{1}).filename(), "Sales.tmdl");
            QCOMPARE(file.places.at(1).positionOf(u"let\n    A", 8), (FilePosition{9, 9}));
        }
        fs::remove_all(folder / "Shop.SemanticModel/definition");
        VERIFY_CONTAINS(refusalAt(folder / "Shop.pbip"), "The model is missing");
        folder.write("Shop.SemanticModel/model.bim", sampleModelJson());
        COMPARE_TEXT(amountIn(foreign::open(folder / "Shop.pbip").contents), "20");
    }

    void whatHasNoQueriesSaysWhy() {
        const Folder folder;
        writeProject(folder, "a/");
        writeProject(folder, "b/");
        VERIFY_CONTAINS(refusalAt(folder.path()), "There are 2 models here");
        folder.write("a/Shop.Report/definition.pbir",
                     R"({"datasetReference": {"byConnection": {}}})");
        VERIFY_CONTAINS(refusalAt(folder / "a/Shop.pbip"), "live connection");
        VERIFY_CONTAINS(refusalOf<NoQueries>([] { tmdl("table T\n\tmeasure M = 1"); }),
                        "no queries");
        VERIFY_CONTAINS(refusalOf<NoQueries>([] { extracted("a.json", "{}"); }), "import it");
        VERIFY_CONTAINS(refusalAt(folder.write("a.bim", "{\"model\": ")), "JSON is not valid");
        for (const char* name : {"a.bim", "a.tmdl", "a.pbip"}) {
            VERIFY_CONTAINS(refusalAt(folder.write(name, "")), "The file is empty");
        }
    }

    void aProjectReadsNothingOutsideItsFolder() {
        const Folder folder;
        writeProject(folder, "mine/");
        writeProject(folder, "theirs/");
        const std::string outside = folder / "mine/Shop.SemanticModel";
        fs::remove_all(folder / "theirs/Shop.SemanticModel");
        fs::create_directory_symlink(outside, folder / "theirs/link");
        for (const std::string& path :
             {outside, std::string("../../mine/Shop.SemanticModel"), std::string("../link")}) {
            const std::string report =
                folder.write("theirs/Shop.Report/definition.pbir", reportOf(path));
            for (const std::string& opened :
                 {report, folder / "theirs/Shop.pbip", folder / "theirs"}) {
                VERIFY_CONTAINS(refusalAt(opened), "leads out of the project's folder");
            }
        }
    }

    void aFolderOfQueriesHasGroupsAndStaysInside() {
        const Folder folder;
        folder.write("q/Bad.pq", "let \"");
        folder.write("q/a/b/Sales.PQ", "\n #table({\"Amount\"}, {{10 * Rate}})\n");
        folder.write("q/all.m", "section S; shared Rate = 2;");
        folder.write("q/.git/Hidden.pq", "1");
        fs::create_symlink(folder.write("Secret.pq", "1"), folder / "q/Secret.pq");
        fs::create_directory_symlink(".", folder / "q/loop");
        const OpenedFile file = foreign::open(folder / "q");
        QCOMPARE(file.contents.allCells().size(), 3U);
        COMPARE_TEXT(amountIn(file.contents), "20");
        COMPARE_TEXT(file.contents.cell(CellId{1}).group.utf8(), "a\\b");
        QCOMPARE(file.places.at(1).start, (FilePosition{2, 2}));
        VERIFY_CONTAINS(file.warnings.at(0).message, "'Secret.pq' is a link");
        COMPARE_TEXT(listed(extracted("Tools.pqm", "[a = 1]\n").queries), "Tools=[a = 1]");
    }

    void copiedQueriesMayHoldLinesLikeHeadings() {
        COMPARE_TEXT(copied("// A\n// note\nlet\n\n// step\nx = 1\nin x\n\n// end\n\n// B b\nA"),
                     "A=// note\nlet\n\n// step\nx = 1\nin x\n\n// end|B b=A");
        COMPARE_TEXT(copied("// A\nlet x = (\n\n// step\ny = 1 in x\n\n// B\nlet x = 1 in x"),
                     "A=let x = (\n\n// step\ny = 1 in x|B=let x = 1 in x");
        for (const char* ordinary : {"", "1 + 2", "// Tax\nPrice * 0.2", "// a\nlet it be",
                                     "// a\n1\n\n// b\n+ 2", "x\n\n// A\nlet a = 1 in a"}) {
            COMPARE_TEXT(copied(ordinary), "");
        }
    }

    void pastedQueriesThatClashAreRenamed() {
        Model model;
        paste(model, sampleCopiedQueries());
        paste(model, sampleCopiedQueries());
        QCOMPARE(model.contents().allCells().size(), 2U);

        model.m("Rate", "5");
        paste(model, sampleCopiedQueries() + "\n\n// Own\nlet Rate = 7 in [Rate = Rate][Rate]");
        VERIFY_CONTAINS(model.source("Sales (2)"), "10 * #\"Rate (2)\"\n");
        VERIFY_CONTAINS(model["Sales (2)"], "20");
        COMPARE_TEXT(model.source("Own"), "let Rate = 7 in [Rate = Rate][Rate]");
    }

    void aCopyBringsWhatItNeedsWithoutSheets() {
        Model model;
        model.fx("Rate", "0.5");
        model.m("Other!Rate", "4");
        model.m("Other!Base", "3");
        model.set(u"Items", InputTable{.columns = {{u"n", Kind::Number}}, .rows = {{Value(7.0)}}});
        model.m("Total", "let Base = Other!Base in Base * Rate * Other!Rate * Items{0}[n]");
        const std::string text = copyOf(model, "Total");
        VERIFY_CONTAINS(text, "// Base\n3\n\n// Rate\n0.5\n\n// Rate (2)\n4\n\n// Items\n#table(");
        VERIFY_CONTAINS(text, "let Base = Section1!Base in Base * Rate * #\"Rate (2)\"");
        Model other;
        paste(other, text);
        COMPARE_TEXT(other["Total"], "42");

        model.fx("Rate", "Sum(Items, n)");
        VERIFY_CONTAINS(refusalOf<EditRefused>([&] { copyOf(model, "Total"); }),
                        "'Total' needs 'Main!Rate', which is Power Fx");
    }
};

QTEST_APPLESS_MAIN(TextFormatsTest)
#include "text_formats_test.moc"

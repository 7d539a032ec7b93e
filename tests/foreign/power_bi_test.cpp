#include "core/runtime/limits.h"
#include "core/text/byte_digits.h"
#include "core/text/message.h"
#include "foreign/power_bi/container.h"
#include "foreign/readers.h"
#include "foreign_support/power_bi_files.h"
#include "foreign_support/xlsb_files.h"
#include "support/little_endian.h"

#include <QTemporaryFile>
#include <QTest>

#include <random>

using namespace cascade;
using namespace cascade::foreign;
using namespace cascade::testing;
using office::ZipArchive;
using power_bi::Container;

namespace {

using Counts = std::map<Omission, std::size_t>;

constexpr const char* sampleQueries =
    R"(Rate = 0.19; Sales = #table({"Tax"}, {{Rate}}); Log = Sales; )";

Extract extractOf(const std::string& file, Wanted wanted = Wanted::Everything) {
    Candidate candidate("report.pbix", file);
    return extractFrom(candidate, wanted).value();
}

QString listed(const Extract& extract) {
    std::string list;
    for (const Query& query : extract.queries) {
        list += message("{} = {}; ", query.name, query.source);
    }
    return QString::fromStdString(list);
}

/// The queries, or the error's message.
QString resultOf(const std::string& file) {
    try {
        return listed(extractOf(file));
    } catch (const NoQueries& error) {
        return QString("No queries: ") + error.what();
    } catch (const FileError& error) {
        return error.what();
    }
}

QString resultOfModel(const std::string& part) {
    return resultOf(pbixOf({{"DataModel", part}}));
}

std::string sampleImage(const std::string& changes = "") {
    return sqliteImageOf(sampleModelSql() + changes);
}

QString resultAfter(const std::string& changes) {
    return resultOfModel(backupOf(sampleImage(changes)));
}

std::string mashupOf(const std::string& members) {
    const std::string package = zipOf({{"Formulas/Section1.m", "section Section1;" + members}});
    const std::string metadata = littleEndian(0, 4) + littleEndian(4, 4) + "<a/>";
    return littleEndian(0, 4) + littleEndian(package.size(), 4) + package + littleEndian(0, 4) +
           littleEndian(metadata.size(), 4) + metadata;
}

std::string schemaPart() {
    return utf16Bytes(R"({"model": {"sourceQueryCulture": "fr-FR", "tables": [{
        "name": "Città", "measures": [{"name": "Total"}],
        "partitions": [{"name": "P", "source": {"type": "m", "expression": "1"}}]}]}})");
}

/// Stretches that do not repeat, between runs that make it quick to encode.
std::string variedBytes(std::size_t size) {
    std::mt19937 random(1);
    std::string bytes;
    while (bytes.size() < size) {
        bytes.append(littleEndian(random(), 4)).append(random() % 400, '.');
    }
    return bytes;
}

ZipArchive archiveOf(const std::string& dataModel) {
    return ZipArchive(make<Binary>(pbixOf({{"DataModel", dataModel}})));
}

} // namespace

class PowerBiTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aModelGivesItsQueries() {
        const Extract extract = extractOf(samplePbix());
        QCOMPARE(listed(extract), sampleQueries);
        QCOMPARE(extract.culture, "de-DE");
        QCOMPARE(extract.queries[0].description.utf8(), "Für alle");
        QCOMPARE(extract.queries[0].group.utf8(), "Setup\\Rates");
        QCOMPARE(extract.queries[1].description.utf8(), "What was sold");
        QCOMPARE(extract.queries[1].group.utf8(), "Setup\\Rates");
        QVERIFY(extract.warnings.empty());
    }

    void onlyTheUsersOwnDaxIsCounted() {
        const Counts expected{{Omission::Measure, 2},
                              {Omission::CalculatedColumn, 1},
                              {Omission::CalculatedTable, 1},
                              {Omission::CalculationItem, 3},
                              {Omission::OtherPartition, 1}};
        QCOMPARE(extractOf(samplePbix()).leftOut, expected);
    }

    void aFileIsReadFromTheDisk() {
        QTemporaryFile file;
        QVERIFY(file.open());
        file.write(QByteArray::fromStdString(samplePbix()));
        file.flush();
        Candidate candidate(file.fileName().toStdString());
        QCOMPARE(listed(extractFrom(candidate).value()), sampleQueries);

        QVERIFY(file.resize(100));
        QVERIFY_THROWS_EXCEPTION(FileError, candidate.archive()->read("DataModel"));
    }

    void everyFormOfBackupIsRead() {
        const std::string image = sampleImage();
        for (const bool hasChecksums : {false, true}) {
            for (const bool compressesFiles : {false, true}) {
                const std::string backup = backupOf(image, {hasChecksums, compressesFiles});
                QCOMPARE(resultOfModel(backup), sampleQueries);
                QCOMPARE(resultOfModel(dataModelOf(backup, {1'000, 3})), sampleQueries);
                QCOMPARE(resultOfModel(dataModelOf(backup, {1'000, 1, 4})), sampleQueries);
            }
        }
    }

    void anImageMayAskForAWriteAheadLog() {
        QCOMPARE(resultOfModel(backupOf(sampleImage().replace(18, 2, "\2\2"))), sampleQueries);
    }

    void olderAndNewerSchemasAreRead() {
        const Extract older = extractOf(pbixOf({{"DataModel", backupOf(sqliteImageOf(R"(
            CREATE TABLE Model(Culture);
            INSERT INTO Model VALUES ('nl-NL');
            CREATE TABLE [Table](ID, Name);
            INSERT INTO [Table] VALUES (1, 'T');
            CREATE TABLE Partition(TableID, Name, BindingType, QueryDefinition);
            INSERT INTO Partition VALUES (1, 'P', 4, '1');)"))}}));
        QCOMPARE(listed(older), "T = 1; ");
        QCOMPARE(older.culture, "nl-NL");
        QCOMPARE(resultAfter("ALTER TABLE Partition ADD Novelty; CREATE VIEW V AS SELECT 1;"),
                 sampleQueries);
    }

    void anyStretchOfABackupCanBeRead() {
        const std::string backup = backupOf("", {.data = variedBytes(400'000)});
        std::mt19937 random(1);
        for (const std::string& part :
             {backup, dataModelOf(backup, {20'000}), dataModelOf(backup, {20'000, 2, 5})}) {
            Container container(archiveOf(part), 10'000);
            for (int round = 0; round < 100; ++round) {
                const std::size_t offset = random() % backup.size();
                const std::string expected = backup.substr(offset, random() % 100'000);
                QVERIFY(container.read(offset, expected.size()) == expected);
            }
            QVERIFY_THROWS_EXCEPTION(FileError, container.read(backup.size(), 1));
        }
    }

    void streamsOfMereDataAreNotDecoded() {
        const std::string backup = backupOf(sampleImage(), {.data = variedBytes(400'000)});
        std::string part = dataModelOf(backup, {.streamCount = 4});
        const std::string blockSignature = littleEndian(0x4E86'D72A, 4);
        const std::size_t second = part.find(blockSignature, part.find(blockSignature) + 1);
        part.replace(second + 32, 100, 100, '\xFF');
        QCOMPARE(resultOfModel(part), sampleQueries);
        QVERIFY_THROWS_EXCEPTION(FileError, Container(archiveOf(part)).read(0, backup.size()));
    }

    void aBackupOutOfProportionMeetsTheLimit() {
        std::string chunk = dataModelOf("a").substr(102);
        chunk.replace(0, 4, littleEndian(std::size_t{64} << 20, 4));
        std::string part = dataModelOf("");
        for (std::size_t size = 0; size <= limits::binaryLength; size += std::size_t{64} << 20) {
            part += chunk;
        }
        QVERIFY(resultOfModel(part).contains("more than Cascade can read"));
    }

    void aMashupWins() {
        const Parts parts{{"DataMashup", mashupOf("shared A = 1;")},
                          {"DataModel", sampleDataModel()}};
        const Extract extract = extractOf(pbixOf(parts));
        QCOMPARE(listed(extract), "A = 1; ");
        QCOMPARE(extract.leftOut.at(Omission::Measure), 2);
        QVERIFY(!extract.leftOut.contains(Omission::OtherPartition));
        QVERIFY(extractOf(pbixOf(parts), Wanted::Queries).leftOut.empty());
    }

    void aDamagedModelBesideAMashupIsAWarning() {
        const Extract extract =
            extractOf(pbixOf({{"DataMashup", mashupOf("shared A = 1;")}, {"DataModel", "x"}}));
        QCOMPARE(listed(extract), "A = 1; ");
        QVERIFY(extract.warnings.at(0).message.find("not counted") != std::string::npos);
    }

    void aMashupThatIsEmptyOrNotRawGivesWay() {
        for (const std::string& mashup : {mashupOf(""), std::string("something else")}) {
            QCOMPARE(resultOf(pbixOf({{"DataMashup", mashup}, {"DataModel", sampleDataModel()}})),
                     sampleQueries);
        }
        QVERIFY(resultOf(pbixOf({{"DataMashup", "something else"}})).contains("or damaged"));
    }

    void aTemplateGivesItsSchema() {
        const Extract extract = extractOf(pbixOf({{"DataModelSchema", schemaPart()}}));
        QCOMPARE(listed(extract), "Città = 1; ");
        QCOMPARE(extract.culture, "fr-FR");
        QCOMPARE(extract.leftOut, (Counts{{Omission::Measure, 1}}));
        for (const std::string& damaged : {schemaPart().substr(0, 50), utf16Bytes("{}")}) {
            QVERIFY(resultOf(pbixOf({{"DataModelSchema", damaged}})).contains("model is damaged"));
        }
    }

    void unappliedQueriesAreAddedAndEditsAreTold() {
        const std::string changes = utf16Bytes(R"({"queryGroups": [{"id": "g", "name": "Drafts"}],
            "queries": [{"name": "Rate", "text": ["0.2"]}, {"name": "Log", "text": ["Sales"]},
                        {"name": "Draft", "text": ["let"]},
                        {"name": "New", "text": ["1 +", "2"], "queryGroupId": "g"}]})");
        const Extract extract =
            extractOf(pbixOf({{"DataModel", sampleDataModel()}, {"UnappliedChanges", changes}}));
        QCOMPARE(listed(extract), sampleQueries + QString("Draft = let; New = 1 +\n2; "));
        QCOMPARE(extract.queries.back().group.utf8(), "Drafts");
        QCOMPARE(extract.warnings.size(), 2);
        QVERIFY(extract.warnings[0].message.ends_with("here too: 'Draft' and 1 more."));
        QVERIFY(extract.warnings[1].message.find("to 'Rate'.") != std::string::npos);

        const Extract damaged =
            extractOf(pbixOf({{"DataModel", sampleDataModel()}, {"UnappliedChanges", "{"}}));
        QCOMPARE(listed(damaged), sampleQueries);
        QCOMPARE(damaged.warnings.size(), 1);
    }

    void filesWithoutQueriesSayWhy() {
        const Parts live{{"DataMashup", mashupOf("")},
                         {"Connections", R"({"Connections": [{"ConnectionString": "Cube=M"}]})"}};
        QVERIFY(resultOf(pbixOf(live)).startsWith("No queries: This report has a live connection"));
        QVERIFY(resultOf(pbixOf({{"Connections", "{}"}})).contains("only a report"));
        const QString none = "No queries: This Power BI file has no queries.";
        QVERIFY(resultAfter("DROP TABLE Expression; DROP TABLE RefreshPolicy;"
                            "DELETE FROM Partition WHERE Type = 4;")
                    .startsWith(none));
        QVERIFY(resultOfModel(backupOf("", {.databaseName = "Model.xml"})).startsWith(none));
    }

    void encryptedFilesSaySo() {
        QVERIFY(resultOf(".pfile" + variedBytes(500)).contains("sensitivity label"));
        QVERIFY(resultOfModel(variedBytes(500)).contains("sensitivity label"));
        QVERIFY(resultOfModel(backupOf("", {.isEncrypted = true})).contains("is encrypted."));
    }

    void aModelThatIsCutShortIsRefused() {
        for (const std::string& part : {sampleDataModel(), backupOf(sampleImage())}) {
            for (std::size_t size = 0; size < part.size(); size += 1 + size / 20) {
                QVERIFY(resultOfModel(part.substr(0, size)).contains("damaged: it is cut short"));
            }
        }
    }

    void aDamagedFileIsNeverMisread() {
        const std::string file = samplePbix();
        for (std::size_t offset = 0; offset < file.size() / 2; offset += 7) {
            std::string damaged = file;
            damaged[offset] = static_cast<char>(damaged[offset] ^ 0x10);
            const QString result = resultOf(damaged);
            QVERIFY2(result == sampleQueries || result.contains("Get a new copy") ||
                         result.contains("damaged"),
                     qPrintable(result));
        }
    }

    void aBackupsOwnChecksumsAreVerified() {
        std::string backup = backupOf(sampleImage(), {.hasChecksums = true});
        backup.replace(backup.find("0.19"), 4, "0.91");
        QVERIFY(resultOfModel(backup).contains("fails its checksum"));
    }

    void aDatabaseRunsNoSqlOfItsOwn() {
        QVERIFY(resultAfter("DROP TABLE Measure; CREATE VIEW Measure AS WITH RECURSIVE R(TableID) "
                            "AS (SELECT 1 UNION ALL SELECT 1 FROM R) SELECT * FROM R;")
                    .contains("'Measure' in its database is no table"));
        QVERIFY(resultAfter("ALTER TABLE Measure ADD Computed AS (zeroblob(1000));")
                    .contains("computed column"));
    }

    void aDatabaseGivesNoMoreThanItHolds() {
        QVERIFY(resultAfter("WITH RECURSIVE R(N) AS (SELECT 1 UNION ALL SELECT N + 1 FROM R "
                            "LIMIT 500) INSERT INTO Measure SELECT 1 FROM R;"
                            "ALTER TABLE Measure ADD Filler DEFAULT '" +
                            std::string(2'000, 'x') + "';")
                    .contains("more than it can hold"));
    }

    void aDatabaseThatWouldLoseQueriesIsRefused() {
        QVERIFY(resultOfModel(backupOf(variedBytes(2'000))).contains("database cannot be read"));
        QVERIFY(resultOfModel(backupOf(sampleImage().substr(0, 2'048))).contains("damaged"));
        QVERIFY(resultAfter("DROP TABLE Partition;").contains("describes no model"));
        QVERIFY(
            resultAfter("ALTER TABLE Partition DROP QueryDefinition;").contains("lacks a column"));
        QVERIFY(resultAfter("DELETE FROM [Table] WHERE ID = 1;").contains("a table that it lacks"));
    }

    void anXlsbFileGivesItsQueriesAndSavedTables() {
        Parts parts = xlsb::sampleParts();
        parts.emplace_back(
            "customXml/item1.xml",
            message("<DataMashup>{}</DataMashup>", toBase64(mashupOf("shared Prices = 1;"))));
        const Extract extract = extractOf(zipOf(parts));
        QCOMPARE(listed(extract), "Prices = 1; ");
        QCOMPARE(extract.leftOut.at(Omission::WorksheetFormula), 2);
        QCOMPARE(extract.tables.size(), 2);
        const SavedResult& saved = *extract.tables.front().saved;
        QCOMPARE(saved,
                 (SavedResult{u"Prices", {{u"Product", u"Name"}, {u"Price", u"Price"}}, true}));
    }
};

QTEST_APPLESS_MAIN(PowerBiTest)
#include "power_bi_test.moc"

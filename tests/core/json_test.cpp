#include "core/values/json.h"
#include "core/values/list.h"
#include "core/values/record.h"

#include <QTest>
#include <rapidcheck.h>

using namespace cascade;

namespace {

QString refusalOf(std::string_view json, const JsonOptions& options = {}) {
    try {
        readJson(json, options);
    } catch (const BadJson& fault) {
        return fault.what();
    }
    return {};
}

std::string written(std::u16string_view text, JsonEscapes escapes) {
    std::string json;
    appendJsonString(json, text, escapes);
    return json;
}

} // namespace

class JsonTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void everyTextReadsBackAsWritten() {
        QVERIFY(rc::check([](const std::vector<std::uint16_t>& units) {
            const std::u16string text(units.begin(), units.end());
            for (const auto escapes :
                 {JsonEscapes::Required, JsonEscapes::NonAscii, JsonEscapes::Html}) {
                const bool isSame = readJson(written(text, escapes)).shareText() == text;
                RC_ASSERT(isSame);
            }
        }));
    }

    void escapesDifferByStyle() {
        QCOMPARE(written(u"é\t\"<", JsonEscapes::Required), "\"é\\t\\\"<\"");
        QCOMPARE(written(u"é\t\"<", JsonEscapes::NonAscii), "\"\\u00e9\\u0009\\\"<\"");
        QCOMPARE(written(u"é\t\"<", JsonEscapes::Html), R"("\u00E9\t\u0022\u003C")");
    }

    void faultsAreRefusedWithTheirPlace() {
        for (const char* json :
             {"", "01", "1.", "+1", "tru", "[1,]", "[1 2]", "{\"a\"}", "{a:1}", "1,2", "1]", "[1",
              "]", "1],[2", "\"a", "\"\\x\"", "\"\\u12\"", "\"\n\"", "\"\xE9\""}) {
            QVERIFY2(refusalOf(json).contains("at line"), json);
        }
        QVERIFY(refusalOf("[\n\"é\", nul]").contains("line 2, column 6"));
        QVERIFY(
            refusalOf(std::string(1001, '[') + std::string(1001, ']')).contains("nests deeper"));
    }

    void repeatedKeysKeepTheLastOrAreRefused() {
        const char* const json = R"({"a": 1, "b": 2, "a": 3})";
        const Value record = readJson(json);
        QCOMPARE(record.as<Record>().size(), 2U);
        QCOMPARE(record.as<Record>().at(0).asNumber(), 3.0);
        QVERIFY(refusalOf(json, {.repeatedKeys = RepeatedKeys::Refuse}).contains("'a' twice"));
    }

    void objectsOfOneShapeShareTheirNames() {
        const Value rows = readJson(R"([{"a": 1}, {"a": 2}])");
        QCOMPARE(&rows.as<List>().at(0).as<Record>().names(),
                 &rows.as<List>().at(1).as<Record>().names());
    }
};

QTEST_APPLESS_MAIN(JsonTest)
#include "json_test.moc"

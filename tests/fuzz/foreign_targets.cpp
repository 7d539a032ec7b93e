#include "fuzz/foreign_targets.h"

#include "core/text/unicode.h"
#include "core/values/error.h"
#include "foreign/clipboard/copied_queries.h"
#include "foreign/power_bi/decoding/plain_lz77.h"
#include "foreign/power_bi/metadata.h"
#include "foreign/power_bi/xpress9/decoder.h"
#include "foreign/readers.h"
#include "foreign_support/excel_files.h"
#include "foreign_support/power_bi_files.h"
#include "foreign_support/text_samples.h"
#include "foreign_support/xlsb_files.h"
#include "foreign_support/xpress9_encoder.h"
#include "m/analysis/source_calls.h"
#include "office/bytes/zip_archive.h"
#include "storage/workbook_format.h"
#include "verification/saved_comparison.h"
#include "workbook/input_table.h"
#include "workbook/parameter.h"

namespace cascade::testing {
namespace {

using Seeds = std::vector<std::string>;

/// A refusal is the right answer to most inputs.
template <typename Work>
void allowingRefusal(const Work& work) {
    try {
        work();
    } catch (const FileError&) {
        return;
    }
}

/// Whatever opens can be examined, saved and opened again.
void use(foreign::Extract extract) {
    const Contents contents = foreign::toWorkbook(std::move(extract)).contents;
    for (const CellId id : contents.allCells()) {
        const Cell& cell = contents.cell(id);
        if (cell.formula()) {
            parameterOf(cell);
            m::findSourceCalls(cell.formula()->source);
        } else if (cell.saved) {
            compareWithSaved(typedPart(*cell.inputTable()), *cell.inputTable(), *cell.saved);
        }
    }
    const std::string saved = writeWorkbook(contents);
    std::string again;
    allowingRefusal([&] { again = writeWorkbook(readWorkbook(saved).contents); });
    if (again != saved) {
        throw std::logic_error("What was opened can be saved, and opens the same.");
    }
}

void feedFile(std::string_view bytes) {
    allowingRefusal([&] {
        foreign::Candidate candidate("file", std::string(bytes));
        if (std::optional<foreign::Extract> extract = foreign::extractFrom(candidate)) {
            use(std::move(*extract));
        }
    });
}

ExcelFile smallWorkbook() {
    return {.section = "[ Description = \"d\" ]\r\nshared P = 1 meta [IsParameterQuery=true, "
                       "Type=\"Number\"];\r\nshared Q = let a = \"x\" in File.Contents(a);",
            .groups = {{"Q", "A\\B"}},
            .tables = {{"T", {"a", "b"}, {{1, "x"}, {{2, ExcelCell::Format::Date}, "#N/A"}}, "Q"}},
            .names = {{"N", "T!$A$1:$B$2"}}};
}

Parts partsIn(const std::string& file) {
    const office::ZipArchive archive(make<Binary>(file));
    Parts parts;
    for (const std::string& name : archive.parts()) {
        parts.emplace_back(name, archive.read(name));
    }
    return parts;
}

Parts xlsxParts() {
    return smallWorkbook().parts();
}

Parts xlsbParts() {
    Parts parts = xlsb::sampleParts();
    for (auto& part : ExcelFile{"shared Prices = 1;"}.parts()) {
        if (part.first == "customXml/item1.xml") {
            parts.push_back(std::move(part));
        }
    }
    return parts;
}

Parts pqtParts() {
    return partsIn(sampleQueryTemplate());
}

Parts pbitParts() {
    return {{"DataModelSchema", sampleModelJson()},
            {"UnappliedChanges", R"({"queries":[{"name":"New","text":["1"],"queryGroupId":"g"}],)"
                                 R"("queryGroups":[{"id":"g","name":"G"}]})"}};
}

Parts mashupParts() {
    return {{"DataMashup", smallWorkbook().mashup()}};
}

/// Without compression, and with that of older files.
Parts backupParts() {
    return {{"DataModel", backupOf("SQLite", {.compressesFiles = true})}};
}

/// The input's first byte chooses a part of a sound archive, and the rest takes its place.
template <Parts (*SoundParts)()>
FuzzTarget archiveTarget(std::string_view name) {
    const auto feed = [](std::string_view bytes) {
        static const Parts sound = SoundParts();
        if (!bytes.empty()) {
            Parts parts = sound;
            parts[static_cast<unsigned char>(bytes[0]) % parts.size()].second = bytes.substr(1);
            feedFile(zipOf(parts));
        }
    };
    const auto seeds = [] {
        Seeds inputs;
        for (const auto& [part, bytes] : SoundParts()) {
            inputs.push_back(static_cast<char>(inputs.size()) + bytes);
        }
        return inputs;
    };
    return {name, feed, seeds};
}

Seeds fileSeeds() {
    Seeds inputs{smallWorkbook().bytes(), samplePbix()};
    for (const auto& [name, bytes] : textSeeds()) {
        inputs.push_back(bytes);
    }
    return inputs;
}

void feedSection(std::string_view bytes) {
    feedFile(pbixOf({{"DataMashup", ExcelFile{std::string(bytes)}.mashup()}}));
}

void feedContainer(std::string_view bytes) {
    feedFile(pbixOf({{"DataModel", std::string(bytes)}}));
}

void feedXpress9(std::string_view bytes) {
    allowingRefusal([&] { foreign::power_bi::xpress9::Decoder().decode(bytes); });
}

void feedPlainLz77(std::string_view bytes) {
    allowingRefusal([&] { foreign::power_bi::decodePlainLz77(bytes, 4 * bytes.size()); });
}

void feedDatabase(std::string_view bytes) {
    allowingRefusal([&] {
        use(foreign::tabular::toExtract(foreign::power_bi::readMetadata(std::string(bytes))));
    });
}

void feedCopiedQueries(std::string_view bytes) {
    use({.queries = foreign::readCopiedQueries(toUtf16(bytes))});
}

} // namespace

std::vector<FuzzTarget> foreignTargets() {
    return {
        {"file", feedFile, fileSeeds},
        archiveTarget<xlsxParts>("xlsx"),
        archiveTarget<xlsbParts>("xlsb"),
        archiveTarget<pqtParts>("pqt"),
        archiveTarget<pbitParts>("pbit"),
        archiveTarget<mashupParts>("mashup"),
        archiveTarget<backupParts>("backup"),
        {"tmdl", feedFile, [] { return Seeds{sampleTmdlScript()}; }},
        {"json", feedFile, [] { return Seeds{sampleModelJson(), sampleDataflow()}; }},
        {"section", feedSection, [] { return Seeds{smallWorkbook().section}; }},
        {"container", feedContainer, [] { return Seeds{sampleDataModel()}; }},
        {"xpress9", feedXpress9, [] { return Seeds{xpress9::sampleStream()}; }},
        {"lz77", feedPlainLz77,
         [] {
             return Seeds{std::string("\xFF\xFF\xFF\x1F"
                                      "abc\x17\0\x0F",
                                      10)};
         }},
        {"database", feedDatabase, [] { return Seeds{sqliteImageOf(sampleModelSql())}; }},
        {"copied", feedCopiedQueries, [] { return Seeds{sampleCopiedQueries()}; }},
    };
}

} // namespace cascade::testing

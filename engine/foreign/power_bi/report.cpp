#include "foreign/power_bi/report.h"

#include "core/runtime/limits.h"
#include "core/text/message.h"
#include "culture/encoding.h"
#include "foreign/mashup/mashup.h"
#include "foreign/power_bi/backup.h"
#include "foreign/power_bi/decoding/damage.h"
#include "foreign/power_bi/metadata.h"
#include "foreign/power_bi/unapplied.h"
#include "foreign/tabular/json.h"

namespace cascade::foreign {
namespace {

using namespace power_bi;
using office::ZipArchive;

constexpr const char* mashupPart = "DataMashup";
constexpr const char* schemaPart = "DataModelSchema";
constexpr const char* unappliedPart = "UnappliedChanges";
constexpr const char* connectionsPart = "Connections";

const char* modelPartOf(const ZipArchive& archive) {
    return archive.has(schemaPart) ? schemaPart : Container::partName;
}

bool hasModel(const ZipArchive& archive) {
    return archive.has(modelPartOf(archive));
}

bool isReport(const ZipArchive& archive) {
    return hasModel(archive) || archive.has(mashupPart) || archive.has("Report/Layout") ||
           archive.has("Report/definition/report.json");
}

/// Power BI writes some parts in UTF-8 and some in UTF-16, mostly without a mark.
std::string utf8Of(const ZipArchive& archive, const char* part) {
    const std::string bytes = archive.read(part);
    const bool isWide = bytes.size() >= 2 && bytes[1] == '\0';
    return toUtf8(decodeMarked(bytes, isWide ? CodePage::Utf16 : CodePage::Utf8));
}

tabular::Model readSchema(const ZipArchive& archive) {
    const std::string json = utf8Of(archive, schemaPart);
    try {
        if (std::optional<tabular::Model> model = tabular::readModelJson(json)) {
            return std::move(*model);
        }
    } catch (const FileError& fault) {
        throw FileError(
            message("The template's data model is damaged. {} Get a new copy, or export "
                    "the template from Power BI Desktop again.",
                    fault.what()));
    }
    throw FileError("The template's data model is damaged: it describes no model. Get a new copy, "
                    "or export the template from Power BI Desktop again.");
}

tabular::Model readDataModel(const ZipArchive& archive) {
    std::optional<std::string> image;
    try {
        Container container(archive);
        image = readDatabaseImage(container);
    } catch (const office::EncryptedArchive&) {
        throw;
    } catch (const office::BadArchive&) {
        refuseDamaged("its bytes are not those that were saved");
    }
    return image ? readMetadata(std::move(*image)) : tabular::Model();
}

tabular::Model readModel(const ZipArchive& archive) {
    return archive.has(schemaPart) ? readSchema(archive) : readDataModel(archive);
}

/// Whether it is a mashup as it stands: a version, a length and a zip archive.
bool isRawMashup(std::string_view bytes) {
    return bytes.find(ZipArchive::signature) == 2 * sizeof(std::uint32_t);
}

/// Beside a mashup, the model is read only for this, so a large or damaged one stops nothing.
void countDax(const ZipArchive& archive, Extract& extract) {
    constexpr std::uint64_t largestCheapModel = std::uint64_t{32} << 20;
    const auto warn = [&extract](std::string_view cause) {
        extract.warnings.push_back(
            {{}, message("The queries are whole, but the DAX was not counted. {}", cause)});
    };
    try {
        if (archive.open(modelPartOf(archive)).remaining() > largestCheapModel) {
            warn("The data model is too large to read for that alone.");
            return;
        }
        extract.leftOut = readModel(archive).leftOut;
        extract.leftOut.erase(Omission::OtherPartition); // The mashup's queries fill those.
    } catch (const FileError& fault) {
        warn(fault.what());
    } catch (const LimitExceeded& limit) {
        warn(limit.what());
    } catch (const office::BadArchive& fault) {
        warn(damageMessage(fault.what()));
    }
}

void addUnapplied(const ZipArchive& archive, Extract& extract) {
    try {
        addUnappliedQueries(JsonNode::read(utf8Of(archive, unappliedPart)), extract);
    } catch (const FileError& fault) {
        extract.warnings.push_back(
            {{}, message("The report's unapplied changes cannot be read. {}", fault.what())});
    }
}

/// A report that was merely published has the part too, but lists no connection in it.
bool isLiveConnection(const ZipArchive& archive) {
    return !hasModel(archive) && archive.has(connectionsPart) &&
           utf8Of(archive, connectionsPart).find("\"ConnectionString\"") != std::string::npos;
}

[[noreturn]] void refuseWithoutQueries(const ZipArchive& archive) {
    if (isLiveConnection(archive)) {
        throw NoQueries(FileError(
            "This report has a live connection: its model and queries are in the Power BI service "
            "or on an Analysis Services server. Open the file that the model was published from, "
            "or download the model."));
    }
    throw NoQueries(FileError(
        hasModel(archive)
            ? "This Power BI file has no queries. Any tables in it come from DAX or another model, "
              "and only Power BI can open those."
            : "This Power BI file has no queries, only a report. Open the file that has its "
              "model."));
}

} // namespace

std::optional<Extract> readPowerBiReport(Candidate& candidate, Wanted wanted) {
    const ZipArchive* archive = candidate.archive();
    if (!archive || !isReport(*archive)) {
        return std::nullopt;
    }
    const std::string mashup = archive->has(mashupPart) ? archive->read(mashupPart) : "";
    Extract extract = isRawMashup(mashup) ? readMashup(mashup) : Extract();
    if (extract.queries.empty() && hasModel(*archive)) {
        extract = tabular::toExtract(readModel(*archive));
    } else if (wanted == Wanted::Everything && hasModel(*archive)) {
        countDax(*archive, extract);
    }
    if (archive->has(unappliedPart)) {
        addUnapplied(*archive, extract);
    }
    if (extract.queries.empty() && !mashup.empty() && !isRawMashup(mashup)) {
        throw FileError("The part that holds the queries is encrypted or damaged. Get a new copy "
                        "of the file, without a sensitivity label.");
    }
    if (extract.queries.empty()) {
        refuseWithoutQueries(*archive);
    }
    return extract;
}

} // namespace cascade::foreign

#include "office/xlsx/package.h"

#include "core/text/message.h"
#include "office/markup/xml_status.h"
#include "office/spreadsheet/workbook.h"

#include <algorithm>
#include <filesystem>

namespace cascade::office::xlsx {
namespace {

using spreadsheet::refuse;

std::string withSlashes(std::string path) {
    std::ranges::replace(path, '\\', '/');
    return path;
}

/// Gives an archive's fault the words of a workbook's.
template <typename Work>
auto refusingBadArchive(const Work& work) {
    try {
        return work();
    } catch (const EncryptedArchive&) {
        spreadsheet::refuseEncrypted();
    } catch (const BadArchive& fault) {
        refuse(fault.what());
    }
}

} // namespace

Package::Package(Ref<const Binary> file)
    : archive_(refusingBadArchive([&] { return ZipArchive(std::move(file)); })) {}

std::string Package::read(const std::string& part) const {
    return refusingBadArchive([&] { return archive_.read(part); });
}

pugi::xml_document Package::parse(const std::string& part) const {
    const std::string bytes = read(part);
    pugi::xml_document document;
    if (!isWellFormed(document.load_buffer(bytes.data(), bytes.size(), parseOptions))) {
        refuse(message("its part '{}' is not XML", part));
    }
    return document;
}

std::vector<Relationship> Package::relationships(const std::string& part) const {
    const std::filesystem::path source = part;
    const std::string index = source.parent_path() / "_rels" / (source.filename() += ".rels");
    std::vector<Relationship> links;
    if (!has(index)) {
        return links;
    }
    const pugi::xml_document document = parse(index);
    for (const pugi::xml_node link : children(document.document_element(), "Relationship")) {
        if (std::string_view(link.attribute("TargetMode").value()) == "External") {
            continue;
        }
        const std::string type = link.attribute("Type").value();
        const std::filesystem::path target =
            source.parent_path() / withSlashes(link.attribute("Target").value());
        links.push_back({.id = link.attribute("Id").value(),
                         .kind = type.substr(type.rfind('/') + 1),
                         .part = target.lexically_normal().relative_path()});
    }
    return links;
}

std::optional<std::string> Package::linkedPart(const std::vector<Relationship>& links,
                                               std::string_view kind) const {
    const auto link = std::ranges::find(links, kind, &Relationship::kind);
    return link == links.end() || !has(link->part) ? std::nullopt : std::optional(link->part);
}

std::optional<std::string> Package::mainPart() const {
    const std::vector<Relationship> top = relationships("");
    const auto main = std::ranges::find(top, "officeDocument", &Relationship::kind);
    return main == top.end() ? std::nullopt : std::optional(main->part);
}

} // namespace cascade::office::xlsx

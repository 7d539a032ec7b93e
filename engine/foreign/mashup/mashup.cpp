#include "foreign/mashup/mashup.h"

#include "core/text/byte_digits.h"
#include "core/text/message.h"
#include "foreign/mashup/groups.h"
#include "foreign/mashup/section.h"
#include "foreign/reading/byte_reader.h"
#include "office/bytes/zip_archive.h"
#include "office/markup/xml_nodes.h"
#include "office/markup/xml_status.h"
#include "storage/text_file.h"

namespace cascade::foreign {
namespace {

using office::child;
using office::children;

constexpr std::string_view complaint =
    "The part that holds the queries is damaged. Get a new copy of the file.";

pugi::xml_document parsed(std::string_view xml, std::string_view what) {
    pugi::xml_document document;
    if (!office::isWellFormed(document.load_buffer(xml.data(), xml.size()))) {
        throw FileError(message("The {} of the queries is damaged.", what));
    }
    return document;
}

/// `Section1/Sales%20(2)` gives `Sales (2)`.
Text queryOfPath(std::string_view path) {
    path.remove_prefix(path.find('/') + 1);
    std::string name;
    for (std::size_t index = 0; index < path.size(); ++index) {
        const std::optional<std::string> byte =
            path[index] == '%' ? fromHexadecimal(toUtf16(path.substr(index + 1, 2))) : std::nullopt;
        name += byte.value_or(std::string(1, path[index]));
        index += byte ? 2 : 0;
    }
    return Text::fromUtf8(name);
}

/// A value begins with a letter for its type, which is left out.
std::string_view entryOf(pugi::xml_node item, std::string_view type) {
    for (const pugi::xml_node entry : children(child(item, "StableEntries"), "Entry")) {
        const std::string_view value = entry.attribute("Value").value();
        if (entry.attribute("Type").value() == type && !value.empty()) {
            return value.substr(1);
        }
    }
    return {};
}

void assignGroups(std::string_view metadata, std::vector<Query>& queries) {
    ByteReader reader(metadata, "The metadata of the queries is damaged.");
    reader.number<std::uint32_t>(); // The version.
    const pugi::xml_document document = parsed(reader.block(), "metadata");
    QueryGroups groups;
    std::map<Text, std::u16string> groupIds;
    for (const pugi::xml_node item :
         children(child(document.document_element(), "Items"), "Item")) {
        if (const std::string_view list = entryOf(item, "QueryGroups"); !list.empty()) {
            groups = QueryGroups::read(list);
        }
        if (const std::string_view id = entryOf(item, "QueryGroupID"); !id.empty()) {
            const pugi::xml_node path = child(child(item, "ItemLocation"), "ItemPath");
            groupIds[queryOfPath(path.text().get())] = toUtf16(id);
        }
    }
    for (Query& query : queries) {
        query.group = groups.pathOf(groupIds[query.name]);
    }
}

} // namespace

Extract readMashup(std::string_view bytes) {
    ByteReader reader(bytes, complaint);
    reader.number<std::uint32_t>(); // The version.
    const office::ZipArchive package(make<Binary>(std::string(reader.block())));

    Extract extract;
    extract.queries = readEmbeddedSection(
        toUtf16(decodeTextFile(package.read("Formulas/Section1.m"), extract.warnings)));
    if (package.has("Config/Package.xml")) {
        const pugi::xml_document config = parsed(package.read("Config/Package.xml"), "culture");
        extract.culture = child(config.document_element(), "Culture").text().get();
    }
    try {
        reader.block(); // The permissions.
        assignGroups(reader.block(), extract.queries);
    } catch (const FileError& fault) {
        extract.warnings.push_back({{}, message("{} They have lost their groups.", fault.what())});
    }
    return extract;
}

} // namespace cascade::foreign

#include "foreign/mashup/groups.h"

#include "core/text/byte_digits.h"
#include "core/text/unicode.h"
#include "core/values/guid.h"
#include "core/values/json.h"
#include "core/values/list.h"
#include "core/values/record.h"
#include "culture/casing.h"
#include "foreign/reading/byte_reader.h"

#include <array>

namespace cascade::foreign {
namespace {

constexpr std::string_view complaint = "The list of the queries' groups is damaged.";

/// .NET stores the first three parts of a GUID with the lowest byte first.
std::u16string readGuid(ByteReader& reader) {
    constexpr std::array<std::size_t, 16> order{3, 2, 1,  0,  5,  4,  7,  6,
                                                8, 9, 10, 11, 12, 13, 14, 15};
    const std::string_view stored = reader.take(order.size());
    Guid::Bytes bytes;
    for (std::size_t index = 0; index < order.size(); ++index) {
        bytes[index] = static_cast<std::uint8_t>(stored[order[index]]);
    }
    return Guid(bytes).toText();
}

/// UTF-8 after its length, which has seven bits in each byte, the lowest first.
Text readString(ByteReader& reader) {
    std::size_t length = 0;
    for (unsigned shift = 0; shift < 32; shift += 7) {
        const auto byte = reader.number<std::uint8_t>();
        length |= std::size_t{byte & 0x7FU} << shift;
        if (byte < 0x80) {
            break;
        }
    }
    return Text::fromUtf8(reader.take(length));
}

QueryGroups readBinary(std::string_view bytes) {
    QueryGroups groups;
    ByteReader reader(bytes, complaint);
    for (auto left = reader.number<std::uint32_t>(); left > 0; --left) {
        reader.number<std::uint32_t>(); // The version.
        const std::u16string id = readGuid(reader);
        const Text name = readString(reader);
        readString(reader); // The description.
        const bool hasParent = reader.number<std::uint8_t>() != 0;
        groups.add(id, name, hasParent ? readGuid(reader) : u"");
        reader.number<std::uint32_t>(); // Its position among its siblings.
    }
    return groups;
}

/// Excel and dataflows begin the keys with letters of different case.
Text textAt(const Record& record, std::u16string_view key) {
    for (std::size_t index = 0; index < record.size(); ++index) {
        if (equalsIgnoringCase(record.names()[index], key) && record.slot(index).is(Kind::Text)) {
            return Text(record.slot(index).asText());
        }
    }
    return {};
}

QueryGroups readList(const List& list) {
    QueryGroups groups;
    for (const Value& item : list.slots()) {
        if (item.is(Kind::Record)) {
            const auto& group = item.as<Record>();
            groups.add(textAt(group, u"id"), textAt(group, u"name"), textAt(group, u"parentId"));
        }
    }
    return groups;
}

} // namespace

QueryGroups QueryGroups::read(std::string_view list) {
    if (list.starts_with('[')) {
        try {
            return readList(readJson(list).as<List>());
        } catch (const BadJson&) {
            throw FileError(std::string(complaint));
        }
    }
    return readBinary(fromBase64(toUtf16(list)).value_or(""));
}

QueryGroups QueryGroups::of(const JsonNode& list) {
    QueryGroups groups;
    for (const JsonNode& group : list.items()) {
        groups.add(group[u"id"].text(), group[u"name"].text(), group[u"parentId"].text());
    }
    return groups;
}

void QueryGroups::add(std::u16string_view id, Text name, std::u16string_view parent) {
    if (!id.empty()) {
        groups_[foldCase(id)] = {std::move(name), foldCase(parent)};
    }
}

Text QueryGroups::pathOf(std::u16string_view id) const {
    constexpr int deepest = 64; // A damaged list may have a circle.
    std::u16string path;
    auto group = groups_.find(foldCase(id));
    for (int depth = 0; group != groups_.end() && depth < deepest; ++depth) {
        path.insert(0, depth == 0 ? u"" : u"\\").insert(0, group->second.name);
        group = groups_.find(group->second.parent);
    }
    return path;
}

} // namespace cascade::foreign

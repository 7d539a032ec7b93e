#pragma once

#include "core/text/text.h"
#include "foreign/reading/json_node.h"

#include <map>
#include <string>

namespace cascade::foreign {

/// Power Query's groups, which know one another by GUIDs.
class QueryGroups {
public:
    /// Reads the list as a mashup's metadata has it: JSON, or Base64 of .NET's binary layout.
    /// Throws FileError.
    static QueryGroups read(std::string_view list);
    /// From objects with `id`, `name` and `parentId`. Throws FileError.
    static QueryGroups of(const JsonNode& list);

    /// `parent` is empty for a group at the top.
    void add(std::u16string_view id, Text name, std::u16string_view parent);
    /// The names from the top down, with backslashes between. Empty for an unknown id.
    Text pathOf(std::u16string_view id) const;

private:
    struct Group {
        Text name;
        std::u16string parent;
    };

    std::map<std::u16string, Group> groups_;
};

} // namespace cascade::foreign

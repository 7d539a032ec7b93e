#pragma once

#include "core/runtime/function_ref.h"
#include "storage/file_error.h"

#include <cstdint>
#include <string>
#include <vector>

/// YAML as a tree that remembers where everything was. Scalars stay text: whoever reads one knows
/// what type it should be, so `no`, `007` and `1:30` are never taken for something else.
namespace cascade::yaml {

enum class Shape : std::uint8_t { Plain, Quoted, Literal, Folded, Sequence, Mapping };

struct Node {
    Shape shape = Shape::Plain;
    bool isAlias = false;    ///< A copy of an anchored node. Its offsets are the alias's own.
    FilePosition position;   ///< Of its first character.
    std::uint32_t start = 0; ///< Byte offsets into the source.
    std::uint32_t end = 0;
    std::string text;
    std::vector<Node> children; ///< A mapping's keys and values alternate.

    bool isScalar() const { return shape < Shape::Sequence; }
    bool isNull() const;
};

struct Comment {
    std::uint32_t start = 0;
    std::string text; ///< From its `#` to the end of the line.
};

struct Document {
    Node root;
    std::vector<Comment> comments; ///< In order, without those of the portions.
};

/// The bytes of text and nodes that aliases may add to a document.
constexpr std::size_t mostAliasBytes = std::size_t{64} << 20;
constexpr std::size_t mostNesting = 64;

/// Some of the entries of one group.
struct Portion {
    Node name;    ///< The group's key.
    Node entries; ///< The group's value, with only these entries. It may be no mapping at all.
    bool isFirst = true;
    std::vector<Comment> comments; ///< Those that are new, through the last entry's line.
};

/// Reads one document of valid UTF-8. Throws FileError, also for a key that a mapping repeats.
///
/// The bulk of a document is under the root's key `section`, in a mapping of *groups*. These stay
/// out of the tree: they go to `take` a portion at a time, on any thread and while the next is
/// read. Keys that repeat in a group are for `take` to find.
Document read(std::string_view source, std::string_view section, FunctionRef<void(Portion&)> take);

/// The refusal of a key that its mapping has had before.
FileError repeatedKey(const Node& key, std::uint32_t firstLine);

} // namespace cascade::yaml

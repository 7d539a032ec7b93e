#pragma once

#include "core/text/text.h"
#include "storage/opened_file.h"

#include <string>
#include <vector>

/// The Tabular Model Definition Language, in which a Power BI project keeps its model.
namespace cascade::foreign::tmdl {

constexpr std::u16string_view fence = u"```";

/// Offsets into a file's text.
struct Range {
    std::size_t start = 0;
    std::size_t end = 0;
};

enum class ValueForm : std::uint8_t {
    None,     ///< `isHidden`, `table Sales`
    Property, ///< After a colon.
    Inline,   ///< After `=`, on the same line.
    Indented, ///< After `=`, on deeper lines.
    Fenced,   ///< After `=`, between lines of three backticks.
};

/// An object or a property, with what is indented below it.
struct Node {
    Text keyword; ///< Without a `ref` before it.
    Text name;
    FilePosition position;
    std::u16string indentation;

    Text description;
    Range descriptionLines; ///< Ends where the node's own line starts.

    ValueForm form = ValueForm::None;
    Text value; ///< Without its quotes or indentation. Lines end in `\n`.
    FormulaPlace place;
    Range valueRange;                ///< From after the `=` to before the last line's end.
    std::u16string valueIndentation; ///< What was taken off the value's lines.

    std::vector<Node> children;

    /// Keywords are read in any case.
    bool is(std::u16string_view wanted) const;
    const Node* child(std::u16string_view wanted) const;
    /// The value of that child. Empty if there is none.
    Text property(std::u16string_view wanted) const;
};

/// Gives a node whose children are the text's top level. Lines that are no TMDL are passed over,
/// with a warning for the first. Throws FileError where the rest cannot be told apart.
Node parse(std::u16string_view text, std::vector<FileWarning>& warnings);

/// Whether the node can only be a property or an annotation, and so is no line of M.
bool isPropertyOrAnnotation(const Node& node);

} // namespace cascade::foreign::tmdl

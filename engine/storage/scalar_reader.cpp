#include "storage/scalar_reader.h"

#include "core/text/message.h"
#include "value_text/plain_text.h"
#include "workbook/languages.h"

#include <algorithm>

namespace cascade {
namespace {

using yaml::Shape;

constexpr std::string_view blanks = " \t";
constexpr std::string_view lineBreaks = "\r\n";

void requireScalar(const yaml::Node& node, std::string_view what) {
    if (!node.isScalar()) {
        throw FileError(message("Expected text for {}, but found a {}. Text that begins with a "
                                "bracket goes in quotes, or on its own line under a '|'.",
                                what, node.shape == Shape::Mapping ? "mapping" : "list"),
                        node.position);
    }
}

std::string withoutBlockEnd(const yaml::Node& node) {
    const bool isBlock = node.shape == Shape::Literal || node.shape == Shape::Folded;
    return node.text.substr(0, node.text.size() - (isBlock && node.text.ends_with('\n') ? 1 : 0));
}

std::string_view trimmedRight(std::string_view text) {
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

/// The last `#` before `end` that YAML would take for the start of a comment.
std::size_t commentMarkBefore(std::string_view text, std::size_t end) {
    while (end > 0 && (end = text.rfind('#', end - 1)) != std::string_view::npos) {
        if (end == 0 || blanks.find(text[end - 1]) != std::string_view::npos) {
            return end;
        }
    }
    return std::string_view::npos;
}

} // namespace

ScalarReader::ScalarReader(std::string_view source, std::vector<yaml::Comment> comments)
    : source_(source),
      comments_(std::move_iterator(comments.begin()), std::move_iterator(comments.end())) {}

void ScalarReader::add(std::vector<yaml::Comment> comments) {
    std::ranges::move(comments, std::back_inserter(comments_));
}

std::string ScalarReader::text(const yaml::Node& node, std::string_view what) const {
    requireScalar(node, what);
    const auto comment = commentAfter(node);
    if (comment != comments_.end() && comment->text.find_first_not_of(blanks, 1) == 1) {
        throw FileError(message("YAML would drop '{}' from {} as a comment. Put the text in "
                                "double quotes, or a space after the '#' of a real comment.",
                                comment->text, what),
                        node.position);
    }
    return withoutBlockEnd(node);
}

double ScalarReader::number(const yaml::Node& node, std::string_view what) const {
    if (const std::optional<Value> value = fromPlainText(Kind::Number, text(node, what))) {
        return value->asNumber();
    }
    throw FileError(
        message("Expected a number with a dot for {}, but found '{}'.", what, node.text),
        node.position);
}

bool ScalarReader::logical(const yaml::Node& node, std::string_view what) const {
    if (const std::optional<Value> value = fromPlainText(Kind::Logical, text(node, what))) {
        return value->asLogical();
    }
    throw FileError(message("Expected true or false for {}, but found '{}'.", what, node.text),
                    node.position);
}

ScalarReader::PlacedFormula ScalarReader::formula(const yaml::Node& node, const Language& language,
                                                  Dialect dialect) {
    requireScalar(node, "a formula");
    const std::string_view written = source_.substr(node.start, node.end - node.start);
    const bool joinsLines =
        node.shape == Shape::Folded ||
        (node.shape != Shape::Literal && written.find('\n') != std::string_view::npos);
    if (joinsLines && node.text.find("//") != std::string::npos) {
        throw FileError("YAML would join the lines of this formula, so that '//' hides the rest. "
                        "Write it under a '|'.",
                        node.position);
    }

    const std::string whole = commentAfter(node) != comments_.end() ? uncut(node, language, dialect)
                                                                    : withoutBlockEnd(node);
    std::string_view source = whole;
    FormulaPlace place = placeOf(node);
    if (&language == &powerFxLanguage()) {
        if (!source.starts_with('=')) {
            throw FileError(message("A Power Fx formula begins with '=', as in: ={}",
                                    source.empty() ? "1 + 2" : source.substr(0, source.find('\n'))),
                            place.start);
        }
        source.remove_prefix(1);
        place.start.column += place.margin == 0 ? 0 : 1;
    }
    return {dialect == Dialect::Dot ? Formula{&language, Text::fromUtf8(source)}
                                    : Formula::typed(language, toUtf16(source), dialect),
            place};
}

std::vector<std::string> ScalarReader::commentsBefore(std::size_t offset) {
    std::vector<std::string> taken;
    for (; !comments_.empty() && comments_.front().start < offset; comments_.pop_front()) {
        taken.push_back(std::move(comments_.front().text));
    }
    return taken;
}

std::vector<std::string> ScalarReader::commentsThrough(const yaml::Node& node) {
    if (comments_.empty() || node.end == 0) {
        return {};
    }
    // A block ends after its last line break, where the next cell's comments begin.
    return commentsBefore(source_.find_first_of(lineBreaks, node.end - 1));
}

/// The comment that ends a bare scalar's line, if there is one.
std::deque<yaml::Comment>::const_iterator ScalarReader::commentAfter(const yaml::Node& node) const {
    if (comments_.empty() || node.shape != Shape::Plain || node.isAlias) {
        return comments_.end();
    }
    const std::size_t next = source_.find_first_not_of(blanks, node.end);
    const auto comment = std::ranges::lower_bound(comments_, next, {}, &yaml::Comment::start);
    return comment != comments_.end() && comment->start == next ? comment : comments_.end();
}

/// The formula is the longest that parses of the line's pieces up to a `#`, or the whole line.
std::string ScalarReader::uncut(const yaml::Node& node, const Language& language, Dialect dialect) {
    constexpr int mostTries = 100;
    const auto comment = comments_.begin() + (commentAfter(node) - comments_.cbegin());
    const std::string_view gap = source_.substr(node.end, comment->start - node.end);
    const std::string line = node.text + std::string(node.text.empty() ? "" : gap) + comment->text;
    const std::size_t prefix = line.starts_with('=') ? 1 : 0;
    std::size_t end = line.size();
    for (int tries = 0; end != std::string::npos && tries < mostTries; ++tries) {
        const std::string_view piece = trimmedRight(std::string_view(line).substr(0, end));
        if (language.checkSyntax(toUtf16(piece.substr(prefix)), dialect).empty()) {
            // What is left must read as a comment, not as the rest of a formula with a slip in it.
            if (end < line.size() && line.find_first_not_of(blanks, end + 1) == end + 1) {
                break;
            }
            comment->text = line.substr(end);
            if (comment->text.empty()) {
                comments_.erase(comment);
            }
            return std::string(piece);
        }
        end = commentMarkBefore(line, end);
    }
    throw FileError("It is not clear whether the '#' on this line begins a YAML comment or belongs "
                    "to the formula. Write the formula on its own line, under a '|'.",
                    node.position);
}

FormulaPlace ScalarReader::placeOf(const yaml::Node& node) const {
    if (node.isAlias) {
        return {node.position};
    }
    if (node.shape == Shape::Plain) {
        return {node.position, node.end - node.start == node.text.size() ? 1U : 0U};
    }
    const std::size_t firstLine = source_.find('\n', node.start) + 1;
    if (node.shape != Shape::Literal || firstLine == 0 || node.text.find_first_of(" \n") == 0) {
        return {node.position};
    }
    const auto margin =
        static_cast<std::uint32_t>(source_.find_first_not_of(' ', firstLine) - firstLine + 1);
    return {{node.position.line + 1, margin}, margin};
}

} // namespace cascade

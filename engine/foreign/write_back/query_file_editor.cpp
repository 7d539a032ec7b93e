#include "core/text/unicode.h"
#include "foreign/folder/query_files.h"
#include "foreign/write_back/file_editor.h"
#include "m/syntax/document.h"
#include "m/tokens/lexer.h"
#include "storage/formula_documents.h"
#include "storage/position_finder.h"
#include "workbook/languages.h"

#include <algorithm>
#include <utility>

namespace cascade::foreign {
namespace {

namespace fs = std::filesystem;
using View = std::u16string_view;

/// Line ends inside a text literal are part of its value, and stay.
std::u16string withLineEnds(View source, View lineEnd) {
    std::vector<bool> isInText(source.size());
    for (const auto& [kind, span] : m::tokenize(source)) {
        std::fill_n(isInText.begin() + span.start, span.length(), kind == m::TokenKind::Text);
    }
    std::u16string text;
    for (std::size_t index = 0; index < source.size(); ++index) {
        text += source[index] == u'\n' && !isInText[index] ? lineEnd : source.substr(index, 1);
    }
    return text;
}

std::size_t offsetOf(View text, FilePosition position) {
    PositionFinder positions(text);
    std::size_t offset = 0;
    while (offset < text.size() && positions.at(offset) != position) {
        nextCodePoint(text, offset);
    }
    return offset;
}

bool readsAs(View text, const std::vector<Query>& expected) {
    const auto isSame = [](const Query& left, const Query& right) {
        return left.name == right.name && left.description == right.description &&
               withUnixLineEnds(left.source, mLanguage()) ==
                   withUnixLineEnds(right.source, mLanguage());
    };
    try {
        return std::ranges::equal(queriesOfFile(text, {}), expected, isSame);
    } catch (const FileError&) {
        return false;
    }
}

/// Whether Windows and Linux both take it as a file's name, and it is not hidden.
bool isFileName(std::u16string_view name) {
    return !name.empty() && name.find_first_of(u"/\\:*?\"<>|") == std::u16string_view::npos &&
           std::ranges::none_of(name, [](char16_t unit) { return unit < u' '; }) &&
           !name.starts_with(u'.') && !name.ends_with(u'.') && !name.ends_with(u' ');
}

fs::path ownFileFor(const fs::path& folder, const Query& query) {
    const std::u16string levels =
        std::u16string(query.group).append(query.group.empty() ? u"" : u"\\");
    fs::path file = folder;
    for (std::u16string_view rest = levels; !rest.empty();) {
        const std::u16string_view level = rest.substr(0, rest.find(u'\\'));
        file /= toUtf8(level);
        if (std::error_code ignored; !isFileName(level) || fs::is_symlink(file, ignored)) {
            throw NotWritable("is in a group that cannot be a folder. Rename the group.");
        }
        rest.remove_prefix(level.size() + 1);
    }
    file /= query.name.utf8() + ".pq";
    if (std::error_code ignored;
        !isFileName(query.name) || fs::exists(fs::symlink_status(file, ignored))) {
        throw NotWritable("has a name that its file cannot have. Rename it.");
    }
    return file;
}

class QueryFileEditor final : public FileEditor {
public:
    std::vector<Query> queriesIn(View text) const override { return queriesOfFile(text, {}); }

    std::u16string withSource(View text, std::size_t index, const Text& source) const override {
        std::vector<Query> queries = queriesIn(text);
        const Text old = std::exchange(queries.at(index).source, source);
        const bool isMember = !m::readDocument(text).name.empty();
        if (isMember && !mLanguage().checkSyntax(source, Dialect::Dot).empty()) {
            throw NotWritable("has a syntax error, which would spoil its section. Mend it first.");
        }
        const View lineEnd = lineEndOf(old, lineEndOf(text));
        const std::size_t start = offsetOf(text, queries[index].place.start);
        // A comment at the end would swallow the semicolon on its line.
        for (const View after : {View(), lineEnd}) {
            std::u16string changed(text);
            changed.replace(start, old.size(), withLineEnds(source, lineEnd).append(after));
            if (readsAs(changed, queries)) {
                return changed;
            }
        }
        throw NotWritable(wouldChange);
    }

    std::u16string withDescription(View, std::size_t, const Text&) const override {
        throw NotWritable("has a new note, which is not written to a file of M. Put it in the "
                          "query as a comment.");
    }

    fs::path fileFor(const Query& query, const fs::path& forNewQueries) const override {
        return ownFileFor(forNewQueries, query);
    }

    /// Each new query has a file of its own, so there is no text yet.
    std::u16string withQuery(View, const Query& query, View lineEnd) const override {
        std::u16string text = withLineEnds(query.source, lineEnd).append(lineEnd);
        if (!readsAs(text, {{.source = query.source}})) {
            throw NotWritable(wouldChange);
        }
        return text;
    }

private:
    static constexpr const char* wouldChange =
        "has a text that would not be read back as this one query.";
};

} // namespace

const FileEditor& queryFileEditor() {
    static const QueryFileEditor editor;
    return editor;
}

} // namespace cascade::foreign

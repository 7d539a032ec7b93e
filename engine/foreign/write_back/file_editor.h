#pragma once

#include "foreign/reading/extract.h"

#include <stdexcept>

namespace cascade::foreign {

/// A change that the file cannot hold. The message goes on from the query's name.
class NotWritable : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Changes the queries in the text of one kind of file, and no other part of it.
///
/// Each change is read back before it is returned, and throws NotWritable unless the new text means
/// what the old did but for that change. A query is known by its index in `queriesIn`.
class FileEditor {
public:
    using View = std::u16string_view;

    virtual ~FileEditor() = default;

    /// Only their sources and places count.
    virtual std::vector<Query> queriesIn(View text) const = 0;
    virtual std::u16string withSource(View text, std::size_t index, const Text& source) const = 0;
    virtual std::u16string withDescription(View text, std::size_t index,
                                           const Text& description) const = 0;
    /// Where a new query goes, in a project that is a folder. See TextProject.
    virtual std::filesystem::path fileFor(const Query& query,
                                          const std::filesystem::path& forNewQueries) const = 0;
    /// The new query comes last. `lineEnd` is for a text that has none yet.
    virtual std::u16string withQuery(View text, const Query& query, View lineEnd) const = 0;
};

const FileEditor& tmdlEditor();
const FileEditor& queryFileEditor();

/// The text's first line end, or else `usual`.
inline std::u16string_view lineEndOf(std::u16string_view text, std::u16string_view usual = u"\n") {
    const std::size_t at = text.find_first_of(u"\r\n");
    if (at == std::u16string_view::npos) {
        return usual;
    }
    return text.substr(at, text.substr(at).starts_with(u"\r\n") ? 2 : 1);
}

} // namespace cascade::foreign

#include "foreign/mashup/section.h"

#include "core/text/source_text.h"
#include "m/syntax/document.h"
#include "storage/position_finder.h"

#include <algorithm>

namespace cascade::foreign {
namespace {

constexpr std::u16string_view header = u"section S;";

/// Where a member may begin: at a line that starts with `shared`, or at the line of attributes
/// above that. Such a line may also be inside a text or a comment.
std::vector<std::size_t> possibleStarts(std::u16string_view text) {
    std::vector<std::size_t> starts;
    for (std::size_t at = text.find(u"\nshared "); at != std::u16string_view::npos;
         at = text.find(u"\nshared ", at + 1)) {
        const std::size_t above = text.substr(0, at).rfind(u'\n') + 1;
        const std::u16string_view line = text.substr(above, at - above);
        const bool isAttributes =
            line.starts_with(u'[') && (line.ends_with(u']') || line.ends_with(u"]\r"));
        starts.push_back(isAttributes ? above : at + 1);
    }
    return starts;
}

class SectionReader {
public:
    explicit SectionReader(std::u16string_view text) : text_(text), positions_(text) {}

    std::vector<Query> read() && {
        const Document whole = m::readDocument(text_);
        if (whole.name.empty()) {
            throw FileError("The queries are damaged: they do not begin as a section of M does.");
        }
        const std::vector<std::size_t> starts = possibleStarts(text_);
        if (whole.diagnostics.empty() || starts.empty()) {
            add(whole.definitions, 0);
        } else {
            add(m::readDocument(text_.substr(0, starts.front())).definitions, 0);
            readOneByOne(starts);
        }
        return std::move(queries_);
    }

private:
    Document membersBetween(std::size_t start, std::size_t end) const {
        return m::readDocument(std::u16string(header).append(text_.substr(start, end - start)));
    }

    void readOneByOne(std::vector<std::size_t> bounds) {
        // A member that parses may have this many lines of text that only look like members.
        constexpr std::size_t mostJoined = 8;
        bounds.push_back(text_.size());
        for (std::size_t first = 0; first + 1 < bounds.size();) {
            const std::size_t limit = std::min(first + mostJoined, bounds.size() - 1);
            std::size_t last = first + 1;
            Document members = membersBetween(bounds[first], bounds[last]);
            while (!members.diagnostics.empty() && last < limit) {
                members = membersBetween(bounds[first], bounds[++last]);
            }
            if (!members.diagnostics.empty()) {
                last = first + 1;
                members = faultyMember(bounds[first], bounds[last]);
            }
            add(members.definitions, bounds[first] - header.size());
            first = last;
        }
    }

    /// All from the `=` to the last `;` is its formula, whatever the parser made of that.
    Document faultyMember(std::size_t start, std::size_t end) const {
        const std::u16string piece =
            std::u16string(header).append(text_.substr(start, end - start));
        Document members = m::readDocument(piece);
        if (members.definitions.empty()) {
            throw FileError("The queries are damaged: one has no name.");
        }
        members.definitions.resize(1);
        Definition& member = members.definitions.front();
        const std::size_t equals = piece.find(u'=', member.nameSpan.end);
        const std::size_t first = equals == std::u16string::npos ? member.nameSpan.end : equals + 1;
        member.formula = trimmed(
            piece, {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(piece.size())});
        member.formula.end -= textOf(piece, member.formula).ends_with(u';') ? 1 : 0;
        return members;
    }

    /// A span's position plus `shift`, modulo the range of a size, is its position in the text.
    void add(const std::vector<Definition>& members, std::size_t shift) {
        for (const Definition& member : members) {
            const std::size_t start = member.formula.start + shift;
            queries_.push_back({.name = member.name,
                                .source = Text(text_.substr(start, member.formula.length())),
                                .description = member.note,
                                .place = {positions_.at(start), 1}});
        }
    }

    std::u16string_view text_;
    PositionFinder positions_;
    std::vector<Query> queries_;
};

} // namespace

std::vector<Query> readSection(std::u16string_view text) {
    const bool isBlank = trimmed(text, {0, static_cast<std::uint32_t>(text.size())}).length() == 0;
    return isBlank ? std::vector<Query>() : SectionReader(text).read();
}

std::vector<Query> readEmbeddedSection(std::u16string_view text) {
    std::vector<Query> queries = readSection(text);
    for (Query& query : queries) {
        query.place = {};
    }
    return queries;
}

} // namespace cascade::foreign

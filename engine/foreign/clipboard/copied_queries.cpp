#include "foreign/clipboard/copied_queries.h"

#include "culture/casing.h"
#include "foreign/reading/references.h"
#include "m/syntax/parser.h"
#include "m/tokens/lexer.h"
#include "m/tokens/quoting.h"
#include "storage/formula_documents.h"
#include "workbook/languages.h"

#include <algorithm>

namespace cascade::foreign {
namespace {

constexpr std::u16string_view nameMark = u"// ";

/// A line that may name a query. It may also be a comment in one, or part of a text.
struct Heading {
    std::size_t start = 0;
    std::size_t end = 0;
};

/// Those lines `// …` that follow an empty line, and that no empty line follows.
std::vector<Heading> possibleHeadings(std::u16string_view text) {
    std::vector<Heading> headings;
    bool followsEmpty = true;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find(u'\n', start), text.size());
        const std::u16string_view line = trimWhiteSpace(text.substr(start, end - start));
        if (line.empty() && !headings.empty() && headings.back().end + 1 == start) {
            headings.pop_back();
        }
        if (followsEmpty && end < text.size() && line.size() > nameMark.size() &&
            text.substr(start).starts_with(nameMark)) {
            headings.push_back({start, end});
        }
        followsEmpty = line.empty();
        start = end + 1;
    }
    return headings;
}

bool parses(std::u16string_view source) {
    return m::parseExpression(source).diagnostics.empty();
}

/// Tells the headings from the comments by which of the pieces between them parse.
class Splitter {
public:
    Splitter(std::u16string_view text, std::vector<Heading> headings)
        : text_(text), headings_(std::move(headings)) {}

    std::vector<Query> queries() const {
        std::vector<Query> queries;
        for (std::size_t first = 0; first < headings_.size();) {
            // What is no query of its own belongs to the one before.
            std::size_t next = endOfQueryAt(first).value_or(first + 1);
            while (next < headings_.size() && !beginsQuery(next)) {
                ++next;
            }
            const std::size_t name = headings_[first].start + nameMark.size();
            queries.push_back(
                {.name = Text(trimWhiteSpace(text_.substr(name, headings_[first].end - name))),
                 .source = Text(bodyBetween(first, next))});
            first = next;
        }
        return queries;
    }

private:
    /// How many comments that look like headings one query may hold.
    static constexpr std::size_t mostJoined = 100;

    std::u16string_view bodyBetween(std::size_t first, std::size_t next) const {
        const std::size_t end = next < headings_.size() ? headings_[next].start : text_.size();
        return trimWhiteSpace(text_.substr(0, end).substr(headings_[first].end));
    }

    /// The first heading before which the text from this one on is a whole expression.
    std::optional<std::size_t> endOfQueryAt(std::size_t first) const {
        const std::size_t limit = std::min(first + mostJoined, headings_.size());
        for (std::size_t next = first + 1; next <= limit; ++next) {
            if (parses(bodyBetween(first, next))) {
                return next;
            }
        }
        return std::nullopt;
    }

    /// A query that does not parse is still known by its `let`. A step, such as `Total = 1`, is an
    /// expression too, but no query is followed by a comma or by `in`, so that does not parse.
    bool beginsQuery(std::size_t heading) const {
        return m::tokenize(bodyBetween(heading, heading + 1)).front().kind == m::TokenKind::Let ||
               endOfQueryAt(heading).has_value();
    }

    std::u16string_view text_;
    std::vector<Heading> headings_;
};

/// Whether it could not be Power Fx, nor any ordinary text.
bool isSurelyM(const Query& query) {
    using enum m::TokenKind;
    std::vector<m::Token> tokens = m::tokenize(query.source);
    std::erase_if(tokens, [](const m::Token& token) { return token.kind == Comment; });
    const auto isOnlyInM = [](const m::Token& token) {
        return token.kind == Meta || token.kind == Arrow || token.kind == Each ||
               token.kind == HashKeyword || token.kind == QuotedIdentifier;
    };
    const auto has = [&](m::TokenKind kind) {
        return std::ranges::find(tokens, kind, &m::Token::kind) != tokens.end();
    };
    return (tokens.front().kind == Let && has(In)) ||
           (std::ranges::any_of(tokens, isOnlyInM) && parses(query.source));
}

class PastePlanner {
public:
    PastePlanner(const Contents& contents, SheetId sheet, const std::vector<Query>& queries)
        : contents_(contents), sheet_(sheet), queries_(queries) {
        for (const Query& query : queries) {
            parsed_.emplace_back(withUnixLineEnds(query.source, mLanguage()));
            indexes_.emplace(query.name, names_.size());
            names_.push_back(query.name);
        }
    }

    Edits plan(std::size_t position) && {
        // A new name changes the text of the queries that use it, which may then clash in turn.
        while (renameClashes()) {
        }
        Edits edits;
        for (std::size_t index = 0; index < queries_.size(); ++index) {
            if (!contents_.find(sheet_, names_[index])) {
                Cell cell{.name = names_[index],
                          .body = formulaAt(index),
                          .note = queries_[index].description,
                          .group = queries_[index].group};
                edits.emplace_back(edit::InsertCell{sheet_, std::move(cell), position});
                position += position == edit::atEnd ? 0 : 1;
            }
        }
        return edits;
    }

private:
    Formula formulaAt(std::size_t index) const {
        const auto follow = [&](const OuterName& used) -> std::optional<std::u16string> {
            const auto target = indexes_.find(used.name);
            if (target == indexes_.end() || (used.section && *used.section != hostSection)) {
                return std::nullopt;
            }
            const Text& name = names_[target->second];
            const Text& sheet = contents_.sheet(sheet_).name;
            if (used.section && (sheet != hostSection || name != used.name)) {
                return m::quoteName(sheet) + u"!" + m::quoteName(name);
            }
            return name == used.name ? std::nullopt : std::optional(m::quoteName(name));
        };
        return {&mLanguage(), parsed_[index].rewritten(follow)};
    }

    bool clashes(std::size_t index) const {
        if (names_[index] != queries_[index].name) {
            return false;
        }
        const std::optional<CellId> there = contents_.find(sheet_, names_[index]);
        return indexes_.at(names_[index]) != index ||
               (there && contents_.cell(*there).body != CellBody(formulaAt(index)));
    }

    /// A step of that name would hide the query from the references to it.
    bool isTaken(const Text& name) const {
        return contents_.find(sheet_, name) || std::ranges::count(names_, name) > 0 ||
               std::ranges::any_of(parsed_, [&](const auto& names) { return names.defines(name); });
    }

    bool renameClashes() {
        bool hasRenamed = false;
        for (std::size_t index = 0; index < queries_.size(); ++index) {
            if (clashes(index)) {
                names_[index] = firstFreeName(names_[index],
                                              [this](const Text& name) { return isTaken(name); });
                hasRenamed = true;
            }
        }
        return hasRenamed;
    }

    const Contents& contents_;
    SheetId sheet_;
    const std::vector<Query>& queries_;
    std::vector<QueryNames> parsed_;
    std::vector<Text> names_;             ///< Those that the queries get.
    std::map<Text, std::size_t> indexes_; ///< Of the first query that was copied under each name.
};

} // namespace

std::vector<Query> readCopiedQueries(std::u16string_view text) {
    text = textOf(text, trimmed(text, {0, static_cast<std::uint32_t>(text.size())}));
    std::vector<Heading> headings = possibleHeadings(text);
    if (headings.empty() || headings.front().start != 0) {
        return {};
    }
    std::vector<Query> queries = Splitter(text, std::move(headings)).queries();
    const bool areSeveral =
        queries.size() > 1 && !parses(text) && std::ranges::all_of(queries, parses, &Query::source);
    return areSeveral || std::ranges::any_of(queries, isSurelyM) ? queries : std::vector<Query>();
}

Edits planPaste(const Contents& contents, SheetId sheet, const std::vector<Query>& queries,
                std::size_t position) {
    return PastePlanner(contents, sheet, queries).plan(position);
}

} // namespace cascade::foreign

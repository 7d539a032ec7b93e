#include "culture/characters.h"
#include "m/library/items.h"
#include "m/library/native_function.h"
#include "m/library/text/layout.h"
#include "m/library/text/quoting.h"
#include "m/library/text/search.h"

#include <algorithm>

namespace cascade::m {
namespace {

using Pieces = std::vector<std::u16string>;
using Split = std::function<Pieces(Context&, std::u16string_view)>;

/// To start at the end is to split the line's mirror image.
Value makeSplitter(Split split, bool startsAtEnd = false) {
    const auto body = [split = std::move(split), startsAtEnd](const Call& call) -> Value {
        if (!call.has(0)) {
            return makeList({});
        }
        const std::u16string_view line = call.text(0);
        Pieces pieces = startsAtEnd
                            ? split(call.context(), std::u16string(line.rbegin(), line.rend()))
                            : split(call.context(), line);
        if (startsAtEnd) {
            std::ranges::reverse(pieces);
            std::ranges::for_each(pieces, std::ranges::reverse);
        }
        return makeList({pieces.begin(), pieces.end()});
    };
    return makeFunction("(line as nullable text) as list", body);
}

void addPiece(Pieces& pieces, std::u16string_view piece = {}) {
    limits::checkItemCount(static_cast<double>(pieces.size() + 1));
    pieces.emplace_back(piece);
}

/// Splits at delimiters that are not between quotes, and takes the quotes away.
struct DelimitedSplit {
    /// The length of the delimiter that `rest` begins with, or 0, after `count` were found.
    std::function<std::size_t(std::u16string_view rest, std::size_t count)> delimiterAt;
    bool honoursQuotes = true;
    bool quotesAnywhere = true;

    Pieces operator()(const Context& context, std::u16string_view rest) const {
        Pieces pieces(1);
        bool isQuoted = false;
        while (!rest.empty()) {
            context.checkCancelled();
            std::size_t length = isQuoted ? 0 : delimiterAt(rest, pieces.size() - 1);
            if (length > 0) {
                addPiece(pieces);
            } else if (isQuoted && rest.starts_with(u"\"\"")) {
                pieces.back() += u'"';
                length = 2;
            } else if (honoursQuotes && rest.front() == u'"' &&
                       (isQuoted || quotesAnywhere || pieces.back().empty())) {
                isQuoted = !isQuoted;
            } else {
                pieces.back() += rest.front();
            }
            rest.remove_prefix(std::max<std::size_t>(length, 1));
        }
        return pieces;
    }
};

std::size_t lengthAtStart(std::u16string_view rest, std::u16string_view delimiter) {
    return rest.starts_with(delimiter) ? delimiter.size() : 0;
}

/// The first argument, mirrored if the third says to start at the end.
Pieces delimitersOf(const Call& call) {
    Pieces delimiters;
    forEachItem(call.context(), call.list(0), [&](const Value& delimiter) {
        addPiece(delimiters, expectText(delimiter));
        if (call.flag(2)) {
            std::ranges::reverse(delimiters.back());
        }
    });
    return delimiters;
}

Value byDelimiter(const Call& call) {
    const auto delimiterAt = [delimiter = call[0]](std::u16string_view rest, std::size_t) {
        return lengthAtStart(rest, delimiter.asText());
    };
    return makeSplitter(
        DelimitedSplit{delimiterAt, honoursQuotes(call[1]), quotesAnywhere(call[2])});
}

Value byAnyDelimiter(const Call& call) {
    const auto delimiterAt = [all = delimitersOf(call)](std::u16string_view rest, std::size_t) {
        const auto found = std::ranges::find_if(all, [&](const std::u16string& delimiter) {
            return lengthAtStart(rest, delimiter) > 0;
        });
        return found == all.end() ? 0 : found->size();
    };
    return makeSplitter(DelimitedSplit{delimiterAt, honoursQuotes(call[1])}, call.flag(2));
}

Value byEachDelimiter(const Call& call) {
    const auto delimiterAt = [all = delimitersOf(call)](std::u16string_view rest,
                                                        std::size_t count) {
        return count < all.size() ? lengthAtStart(rest, all[count]) : 0;
    };
    return makeSplitter(DelimitedSplit{delimiterAt, honoursQuotes(call[1])}, call.flag(2));
}

Value byWhitespace(const Call& call) {
    const auto delimiterAt = [](std::u16string_view rest, std::size_t) -> std::size_t {
        return std::ranges::find_if_not(rest, isWhiteSpace) - rest.begin();
    };
    return makeSplitter(DelimitedSplit{delimiterAt, honoursQuotes(call[0])});
}

Value byLayout(const Call& call, FieldRanges layout) {
    const auto split = [layout = std::move(layout)](Context&, std::u16string_view line) {
        Pieces pieces;
        for (const FieldRange& field : layout) {
            addPiece(pieces, line.substr(std::min(field.offset, line.size()),
                                         field.length.value_or(line.size())));
        }
        return pieces;
    };
    return makeSplitter(split, call.flag(1));
}

Value byRepeatedLengths(const Call& call) {
    const std::size_t length = call.count(0);
    if (length == 0) {
        fail("The length must be at least 1.");
    }
    const auto split = [length](Context&, std::u16string_view line) {
        Pieces pieces;
        for (std::size_t offset = 0; offset == 0 || offset < line.size(); offset += length) {
            addPiece(pieces, line.substr(offset, length));
        }
        return pieces;
    };
    return makeSplitter(split, call.flag(1));
}

/// Reads a list of characters, or a function that tells them.
std::function<bool(Context&, char16_t)> characterTest(const Value& characters) {
    if (characters.is(Kind::Function)) {
        return [characters](Context& context, char16_t unit) {
            return expectLogical(characters.as<Function>()(context, {std::u16string{unit}}));
        };
    }
    return [set = CharacterSet::from(characters)](Context&, char16_t unit) {
        return set.contains(unit);
    };
}

Value byTransition(const Call& call) {
    return makeSplitter([before = characterTest(call[0]), after = characterTest(call[1])](
                            Context& context, std::u16string_view line) {
        Pieces pieces(1);
        for (std::size_t index = 0; index < line.size(); ++index) {
            context.checkCancelled();
            if (index > 0 && before(context, line[index - 1]) && after(context, line[index])) {
                addPiece(pieces);
            }
            pieces.back() += line[index];
        }
        return pieces;
    });
}

constexpr Declaration declarations[] = {
    {"Splitter.SplitByNothing() as function", "Makes a splitter that leaves any value whole.",
     R"(Splitter.SplitByNothing()("a,b"))", R"({"a,b"})",
     [](const Call&) {
         return makeFunction("(line as any) as list",
                             [](const Call& call) -> Value { return makeList({call[0]}); });
     }},
    {"Splitter.SplitTextByDelimiter(delimiter as text, optional quoteStyle as nullable number, "
     "optional csvStyle as nullable number) as function",
     "Makes a splitter that cuts at every occurrence of a delimiter outside quotes.",
     R"(Splitter.SplitTextByDelimiter(";")("1;""2;3"""))", R"({"1", "2;3"})", byDelimiter},
    {"Splitter.SplitTextByAnyDelimiter(delimiters as list, optional quoteStyle as nullable number, "
     "optional startAtEnd as nullable logical) as function",
     "Makes a splitter that cuts at every occurrence of any of the delimiters.",
     R"(Splitter.SplitTextByAnyDelimiter({"+", "-"})("1-2+3"))", R"({"1", "2", "3"})",
     byAnyDelimiter},
    {"Splitter.SplitTextByEachDelimiter(delimiters as list, optional quoteStyle as nullable "
     "number, optional startAtEnd as nullable logical) as function",
     "Makes a splitter that cuts once at each delimiter in turn.",
     R"(Splitter.SplitTextByEachDelimiter({" "}, null, true)("Mill Lane 12"))",
     R"({"Mill Lane", "12"})", byEachDelimiter},
    {"Splitter.SplitTextByWhitespace(optional quoteStyle as nullable number) as function",
     "Makes a splitter that cuts at each run of white space.",
     R"(Splitter.SplitTextByWhitespace()("12   kg"))", R"({"12", "kg"})", byWhitespace},
    {"Splitter.SplitTextByLengths(lengths as list, optional startAtEnd as nullable logical) as "
     "function",
     "Makes a splitter that takes pieces of these lengths.",
     R"(Splitter.SplitTextByLengths({4, 2})("20260314"))", R"({"2026", "03"})",
     [](const Call& call) { return byLayout(call, layoutFromLengths(call)); }},
    {"Splitter.SplitTextByPositions(positions as list, optional startAtEnd as nullable logical) as "
     "function",
     "Makes a splitter whose pieces begin at these positions.",
     R"(Splitter.SplitTextByPositions({0, 4})("20260314"))", R"({"2026", "0314"})",
     [](const Call& call) { return byLayout(call, layoutFromPositions(call)); }},
    {"Splitter.SplitTextByRanges(ranges as list, optional startAtEnd as nullable logical) as "
     "function",
     "Makes a splitter that takes a piece for each pair of an offset and a length.",
     R"(Splitter.SplitTextByRanges({{6, null}, {2, 2}})("20260314"))", R"({"14", "26"})",
     [](const Call& call) { return byLayout(call, layoutFromRanges(call)); }},
    {"Splitter.SplitTextByRepeatedLengths(length as number, optional startAtEnd as nullable "
     "logical) as function",
     "Makes a splitter that cuts after every so many characters.",
     R"(Splitter.SplitTextByRepeatedLengths(2)("ff00a"))", R"({"ff", "00", "a"})",
     byRepeatedLengths},
    {"Splitter.SplitTextByCharacterTransition(before as anynonnull, after as anynonnull) as "
     "function",
     "Makes a splitter that cuts where one kind of character is followed by another.",
     R"(Splitter.SplitTextByCharacterTransition({"a".."z"}, {"A".."Z"})("UnitPrice"))",
     R"({"Unit", "Price"})", byTransition},
};

} // namespace

Family splitterFamily() {
    return {"Splitter", declarations};
}

} // namespace cascade::m

#include "m/library/sources/html/selector.h"

#include "core/runtime/stack.h"
#include "m/library/text/ascii.h"
#include "m/values/errors.h"

#include <algorithm>
#include <charconv>

namespace cascade::m::html {
namespace {

constexpr std::string_view spaces = " \t\r\n\f";

/// One flag for each element of the page.
using Matches = std::vector<bool>;

bool hasWord(std::string_view words, std::string_view word) {
    for (std::size_t start = 0; start < words.size();) {
        const std::size_t end = std::min(words.find_first_of(spaces, start), words.size());
        if (end > start && words.substr(start, end - start) == word) {
            return true;
        }
        start = end + 1;
    }
    return false;
}

/// `relation` is the sign before the `=` of an attribute selector, or `=` itself.
bool relates(std::string_view value, char relation, std::string_view wanted) {
    switch (relation) {
    case '~':
        return hasWord(value, wanted);
    case '|':
        return value.starts_with(wanted) && (value == wanted || value[wanted.size()] == '-');
    case '^':
        return !wanted.empty() && value.starts_with(wanted);
    case '$':
        return !wanted.empty() && value.ends_with(wanted);
    case '*':
        return !wanted.empty() && value.find(wanted) != std::string_view::npos;
    default:
        return value == wanted;
    }
}

/// The positions `step * n + offset`, for n from 0.
struct Progression {
    std::int64_t step = 0;
    std::int64_t offset = 1;

    bool contains(std::size_t position) const {
        const std::int64_t distance = static_cast<std::int64_t>(position) - offset;
        return step == 0 ? distance == 0 : distance % step == 0 && distance / step >= 0;
    }
};

/// Reads a selector and applies each part to the whole page as it goes, so that the work is the
/// product of their sizes and nothing is tried twice.
class Selection {
public:
    Selection(const Context& context, const Page& page, std::string_view selector)
        : context_(context), page_(page), selector_(selector), rest_(selector) {}

    Matches run() {
        Matches matches = readList();
        if (!rest_.empty()) {
            refuse("a comma");
        }
        return matches;
    }

private:
    [[noreturn]] void refuse(std::string_view expected) const {
        raiseError(Reason::Expression,
                   message("The CSS selector '{}' is not valid: {} was expected at {}.", selector_,
                           expected, rest_.empty() ? "its end" : message("'{}'", rest_)));
    }

    bool skipSpaces() {
        const std::size_t count = std::min(rest_.find_first_not_of(spaces), rest_.size());
        rest_.remove_prefix(count);
        return count > 0;
    }

    bool skip(std::string_view symbol) {
        const bool found = rest_.starts_with(symbol);
        rest_.remove_prefix(found ? symbol.size() : 0);
        return found;
    }

    void expect(std::string_view symbol) {
        skipSpaces();
        if (!skip(symbol)) {
            refuse(message("'{}'", symbol));
        }
    }

    /// Takes the next character if it is one of these, and otherwise gives 0.
    char takeOneOf(std::string_view symbols) {
        return rest_.find_first_of(symbols) == 0 ? take() : '\0';
    }

    char take() {
        const char character = rest_.front();
        rest_.remove_prefix(1);
        return character;
    }

    bool atName() const {
        const auto next = static_cast<unsigned char>(rest_.empty() ? '\0' : rest_.front());
        return isAsciiLetter(next) || isAsciiDigit(next) || next >= 0x80 || next == '-' ||
               next == '_' || next == '\\';
    }

    /// One character, which may be escaped as `\:` or `\3a `.
    std::string readCharacter() {
        if (!skip("\\") || rest_.empty()) {
            return rest_.empty() ? "" : std::string{take()};
        }
        const std::string_view digits = rest_.substr(0, 6);
        std::uint32_t code = 0;
        const char* const end = std::from_chars(digits.begin(), digits.end(), code, 16).ptr;
        if (end == digits.begin()) {
            return {take()};
        }
        rest_.remove_prefix(end - digits.begin());
        takeOneOf(spaces);
        std::u16string units;
        appendCodePoint(units, code <= 0x10FFFF ? code : 0xFFFD);
        return toUtf8(units);
    }

    std::string readName() {
        if (!atName()) {
            refuse("a name");
        }
        std::string name;
        while (atName()) {
            name += readCharacter();
        }
        return name;
    }

    std::string readNameOrString() {
        skipSpaces();
        const char quote = takeOneOf("\"'");
        if (quote == '\0') {
            return readName();
        }
        std::string text;
        while (!rest_.empty() && rest_.front() != quote) {
            text += readCharacter();
        }
        expect({&quote, 1});
        return text;
    }

    std::optional<std::int64_t> readDigits() {
        std::uint32_t number = 0;
        const auto [end, fault] = std::from_chars(rest_.begin(), rest_.end(), number);
        if (fault != std::errc()) {
            return std::nullopt;
        }
        rest_.remove_prefix(end - rest_.begin());
        return number;
    }

    /// `3`, `2n+1`, `-n+4`, `odd` or `even`.
    Progression readProgression() {
        skipSpaces();
        if (const bool isOdd = skip("odd"); isOdd || skip("even")) {
            return {.step = 2, .offset = isOdd ? 1 : 0};
        }
        const int sign = takeOneOf("+-") == '-' ? -1 : 1;
        const std::optional<std::int64_t> first = readDigits();
        if (takeOneOf("nN") == '\0') {
            if (!first) {
                refuse("a number");
            }
            return {.offset = sign * *first};
        }
        skipSpaces();
        const char operation = takeOneOf("+-");
        skipSpaces();
        const std::optional<std::int64_t> offset = operation == '\0' ? 0 : readDigits();
        if (!offset) {
            refuse("a number");
        }
        return {sign * first.value_or(1), operation == '-' ? -*offset : *offset};
    }

    void keep(Matches& matches, FunctionRef<bool(const Element&)> test) const {
        for (ElementIndex index = 0; index < matches.size(); ++index) {
            context_.checkCancelled();
            matches[index] = matches[index] && test(page_.elements[index]);
        }
    }

    ElementIndex indexOf(const Element& element) const { return &element - page_.elements.data(); }

    /// The elements that stand in a combinator's relation to one that matched.
    Matches related(const Matches& matches, char combinator) const {
        const bool looksUp = combinator == '>' || combinator == '\0';
        const bool looksFar = combinator == '~' || combinator == '\0';
        Matches result(matches.size());
        for (ElementIndex index = 0; index < matches.size(); ++index) {
            const Element& element = page_.elements[index];
            const auto other = looksUp ? element.parent : element.previousSibling;
            result[index] = other && (matches[*other] || (looksFar && result[*other]));
        }
        return result;
    }

    Matches readList() {
        Matches matches = readChain();
        while (skip(",")) {
            const Matches more = readChain();
            std::transform(more.begin(), more.end(), matches.begin(), matches.begin(),
                           std::logical_or());
        }
        return matches;
    }

    Matches readChain() {
        Matches matches(page_.elements.size(), true);
        skipSpaces();
        while (true) {
            readCompound(matches);
            const bool isSpaced = skipSpaces();
            const char combinator = takeOneOf(">+~");
            skipSpaces();
            if (combinator == '\0' &&
                (!isSpaced || rest_.empty() || rest_.find_first_of(",)") == 0)) {
                return matches;
            }
            matches = related(matches, combinator);
        }
    }

    void readCompound(Matches& matches) {
        if (!skip("*") && rest_.find_first_of("#.[:") != 0) {
            const std::string tag = asciiLower(readName());
            keep(matches, [&](const Element& element) { return element.tag == tag; });
        }
        while (const char mark = takeOneOf("#.[:")) {
            if (mark == '[') {
                readAttributeTest(matches);
            } else if (mark == ':') {
                readPseudoClass(matches);
            } else {
                const std::string name = readName();
                keep(matches, [&](const Element& element) {
                    const std::string* value = element.attribute(mark == '#' ? "id" : "class");
                    return value && relates(*value, mark == '#' ? '=' : '~', name);
                });
            }
        }
    }

    void readAttributeTest(Matches& matches) {
        skipSpaces();
        const std::string name = asciiLower(readName());
        keep(matches, [&](const Element& element) { return element.attribute(name) != nullptr; });
        skipSpaces();
        if (skip("]")) {
            return;
        }
        const char relation = takeOneOf("~|^$*");
        expect("=");
        const std::string wanted = readNameOrString();
        skipSpaces();
        const bool ignoresCase = takeOneOf("iI") != '\0';
        expect("]");
        keep(matches, [&](const Element& element) {
            const std::string& value = *element.attribute(name);
            return ignoresCase ? relates(asciiLower(value), relation, asciiLower(wanted))
                               : relates(value, relation, wanted);
        });
    }

    void readPseudoClass(Matches& matches) {
        const std::string_view start = rest_;
        const std::string name = asciiLower(readName());
        if (name == "not" || name == "is") {
            const Matches inner = readNestedList();
            keep(matches, [&, wanted = name == "is"](const Element& element) {
                return inner[indexOf(element)] == wanted;
            });
        } else if (name == "contains") {
            expect("(");
            const std::string part = readNameOrString();
            expect(")");
            keep(matches, [&](const Element& element) {
                return page_.textOf(element).find(part) != std::string_view::npos;
            });
        } else if (name == "empty") {
            keep(matches, [&](const Element& element) {
                return element.end == indexOf(element) + 1 && page_.textOf(element).empty();
            });
        } else if (name == "root") {
            keep(matches, [](const Element& element) { return !element.parent; });
        } else if (!readPositionTest(matches, name)) {
            rest_ = start;
            refuse("a pseudo-class that does not need a browser");
        }
    }

    Matches readNestedList() {
        if (++depth_ > limits::nesting) {
            refuse("less nesting");
        }
        expect("(");
        Matches matches = withStack([this] { return readList(); });
        expect(")");
        --depth_;
        return matches;
    }

    /// Each of `first`, `last`, `only`, `nth` and `nth-last`, with `-child` or `-of-type`.
    bool readPositionTest(Matches& matches, std::string_view name) {
        const bool ofType = name.ends_with("-of-type");
        const std::string_view which = name.substr(0, name.rfind(ofType ? "-of-type" : "-child"));
        const bool fromStart = which == "first" || which == "nth" || which == "only";
        const bool fromEnd = which == "last" || which == "nth-last" || which == "only";
        if ((!fromStart && !fromEnd) || (!ofType && !name.ends_with("-child"))) {
            return false;
        }
        Progression wanted;
        if (which.starts_with("nth")) {
            expect("(");
            wanted = readProgression();
            expect(")");
        }
        const auto forward = ofType ? &Element::positionOfType : &Element::position;
        const auto backward = ofType ? &Element::positionOfTypeFromEnd : &Element::positionFromEnd;
        keep(matches, [&](const Element& element) {
            return (!fromStart || wanted.contains(element.*forward)) &&
                   (!fromEnd || wanted.contains(element.*backward));
        });
        return true;
    }

    const Context& context_;
    const Page& page_;
    std::string_view selector_;
    std::string_view rest_;
    std::size_t depth_ = 0;
};

} // namespace

std::vector<ElementIndex> select(const Context& context, const Page& page,
                                 std::string_view selector) {
    const Matches matches = Selection(context, page, selector).run();
    std::vector<ElementIndex> found;
    for (ElementIndex index = 0; index < matches.size(); ++index) {
        if (matches[index]) {
            found.push_back(index);
        }
    }
    return found;
}

} // namespace cascade::m::html

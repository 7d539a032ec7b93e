#include "powerfx/library/regex/pattern.h"

#include "core/text/message.h"
#include "culture/characters.h"
#include "powerfx/library/regex/character_sets.h"

#include <algorithm>
#include <limits>

namespace cascade::powerfx {
namespace {

// The first three limits are Microsoft's, and the others PCRE2's.
constexpr int deepestGroup = 31;
constexpr std::size_t longestName = 62;
constexpr double longestLookbehind = 250;
constexpr std::size_t mostRepeats = 65'535;
constexpr std::size_t lastCallout = 255;

/// Where a search can be cancelled. PCRE2 counts a repeat or a back reference as one step however
/// much text it reads, so its limit on steps does not bound the time.
constexpr const char* checkpoint = "(?C0)";
constexpr const char* anyCharacter = R"(\p{Any})";
constexpr double unbounded = std::numeric_limits<double>::infinity();

/// A count of characters or of repeats. As doubles, products of these cannot overflow.
struct Bounds {
    double least = 0;
    double most = 0;
};

/// A part of the pattern, translated.
struct Piece {
    std::string source;
    Bounds width;
    /// It is a submatch, or has one that is not inside a further group.
    bool showsSubmatch = false;
    /// It has a group that may be empty or a submatch that may be left out. Engines disagree about
    /// what those hold when the piece repeats.
    bool hasOptionalGroup = false;
};

struct Submatch {
    Text name;
    Bounds width;
    /// Whether it surely holds text at the place being read, as a back reference needs.
    bool isCertain = false;
};

class Translator {
public:
    Translator(std::u16string_view pattern, PatternOptions options)
        : reader_(pattern), options_(options) {}

    Translation translate() {
        readInlineOptions();
        const Piece whole = readAlternatives();
        if (reader_.take(u")")) {
            reader_.refuse(reader_.position() - 1, R"(closes no group. Write \) for a bracket)");
        }
        Translation translation{message("{}{}(?:{}){}", checkpoint,
                                        options_.atStart ? lineStart() : "", whole.source,
                                        options_.atEnd ? lineEnd() : ""),
                                options_.ignoresCase,
                                {},
                                reaches_};
        for (const Submatch& submatch : submatches_) {
            translation.submatchNames.push_back(submatch.name);
        }
        return translation;
    }

private:
    /// A carriage return and a line feed are one line break, with no place between them.
    static constexpr std::string_view outsideLineBreak = R"((?!(?<=\r)\n))";

    std::string lineStart() const {
        return options_.multiline ? message("(?<![^{}]){}", lineBreaks, outsideLineBreak) : "\\A";
    }

    std::string lineEnd() const {
        return message(options_.multiline ? "(?![^{}]){}" : R"((?=\z|[{}]\z|\r\n\z){})", lineBreaks,
                       outsideLineBreak);
    }

    void readInlineOptions() {
        PatternReader ahead = reader_;
        const std::u16string_view letters =
            ahead.take(u"(?") ? ahead.takeWhile([](char32_t unit) { return isAsciiLetter(unit); })
                              : u"";
        if (letters.empty() || !ahead.take(u")")) {
            return;
        }
        reader_ = ahead;
        std::size_t known = 0;
        const auto has = [&](char16_t letter) {
            const bool isThere = letters.find(letter) != std::u16string_view::npos;
            known += isThere ? 1 : 0;
            return isThere;
        };
        options_.ignoresCase |= has(u'i');
        options_.multiline |= has(u'm');
        options_.dotAll |= has(u's');
        options_.freeSpacing |= has(u'x');
        if (has(u'n') && options_.numbered) {
            reader_.refuse(0, "has the option n, which contradicts NumberedSubMatches");
        }
        if (known < letters.size()) {
            reader_.refuse(0, "may have only the options i, m, n, s and x, each once");
        }
    }

    void skipComments() {
        for (std::size_t start = SIZE_MAX; start != reader_.position();) {
            start = reader_.position();
            if (reader_.take(u"(?#")) {
                reader_.takeWhile([](char32_t unit) { return unit != U')'; });
                close(start);
            } else if (options_.freeSpacing && reader_.take(u"#")) {
                reader_.takeWhile([](char32_t unit) { return !isLineBreak(unit); });
            } else if (options_.freeSpacing) {
                reader_.takeWhile([](char32_t unit) { return isWhiteSpace(unit); });
            }
        }
    }

    void close(std::size_t start) {
        if (!reader_.take(u")")) {
            reader_.refuse(start, "lacks its closing )");
        }
    }

    void makeUncertainFrom(std::size_t first) {
        for (std::size_t index = first; index < submatches_.size(); ++index) {
            submatches_[index].isCertain = false;
        }
    }

    Piece readAlternatives() {
        const std::size_t firstSubmatch = submatches_.size();
        Piece all = readSequence();
        while (reader_.take(u"|")) {
            makeUncertainFrom(firstSubmatch);
            const Piece next = readSequence();
            makeUncertainFrom(firstSubmatch);
            all.source += '|' + next.source;
            all.width = {std::min(all.width.least, next.width.least),
                         std::max(all.width.most, next.width.most)};
            all.showsSubmatch |= next.showsSubmatch;
            all.hasOptionalGroup |= next.hasOptionalGroup || all.showsSubmatch;
        }
        return all;
    }

    Piece readSequence() {
        Piece all;
        skipComments();
        while (!reader_.atEnd() && !reader_.isAtOneOf(u"|)")) {
            const Piece next = readRepeated();
            all.source += next.source;
            all.width = {all.width.least + next.width.least, all.width.most + next.width.most};
            all.showsSubmatch |= next.showsSubmatch;
            all.hasOptionalGroup |= next.hasOptionalGroup;
            skipComments();
        }
        return all;
    }

    Piece readRepeated() {
        const std::size_t start = reader_.position();
        const std::size_t firstSubmatch = submatches_.size();
        Piece piece = readAtom();
        skipComments();
        if (!reader_.isAtOneOf(u"?*+{")) {
            return piece;
        }
        const Bounds repeats = readQuantifier(piece.source);
        if (piece.width.least == 0) {
            reader_.refuse(start, "repeats what may be empty, on which engines disagree");
        }
        if (piece.hasOptionalGroup) {
            reader_.refuse(start, "repeats a group with another inside that may be empty or left "
                                  "out, on which engines disagree");
        }
        if (repeats.least == 0) {
            makeUncertainFrom(firstSubmatch);
            piece.hasOptionalGroup = submatches_.size() > firstSubmatch;
        }
        const auto times = [](double width, double count) { return count > 0 ? width * count : 0; };
        piece.width = {times(piece.width.least, repeats.least),
                       times(piece.width.most, repeats.most)};
        if (piece.width.most > longestLookbehind) {
            piece.source.insert(0, checkpoint);
        }
        return piece;
    }

    /// Appends its translation to `source`.
    Bounds readQuantifier(std::string& source) {
        const char32_t sign = reader_.takeCharacter();
        const Bounds repeats =
            sign == U'{' ? readCounts()
                         : Bounds{sign == U'+' ? 1.0 : 0.0, sign == U'?' ? 1.0 : unbounded};
        source += message(repeats.most == unbounded ? "{{{},}}" : "{{{},{}}}", repeats.least,
                          repeats.most);
        source += reader_.take(u"?") ? "?" : "";
        return repeats;
    }

    Bounds readCounts() {
        const std::size_t start = reader_.position() - 1;
        const std::optional<std::size_t> least = reader_.takeNumber();
        const bool isExact = !reader_.take(u",");
        const std::optional<std::size_t> most = isExact ? least : reader_.takeNumber();
        if (!reader_.take(u"}") || !least) {
            reader_.refuse(start,
                           R"(is not a count such as {2}, {2,} or {2,5}. Write \{ for a brace)");
        }
        if (*least > most.value_or(*least) || most.value_or(*least) > mostRepeats) {
            reader_.refuse(start, message("must count upwards, to {} at most", mostRepeats));
        }
        if (isExact && reader_.take(u"?")) {
            reader_.refuse(start, "is an exact count, and so cannot be lazy");
        }
        return {static_cast<double>(*least), most ? static_cast<double>(*most) : unbounded};
    }

    Piece readAtom() {
        const std::size_t start = reader_.position();
        if (reader_.isAtOneOf(u"?*+{")) {
            reader_.refuse(start, "follows nothing that it could repeat. Put a backslash before it "
                                  "for the character itself");
        }
        if (reader_.take(u"(")) {
            return readGroup(start);
        }
        if (reader_.take(u"^")) {
            return {lineStart()};
        }
        if (reader_.take(u"$")) {
            return {lineEnd()};
        }
        if (reader_.take(u"\\b")) {
            return {message("(?(?<=[{0}])(?![{0}])|(?=[{0}]))", wordCharacters)};
        }
        if (reader_.take(u"\\B")) {
            return {message("(?(?<=[{0}])(?=[{0}])|(?![{0}]))", wordCharacters)};
        }
        if (reader_.take(u".")) {
            return {options_.dotAll ? anyCharacter : message("[^{}]", lineBreaks), {1, 1}};
        }
        if (const std::optional<std::size_t> submatch = readReference()) {
            return referenceTo(*submatch, start);
        }
        return {translateCharacterSet(reader_, options_.ignoresCase), {1, 1}};
    }

    /// The index of the submatch that a back reference names, which may be past the last.
    std::optional<std::size_t> readReference() {
        const std::size_t start = reader_.position();
        if (reader_.take(u"\\k<")) {
            return findSubmatch(readName(start));
        }
        PatternReader ahead = reader_;
        if (!ahead.take(u"\\") || !ahead.isAtOneOf(u"123456789")) {
            return std::nullopt;
        }
        reader_ = ahead;
        const std::size_t number = reader_.takeNumber().value();
        if (!options_.numbered) {
            reader_.refuse(start, R"(needs MatchOptions.NumberedSubMatches. Or name the group, )"
                                  R"(as in (?<name>…), and write \k<name>)");
        }
        return number - 1;
    }

    Piece referenceTo(std::size_t index, std::size_t start) const {
        if (index >= submatches_.size()) {
            reader_.refuse(start, "refers to no submatch before it");
        }
        if (!submatches_[index].isCertain) {
            reader_.refuse(start, "refers to a submatch that may be empty, left out or unfinished "
                                  "here, on which engines disagree");
        }
        return {message(R"({}\k<c{}>)", checkpoint, index), submatches_[index].width};
    }

    std::size_t findSubmatch(const Text& name) const {
        return static_cast<std::size_t>(std::ranges::find(submatches_, name, &Submatch::name) -
                                        submatches_.begin());
    }

    Text readName(std::size_t start) {
        const std::u16string_view name = reader_.takeWhile(
            [](char32_t unit) { return isLetter(unit) || isDecimalDigit(unit) || unit == U'_'; });
        if (!reader_.take(u">") || name.empty() || isDecimalDigit(name[0]) ||
            name.size() > longestName) {
            reader_.refuse(start, message("needs a name of at most {} letters, digits and _, which "
                                          "starts with no digit, and then >",
                                          longestName));
        }
        return Text(name);
    }

    Piece readGroup(std::size_t start) {
        for (const std::u16string_view opening : {u"?=", u"?!", u"?<=", u"?<!"}) {
            if (reader_.take(opening)) {
                return readLookaround(opening, start);
            }
        }
        if (reader_.take(u"?<")) {
            const Text name = readName(start);
            if (options_.numbered) {
                reader_.refuse(start, "has a name, which NumberedSubMatches does not allow");
            }
            if (findSubmatch(name) < submatches_.size()) {
                reader_.refuse(start, "has the name of an earlier submatch");
            }
            return readSubmatch(start, name);
        }
        const bool isPlain = !reader_.take(u"?:");
        if (isPlain && reader_.take(u"?")) {
            reader_.refuse(start, "must go on with :, =, !, <=, <!, <name> or #. Options such as "
                                  "(?i) can only be turned on, and only at the very start");
        }
        if (isPlain && options_.numbered) {
            return readSubmatch(start, {});
        }
        Piece group = readInside(start);
        group.source = "(?:" + group.source + ')';
        return group;
    }

    Piece readInside(std::size_t start) {
        if (++depth_ > deepestGroup) {
            reader_.refuse(start, message("is inside {} other groups, too many", deepestGroup));
        }
        Piece inside = readAlternatives();
        close(start);
        --depth_;
        inside.showsSubmatch = false;
        inside.hasOptionalGroup |= inside.width.least == 0;
        return inside;
    }

    Piece readSubmatch(std::size_t start, const Text& name) {
        const std::size_t index = submatches_.size();
        submatches_.push_back({name});
        Piece group = readInside(start);
        submatches_[index] = {name, group.width, group.width.least > 0};
        group.source = message("(?<c{}>{})", index, group.source);
        group.showsSubmatch = true;
        return group;
    }

    Piece readLookaround(std::u16string_view opening, std::size_t start) {
        const std::size_t firstSubmatch = submatches_.size();
        const Piece inside = readInside(start);
        makeUncertainFrom(firstSubmatch);
        if (!opening.starts_with(u"?<")) {
            return {message("({}{})", opening, inside.source)};
        }
        if (submatches_.size() > firstSubmatch) {
            reader_.refuse(start, "looks behind, and so cannot have a submatch");
        }
        return lookbehindOf(inside, static_cast<char>(opening.back()), start);
    }

    Piece lookbehindOf(const Piece& inside, char sign, std::size_t start) {
        if (inside.width.most > longestLookbehind) {
            reader_.refuse(
                start, message("may look behind by more than {} characters", longestLookbehind));
        }
        if (inside.width.least == inside.width.most) {
            return {message("(?<{}{})", sign, inside.source)};
        }
        const std::size_t index = reaches_.size();
        if (calloutNumber(index, Callout::Retreat) > lastCallout) {
            reader_.refuse(start, "is one lookbehind of varying length too many");
        }
        reaches_.push_back(static_cast<std::size_t>(inside.width.most));
        return {message("(?{0}(?C{3})(?<b{1}>(?=(?:{2})(?C{4}))|(?C{5})(?<=(?=(?&b{1})){6})))",
                        sign, index, inside.source, calloutNumber(index, Callout::Begin),
                        calloutNumber(index, Callout::Arrive),
                        calloutNumber(index, Callout::Retreat), anyCharacter)};
    }

    PatternReader reader_;
    PatternOptions options_;
    std::vector<Submatch> submatches_;
    std::vector<std::size_t> reaches_;
    int depth_ = 0;
};

} // namespace

Translation translatePattern(std::u16string_view pattern, PatternOptions options) {
    return Translator(pattern, options).translate();
}

} // namespace cascade::powerfx

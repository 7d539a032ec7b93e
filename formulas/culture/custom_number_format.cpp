#include "culture/custom_number_format.h"

#include "core/runtime/cancel_ticker.h"
#include "culture/culture.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace cascade {
namespace {

enum class Role : std::uint8_t { Literal, Digit, Zero, Point, Comma, Percent, PerMille, Exponent };

struct Piece {
    Role role = Role::Literal;
    std::u16string_view text;
};

using Section = std::vector<Piece>;

Role roleOf(char16_t unit) {
    switch (unit) {
    case u'#':
        return Role::Digit;
    case u'0':
        return Role::Zero;
    case u'.':
        return Role::Point;
    case u',':
        return Role::Comma;
    case u'%':
        return Role::Percent;
    case u'‰':
        return Role::PerMille;
    default:
        return Role::Literal;
    }
}

/// Of `E+00` and its kin at the start of the text, or 0.
std::size_t exponentLength(std::u16string_view text) {
    if (text.size() < 2 || (text[0] != u'E' && text[0] != u'e')) {
        return 0;
    }
    const std::size_t zeros = text[1] == u'+' || text[1] == u'-' ? 2 : 1;
    const std::size_t end = std::min(text.find_first_not_of(u'0', zeros), text.size());
    return end > zeros ? end : 0;
}

Piece takePiece(std::u16string_view& format) {
    Piece piece{roleOf(format[0]), format.substr(0, 1)};
    std::size_t length = 1;
    if (format[0] == u'\'' || format[0] == u'"') {
        piece.text = format.substr(1, format.find(format[0], 1) - 1);
        length = piece.text.size() + 2;
    } else if (format[0] == u'\\') {
        piece.text = format.substr(1, 1);
        length = 2;
    } else if (const std::size_t exponent = exponentLength(format)) {
        piece = {Role::Exponent, format.substr(0, exponent)};
        length = exponent;
    }
    format.remove_prefix(std::min(length, format.size()));
    return piece;
}

/// For positive numbers, negative numbers and zero. One that is empty defers to the first.
std::array<Section, 3> sectionsOf(std::u16string_view format) {
    std::array<Section, 3> sections;
    CancelTicker ticker;
    for (Section& section : sections) {
        while (!format.empty() && format[0] != u';') {
            ticker.pass();
            section.push_back(takePiece(format));
        }
        format.remove_prefix(format.empty() ? 0 : 1);
    }
    return sections;
}

/// What a section's pieces ask for as a whole.
struct Shape {
    int wholePlaces = 0;
    int fractionPlaces = 0;
    int leastWhole = 0; ///< Digits that show even when they are zero.
    int leastFraction = 0;
    int scaling = 0; ///< A power of ten.
    bool isGrouped = false;
    bool isScientific = false;
};

Shape shapeOf(const Section& section) {
    Shape shape;
    bool isPastPoint = false;
    int trailingCommas = 0;
    for (const Piece& piece : section) {
        const bool isPlace = piece.role == Role::Digit || piece.role == Role::Zero;
        if (isPlace && isPastPoint) {
            ++shape.fractionPlaces;
            shape.leastFraction =
                piece.role == Role::Zero ? shape.fractionPlaces : shape.leastFraction;
        } else if (isPlace) {
            ++shape.wholePlaces;
            shape.leastWhole += piece.role == Role::Zero || shape.leastWhole > 0 ? 1 : 0;
            shape.isGrouped = shape.isGrouped || trailingCommas > 0;
            trailingCommas = 0;
        } else if (piece.role == Role::Comma && shape.wholePlaces > 0 && !isPastPoint) {
            ++trailingCommas;
        }
        isPastPoint = isPastPoint || piece.role == Role::Point;
        shape.isScientific = shape.isScientific || piece.role == Role::Exponent;
        shape.scaling += piece.role == Role::Percent ? 2 : piece.role == Role::PerMille ? 3 : 0;
    }
    shape.scaling -= 3 * trailingCommas;
    return shape;
}

/// Writes one number in one section.
class SectionWriter {
public:
    SectionWriter(const Section& section, DecimalDigits digits, const NumberSymbols& symbols)
        : section_(section), shape_(shapeOf(section)), digits_(digits), symbols_(symbols) {
        digits_.shift(shape_.scaling);
        if (shape_.isScientific) {
            digits_.roundToSignificant(shape_.wholePlaces + shape_.fractionPlaces);
            exponent_ = digits_.isZero() ? 0 : digits_.point() - shape_.wholePlaces;
            digits_.shift(-exponent_);
        } else {
            digits_.roundToPlaces(shape_.fractionPlaces);
        }
        const bool fillsPlaces = shape_.isScientific;
        unwritten_ =
            std::max(digits_.point(), fillsPlaces ? shape_.wholePlaces : shape_.leastWhole);
        shownFraction_ = std::max(shape_.leastFraction, digits_.count() - digits_.point());
        place_ = shape_.wholePlaces;
    }

    bool roundsToZero() const { return digits_.isZero(); }

    std::u16string write() && {
        for (const Piece& piece : section_) {
            ticker_.pass();
            write(piece);
        }
        return std::move(text_);
    }

private:
    void write(const Piece& piece) {
        switch (piece.role) {
        case Role::Digit:
        case Role::Zero:
            writePlace();
            break;
        case Role::Point:
            writeWholeDownTo(0);
            if (!std::exchange(hasPoint_, true) && shownFraction_ > 0) {
                text_ += symbols_.decimalSeparator;
            }
            break;
        case Role::Comma:
            break;
        case Role::Percent:
            text_ += symbols_.percentSymbol;
            break;
        case Role::PerMille:
            text_ += symbols_.perMilleSymbol;
            break;
        case Role::Exponent:
            writeExponent(piece.text);
            break;
        case Role::Literal:
            text_ += piece.text;
            break;
        }
    }

    /// The first place also takes all the digits for which there is none.
    void writePlace() {
        --place_;
        if (place_ >= 0) {
            writeWholeDownTo(place_);
        } else if (-place_ <= shownFraction_) {
            text_ += digits_.at(digits_.point() - place_ - 1);
        }
    }

    void writeWholeDownTo(int remaining) {
        while (unwritten_ > remaining) {
            ticker_.pass();
            text_ += digits_.at(digits_.point() - unwritten_--);
            if (shape_.isGrouped &&
                endsGroup(unwritten_, symbols_.groupSize, symbols_.outerGroupSize)) {
                text_ += symbols_.groupSeparator;
            }
        }
    }

    void writeExponent(std::u16string_view pattern) {
        constexpr std::ptrdiff_t widestExponent = 10;
        if (std::exchange(hasExponent_, true)) {
            text_ += pattern;
            return;
        }
        text_ += pattern[0];
        if (exponent_ < 0 || pattern[1] == u'+') {
            text_ += exponent_ < 0 ? symbols_.negativeSign : symbols_.positiveSign;
        }
        const auto width = std::min(std::ranges::count(pattern, u'0'), widestExponent);
        appendPadded(text_, static_cast<std::uint64_t>(std::abs(exponent_)),
                     static_cast<std::size_t>(width));
    }

    const Section& section_;
    Shape shape_;
    DecimalDigits digits_;
    const NumberSymbols& symbols_;
    int exponent_ = 0;
    int unwritten_ = 0; ///< Whole digits.
    int shownFraction_ = 0;
    int place_ = 0; ///< The power of ten of the last place that was passed.
    bool hasPoint_ = false;
    bool hasExponent_ = false;
    CancelTicker ticker_;
    std::u16string text_;
};

} // namespace

std::u16string formatCustom(const DecimalDigits& digits, std::u16string_view format,
                            const NumberSymbols& symbols, bool signsZero) {
    const auto [positive, negative, zero] = sectionsOf(format);
    const bool hasOwnSection = digits.isNegative() && !negative.empty();
    SectionWriter writer(hasOwnSection ? negative : positive, digits, symbols);
    if (writer.roundsToZero()) {
        const std::u16string text =
            SectionWriter(zero.empty() ? positive : zero, DecimalDigits(0.0), symbols).write();
        return signsZero && zero.empty() && !text.empty() ? symbols.negativeSign + text : text;
    }
    const bool needsSign = digits.isNegative() && !hasOwnSection;
    return (needsSign ? symbols.negativeSign : u"") + std::move(writer).write();
}

} // namespace cascade

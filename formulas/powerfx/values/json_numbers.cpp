#include "powerfx/values/json_numbers.h"

#include "core/values/json.h"
#include "powerfx/values/conversions.h"

namespace cascade::powerfx {
namespace {

/// Whether a Decimal holds the number, and writes it the same.
bool isPlain(std::string_view spelling) {
    const bool hasSpareZero = spelling.ends_with('0') && spelling.find('.') != spelling.npos;
    return spelling.size() <= Decimal::maxScale && !hasSpareZero && spelling != "-0" &&
           spelling.find_first_of("eE") == spelling.npos;
}

} // namespace

Value readJsonNumber(std::string_view spelling) {
    Value number = jsonNumberAsDecimal(spelling);
    return isPlain(spelling) ? number : number.withResidue(Text::fromUtf8(spelling));
}

Text jsonSpellingOf(const Value& number) {
    if (const Value spelling = number.residue(); spelling.is(Kind::Text)) {
        return spelling.shareText();
    }
    return number.is(Kind::Decimal) ? Text::fromUtf8(number.asDecimal().toString())
                                    : Text(floatLiteral(number.asNumber()));
}

} // namespace cascade::powerfx

#include "powerfx/library/text/text_format.h"

#include "core/text/message.h"
#include "culture/culture.h"
#include "culture/format_separators.h"

namespace cascade::powerfx {
namespace {

ExcelFormat formatOf(std::u16string_view dotForm) {
    return ExcelFormat(dotForm, ExcelFormat::Host::PowerFx);
}

} // namespace

TextFormat::TextFormat(std::u16string_view text, const Culture& culture)
    : TextFormat(text, asPowerFxReads(text, culture.numbers()), culture) {}

TextFormat::TextFormat(std::u16string_view text, std::u16string_view asRead, const Culture& culture)
    : format(formatOf(asRead)) {
    if (asRead != text && isClearlyInDotForm(text)) {
        if (ExcelFormat meant = formatOf(text); meant != format) {
            warning = message("The format \"{}\" is read here with a decimal point. Microsoft's "
                              "Power Fx reads it with the separators of {}, and gives other text. "
                              "Write \"{}\" for the same in both.",
                              text, culture.tag(), toLocalForm(text, culture.numbers()));
            format = std::move(meant);
        }
    }
    fault = format.namesLanguage()
                ? "In Power Fx 1.0 a format cannot begin with a language. Give the language last: "
                  "Text(value, \"#,##0.00\", \"fr-FR\")."
                : format.fault();
}

} // namespace cascade::powerfx

#include "export/xlsx/workbook.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "culture/casing.h"
#include "export/xlsx/xml.h"

#include <algorithm>

namespace cascade::xlsx {
namespace {

constexpr const char* workbookPart = "xl/workbook.xml";

/// At most 31 units with its suffix, without some symbols, and with no apostrophe at either end.
std::u16string allowedName(std::u16string_view wanted, const std::u16string& suffix) {
    constexpr std::size_t longestName = 31;
    std::u16string name(wanted.substr(0, longestName - suffix.size()));
    if (!name.empty() && isHighSurrogate(name.back())) {
        name.pop_back();
    }
    const auto isRefused = [](char16_t unit) {
        return unit < u' ' || std::u16string_view(u"[]:*?/\\").find(unit) != std::u16string::npos;
    };
    std::ranges::replace_if(name, isRefused, u'_');
    name += name.empty() ? u"Sheet" + suffix : suffix;
    for (char16_t* end : {&name.front(), &name.back()}) {
        *end = *end == u'\'' ? u'_' : *end;
    }
    return name;
}

} // namespace

std::size_t Workbook::styleOf(const std::u16string& format) {
    if (format.empty()) {
        return 0;
    }
    const auto index =
        static_cast<std::size_t>(std::ranges::find(formats_, format) - formats_.begin());
    if (index == formats_.size()) {
        formats_.push_back(format);
    }
    return headingStyle + 1 + index;
}

std::u16string Workbook::takeName(std::u16string_view wanted) {
    std::u16string name = allowedName(wanted, u"");
    // Excel keeps History for its record of changes.
    for (int number = 2;
         equalsIgnoringCase(name, u"History") || !names_.insert(foldCase(name)).second; ++number) {
        CancelScope::check();
        name = allowedName(wanted, toUtf16(message(" ({})", number)));
    }
    return name;
}

std::u16string Workbook::add(std::u16string_view name, Worksheet sheet) {
    std::u16string given = takeName(name);
    sheetList_ += message(R"(<sheet name="{}" sheetId="{}" r:id="{}"/>)", escaped(given),
                          names_.size(), std::move(sheet).addTo(package_, workbookPart));
    return given;
}

std::string Workbook::stylesPart() const {
    constexpr std::size_t firstCustomFormat = 164;
    std::string formats;
    std::string styles;
    for (std::size_t index = 0; index < formats_.size(); ++index) {
        formats += message(R"(<numFmt numFmtId="{}" formatCode="{}"/>)", firstCustomFormat + index,
                           escaped(formats_[index]));
        styles += message(R"(<xf numFmtId="{}" fontId="0" fillId="0" borderId="0" xfId="0" )"
                          R"(applyNumberFormat="1"/>)",
                          firstCustomFormat + index);
    }
    if (!formats.empty()) {
        formats = message(R"(<numFmts count="{}">{}</numFmts>)", formats_.size(), formats);
    }
    // Excel expects these two fills, a border and the style Normal.
    return document(
        "styleSheet",
        message(
            R"({}<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
            R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
            R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
            R"(<fill><patternFill patternType="gray125"/></fill></fills>)"
            R"(<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>)"
            R"(<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>)"
            R"(</cellStyleXfs><cellXfs count="{}">)"
            R"(<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>)"
            R"(<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>)"
            R"({}</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/>)"
            "</cellStyles>",
            formats, headingStyle + 1 + formats_.size(), styles));
}

std::string Workbook::bytes(const CancelFlag& cancel) && {
    package_.add(Package::PartKind::Styles, "xl/styles.xml", stylesPart(), workbookPart);
    package_.add(
        Package::PartKind::Workbook, workbookPart,
        document("workbook",
                 message("<bookViews><workbookView/></bookViews><sheets>{}</sheets>", sheetList_)),
        "");
    return std::move(package_).zipped(cancel);
}

} // namespace cascade::xlsx

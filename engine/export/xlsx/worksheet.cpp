#include "export/xlsx/worksheet.h"

#include "core/text/message.h"
#include "export/xlsx/xml.h"

#include <algorithm>

namespace cascade::xlsx {
namespace {

/// Each sheet numbers its shapes within a block of its own.
constexpr std::size_t shapesInBlock = 1'024;
constexpr std::size_t mostComments = 1'000;

/// Both count from 1.
std::string addressOf(std::size_t row, std::size_t column) {
    std::string letters;
    for (; column > 0; column = (column - 1) / 26) {
        letters.insert(0, 1, static_cast<char>('A' + (column - 1) % 26));
    }
    return letters + std::to_string(row);
}

std::string textElement(std::u16string_view text) {
    return R"(<t xml:space="preserve">)" + escaped(text) + "</t>";
}

} // namespace

void Worksheet::beginRow() {
    rows_ += message(R"({}<row r="{}">)", rowCount_ > 0 ? "</row>" : "", rowCount_ + 1);
    ++rowCount_;
    column_ = 0;
}

void Worksheet::addCell(std::string_view type, std::size_t style, std::string_view content) {
    rows_.append(R"(<c r=")").append(addressOf(rowCount_, ++column_));
    if (!type.empty()) {
        rows_.append(R"(" t=")").append(type);
    }
    if (style != 0) {
        rows_.append(R"(" s=")").append(std::to_string(style));
    }
    rows_.append(R"(">)").append(content).append("</c>");
}

void Worksheet::addNumber(double number, std::size_t style) {
    addCell("", style, message("<v>{}</v>", number));
}

void Worksheet::addLogical(bool logical) {
    addCell("b", 0, logical ? "<v>1</v>" : "<v>0</v>");
}

void Worksheet::addText(std::u16string_view text, std::size_t style) {
    addCell("inlineStr", style, "<is>" + textElement(text) + "</is>");
}

void Worksheet::addError(std::string_view code) {
    addCell("e", 0, message("<v>{}</v>", code));
}

bool Worksheet::tryComment(std::u16string_view text) {
    if (commentCount_ == mostComments) {
        return false;
    }
    ++commentCount_;
    comments_ += message(R"(<comment ref="{}" authorId="0"><text>{}</text></comment>)",
                         addressOf(rowCount_, column_), textElement(text.substr(0, textLimit)));
    commentShapes_ += message(
        R"(<v:shape id="_x0000_s{}" type="#_x0000_t202" fillcolor="#ffffe1" )"
        R"(style="position:absolute;width:240pt;height:80pt;visibility:hidden"><v:textbox/>)"
        R"(<x:ClientData ObjectType="Note"><x:AutoFill>False</x:AutoFill>)"
        "<x:Row>{}</x:Row><x:Column>{}</x:Column></x:ClientData></v:shape>",
        number_ * shapesInBlock + commentCount_, rowCount_ - 1, column_ - 1);
    return true;
}

/// Excel shows a comment only if it has a shape, drawn in VML. Returns the element that names
/// those.
std::string Worksheet::addComments(Package& package, const std::string& part) const {
    package.add(Package::PartKind::Comments, message("xl/comments{}.xml", number_),
                document("comments", message("<authors><author>Cascade</author></authors>"
                                             "<commentList>{}</commentList>",
                                             comments_)),
                part);
    const std::string drawing =
        message(R"(<xml xmlns:v="urn:schemas-microsoft-com:vml" )"
                R"(xmlns:o="urn:schemas-microsoft-com:office:office" )"
                R"(xmlns:x="urn:schemas-microsoft-com:office:excel">)"
                R"(<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="{}"/></o:shapelayout>)"
                R"(<v:shapetype id="_x0000_t202" o:spt="202" coordsize="21600,21600" )"
                R"(path="m,l,21600r21600,l21600,xe"/>{}</xml>)",
                number_, commentShapes_);
    return message(R"(<legacyDrawing r:id="{}"/>)",
                   package.add(Package::PartKind::CommentShapes,
                               message("xl/drawings/vmlDrawing{}.vml", number_), drawing, part));
}

std::string Worksheet::addTo(Package& package, const std::string& owner) && {
    const std::string part = message("xl/worksheets/sheet{}.xml", number_);
    const std::size_t width = std::max<std::size_t>(columnCount_, 1);
    rows_.insert(
        0, message(R"(<dimension ref="A1:{}"/><sheetViews><sheetView workbookViewId="0">)"
                   R"(<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>)"
                   R"(</sheetView></sheetViews>)"
                   R"(<cols><col min="1" max="{}" width="22" customWidth="1"/></cols><sheetData>)",
                   addressOf(rowCount_, width), width));
    rows_ += "</row></sheetData>";
    rows_ += commentCount_ > 0 ? addComments(package, part) : "";
    return package.add(Package::PartKind::Worksheet, part, document("worksheet", std::move(rows_)),
                       owner);
}

} // namespace cascade::xlsx

#include "office/xlsb/book_part.h"

#include "core/text/unicode.h"

namespace cascade::office::xlsb {
namespace {

class BookReader {
public:
    BookReader(const xlsx::Package& package, const std::string& part)
        : records_(package, part, RecordType::EndOfBook) {}

    BookPart read() && {
        while (records_.next()) {
            readRecord();
        }
        return std::move(book_);
    }

private:
    void readRecord() {
        switch (records_.type()) {
        case RecordType::BookProperties:
            book_.countsDaysFrom1904 = (records_.read<std::uint32_t>() & 1U) != 0;
            break;
        case RecordType::Sheet:
            readSheet();
            break;
        case RecordType::LinkToOtherBook:
        case RecordType::LinkToOwnBook:
        case RecordType::LinkToOwnSheet:
        case RecordType::LinkToAddIn:
            isOwnBook_.push_back(records_.type() == RecordType::LinkToOwnBook);
            break;
        case RecordType::SheetLinks:
            readSheetLinks();
            break;
        case RecordType::DefinedName:
            readName();
            break;
        default:
            break;
        }
    }

    void readSheet() {
        const bool isHidden = records_.read<std::uint32_t>() != 0;
        records_.skip(4); // Its id.
        std::string link = toUtf8(records_.readText());
        book_.sheets.push_back(
            {.name = records_.readText(), .link = std::move(link), .isHidden = isHidden});
    }

    void readSheetLinks() {
        for (auto count = records_.read<std::uint32_t>(); count > 0; --count) {
            const std::size_t book = records_.read<std::uint32_t>();
            const std::size_t first = records_.read<std::uint32_t>();
            const std::size_t last = records_.read<std::uint32_t>();
            const bool isOneOwnSheet = book < isOwnBook_.size() && isOwnBook_[book] &&
                                       first == last && first < book_.sheets.size();
            linkedSheets_.push_back(isOneOwnSheet ? std::optional(first) : std::nullopt);
        }
    }

    /// A name of Excel's own gets the spelling that xlsx has for it.
    void readName() {
        constexpr std::uint32_t isHidden = 0x01;
        constexpr std::uint32_t isBuiltIn = 0x20;
        constexpr std::u16string_view builtInPrefix = u"_xlnm.";
        const auto flags = records_.read<std::uint32_t>();
        records_.skip(1); // A macro's key.
        const std::size_t owner = records_.read<std::uint32_t>();
        std::u16string name = records_.readText();
        if ((flags & isBuiltIn) != 0 && !name.starts_with(builtInPrefix)) {
            name.insert(0, builtInPrefix);
        }
        book_.names.push_back(
            {.name = name,
             .isHidden = (flags & isHidden) != 0,
             .owner = owner < book_.sheets.size() ? std::optional(owner) : std::nullopt,
             .cells = readReference()});
    }

    /// The formula must be one token. Two of its bits say how it is used, and do not matter here.
    std::optional<BookPart::Cells> readReference() {
        constexpr std::uint8_t useBits = 0x60;
        constexpr std::uint32_t columnBits = 0x3FFF;
        const auto size = records_.read<std::uint32_t>();
        const int token = size == 0 ? 0 : records_.read<std::uint8_t>() | useBits;
        const bool isCell = token == 0x7A && size == 9;  // PtgRef3d
        const bool isArea = token == 0x7B && size == 15; // PtgArea3d
        if (!isCell && !isArea) {
            return std::nullopt;
        }
        const std::size_t link = records_.read<std::uint16_t>();
        const auto top = records_.read<std::uint32_t>();
        const auto lastRow = isCell ? top : records_.read<std::uint32_t>();
        const auto left = records_.read<std::uint16_t>() & columnBits;
        const auto lastColumn = isCell ? left : records_.read<std::uint16_t>() & columnBits;
        const std::optional<spreadsheet::Area> area = areaBetween(top, lastRow, left, lastColumn);
        if (!area || link >= linkedSheets_.size() || !linkedSheets_[link]) {
            return std::nullopt;
        }
        return BookPart::Cells{.sheet = *linkedSheets_[link], .area = *area};
    }

    Records records_;
    BookPart book_;
    std::vector<bool> isOwnBook_;
    /// A formula names a sheet by its place here. Empty for several sheets, or another file's.
    std::vector<std::optional<std::size_t>> linkedSheets_;
};

} // namespace

BookPart readBookPart(const xlsx::Package& package, const std::string& part) {
    return BookReader(package, part).read();
}

} // namespace cascade::office::xlsb

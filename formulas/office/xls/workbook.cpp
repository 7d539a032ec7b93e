#include "office/xls/workbook.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "office/xls/compound_file.h"
#include "office/xls/defined_names.h"
#include "office/xls/sheet_reader.h"

namespace cascade::office::xls {
namespace {

using namespace spreadsheet;

/// Old versions of Excel, and many programs that write reports, save the records with no container.
std::string recordsOf(std::string_view file) {
    if (!file.starts_with(CompoundFile::signature)) {
        return std::string(file);
    }
    const CompoundFile container(file);
    for (const std::u16string_view name : {u"Workbook", u"Book"}) {
        if (std::optional<std::string> stream = container.stream(name)) {
            return std::move(*stream);
        }
    }
    if (container.stream(u"EncryptionInfo")) {
        refuseEncrypted();
    }
    refuse("it is a file of Office's that holds no workbook, such as a Word document");
}

CodePage codePageNumbered(int number) {
    constexpr int oldMacRoman = 0x8000;
    constexpr int oldWindows = 0x8001;
    constexpr int macRoman = 10'000;
    const CodePage codePage =
        number == oldWindows ? CodePage::Windows1252
                             : static_cast<CodePage>(number == oldMacRoman ? macRoman : number);
    if (!isKnownCodePage(codePage)) {
        refuse(message("its code page {} is not known. Save it as xlsx", number));
    }
    return codePage;
}

class XlsWorkbook final : public Workbook {
public:
    XlsWorkbook(std::string_view file, FormatUse use)
        : stream_(recordsOf(file)), globals_{.styles = NumberStyles(use)} {
        Records records(stream_, 0);
        readBeginning(records);
        DefinedNames names;
        for (RecordType type = records.next(); type != RecordType::End; type = records.next()) {
            CancelScope::check();
            readGlobal(type, records);
            if (!globals_.encoding) {
                names.read(type, records);
            }
        }
        addItems(names);
    }

private:
    struct Tab {
        Text name;
        std::size_t offset = 0; ///< Of its records in the stream.
        bool isHidden = false;
        bool isWorksheet = true;
    };

    Sheet readSheet(std::size_t sheet) override {
        return parseSheet(globals_, Records(stream_, tabs_[sheet].offset));
    }

    void readBeginning(Records& records) {
        constexpr std::uint16_t excel97 = 0x0600;
        constexpr std::uint16_t loneSheet = 0x0010;
        if (records.next() != RecordType::Begin) {
            if (!recognizes(stream_)) {
                refuseDamaged();
            }
            refuse("it is in the format of Excel 4 or earlier. Save it as xlsx");
        }
        if (records.read<std::uint16_t>() != excel97) {
            globals_.encoding = CodePage::Windows1252;
        }
        if (records.read<std::uint16_t>() == loneSheet) {
            tabs_.push_back({.name = u"Sheet1"});
        }
    }

    void readGlobal(RecordType type, Records& records) {
        switch (type) {
        case RecordType::Encryption:
            refuseEncrypted();
        case RecordType::CodePage:
            if (globals_.encoding) {
                globals_.encoding = codePageNumbered(records.read<std::uint16_t>());
            }
            break;
        case RecordType::Date1904:
            if (records.read<std::uint16_t>() != 0) {
                globals_.styles.countDaysFrom1904();
            }
            break;
        case RecordType::Format:
            readFormat(records);
            break;
        case RecordType::Style:
            records.skip(sizeof(std::uint16_t)); // The font.
            globals_.styles.addStyle(records.read<std::uint16_t>());
            break;
        case RecordType::Sheet:
            readTab(records);
            break;
        case RecordType::SharedStrings:
            readSharedStrings(records);
            break;
        default:
            break;
        }
    }

    void readFormat(Records& records) {
        const auto format = records.read<std::uint16_t>();
        const std::size_t length =
            globals_.encoding ? records.read<std::uint8_t>() : records.read<std::uint16_t>();
        globals_.styles.defineFormat(format, records.readText(length, globals_.encoding));
    }

    void readTab(Records& records) {
        constexpr std::uint8_t hiddenBits = 3;
        Tab tab{.offset = records.read<std::uint32_t>()};
        tab.isHidden = (records.read<std::uint8_t>() & hiddenBits) != 0;
        tab.isWorksheet = records.read<std::uint8_t>() == 0;
        tab.name = records.readText(records.read<std::uint8_t>(), globals_.encoding);
        tabs_.push_back(std::move(tab));
    }

    /// Some writers state more strings than they write.
    void readSharedStrings(Records& records) {
        records.skip(sizeof(std::uint32_t)); // How often they are used.
        for (auto count = records.read<std::uint32_t>(); count > 0 && !records.isExhausted();
             --count) {
            globals_.strings.emplace_back(
                records.readText(records.read<std::uint16_t>(), std::nullopt));
        }
    }

    void addItems(const DefinedNames& names) {
        for (std::size_t sheet = 0; sheet < tabs_.size(); ++sheet) {
            if (const Tab& tab = tabs_[sheet]; tab.isWorksheet) {
                add({.name = tab.name,
                     .qualifiedName = tab.name,
                     .isHidden = tab.isHidden,
                     .sheet = sheet});
            }
        }
        for (const DefinedNames::Name& name : names.names()) {
            if (name.sheet >= tabs_.size() || !tabs_[name.sheet].isWorksheet) {
                continue; // Its sheet was deleted.
            }
            const bool isOwned = name.owner && *name.owner < tabs_.size();
            add({.form = Item::Form::DefinedName,
                 .name = name.name,
                 .qualifiedName =
                     isOwned ? tabs_[*name.owner].name.joined(u"!").joined(name.name) : name.name,
                 .isHidden = name.isHidden,
                 .sheet = name.sheet,
                 .area = name.area});
        }
    }

    std::string stream_;
    Globals globals_;
    std::vector<Tab> tabs_; ///< The sheets of every kind.
};

} // namespace

bool recognizes(std::string_view file) {
    // The record that begins a stream has the type 0x0009, 0x0209, 0x0409 or 0x0809, and is short.
    using namespace std::string_view_literals;
    const bool isBare = file.size() >= 4 && file[0] == '\x09' &&
                        "\0\2\4\x08"sv.find(file[1]) != std::string_view::npos &&
                        file[2] <= '\x10' && file[3] == '\0';
    return isBare || file.starts_with(CompoundFile::signature);
}

std::unique_ptr<Workbook> openWorkbook(std::string_view file, FormatUse use) {
    return std::make_unique<XlsWorkbook>(file, use);
}

} // namespace cascade::office::xls

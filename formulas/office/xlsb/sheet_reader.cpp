#include "office/xlsb/sheet_reader.h"

#include "core/runtime/limits.h"
#include "core/text/message.h"
#include "office/spreadsheet/binary_values.h"
#include "office/spreadsheet/workbook.h"

#include <bit>

namespace cascade::office::xlsb {
namespace {

using namespace spreadsheet;

bool isFormula(RecordType type) {
    return type >= RecordType::TextFormula && type <= RecordType::ErrorFormula;
}

bool omitsColumn(RecordType type) {
    return type >= RecordType::NextBlank && type <= RecordType::NextSharedLabel;
}

bool isCell(RecordType type) {
    return (type >= RecordType::Blank && type <= RecordType::NextSharedLabel) ||
           type == RecordType::RichLabel;
}

/// The type that holds the same kind of value after a column.
RecordType withColumn(RecordType type) {
    constexpr int gap =
        static_cast<int>(RecordType::NextBlank) - static_cast<int>(RecordType::Blank);
    return omitsColumn(type) ? static_cast<RecordType>(static_cast<int>(type) - gap) : type;
}

/// Flags come before the text. After it come its fonts and reading aids, which do not matter.
Text readRichText(Records& records) {
    records.skip(1);
    return records.readText();
}

} // namespace

SheetReader::SheetReader(const xlsx::Package& package, const std::vector<xlsx::Relationship>& links,
                         NumberStyles styles)
    : package_(package), styles_(std::move(styles)) {
    for (const xlsx::Relationship& link : links) {
        if (link.kind == "styles") {
            readStyles(link.part);
        } else if (link.kind == "sharedStrings" && package.has(link.part)) {
            readStrings(link.part);
        }
    }
}

void SheetReader::readStyles(const std::string& part) {
    bool isOfCells = false; // Named styles have records of the same type.
    for (Records records(package_, part, RecordType::EndOfStyles); records.next();) {
        const RecordType type = records.type();
        if (type == RecordType::Format) {
            const unsigned format = records.read<std::uint16_t>();
            styles_.defineFormat(format, records.readText());
        } else if (type == RecordType::CellStyles || type == RecordType::EndOfCellStyles) {
            isOfCells = type == RecordType::CellStyles;
        } else if (type == RecordType::Style && isOfCells) {
            records.skip(2); // The named style that it is based on.
            styles_.addStyle(records.read<std::uint16_t>());
        }
    }
}

void SheetReader::readStrings(const std::string& part) {
    for (Records records(package_, part, RecordType::EndOfSharedStrings); records.next();) {
        if (records.type() == RecordType::SharedString) {
            limits::checkItemCount(static_cast<double>(strings_.size() + 1));
            strings_.push_back(readRichText(records));
        }
    }
}

Sheet SheetReader::read(const std::string& part) const {
    constexpr std::uint32_t styleBits = 0xFF'FFFF;
    Sheet sheet;
    std::uint32_t row = rowLimit; // No cell may come before a row.
    std::uint32_t nextColumn = 0;
    for (Records records(package_, part, RecordType::EndOfSheet); records.next();) {
        const RecordType type = records.type();
        if (type == RecordType::Dimension) {
            sheet.state(records.readArea().value_or(Area()));
        } else if (type == RecordType::Row) {
            row = records.read<std::uint32_t>();
            nextColumn = 0;
        } else if (isCell(type)) {
            const auto column = omitsColumn(type) ? nextColumn : records.read<std::uint32_t>();
            if (row >= rowLimit || column >= columnLimit) {
                refuse("a cell is outside its sheet");
            }
            const std::size_t style = records.read<std::uint32_t>() & styleBits;
            sheet.add(row, column, readValue(records, withColumn(type), style));
            nextColumn = column + 1;
        }
    }
    return sheet;
}

/// A formula's saved result comes first, in the form of a plain value.
Value SheetReader::readValue(Records& records, RecordType type, std::size_t style) const {
    switch (type) {
    case RecordType::PackedNumber:
        return styles_.valueOf(unpackedNumber(records.read<std::uint32_t>()), style);
    case RecordType::Number:
    case RecordType::NumberFormula:
        return styles_.valueOf(std::bit_cast<double>(records.read<std::uint64_t>()), style);
    case RecordType::Error:
    case RecordType::ErrorFormula:
        return errorNumbered(records.read<std::uint8_t>());
    case RecordType::Logical:
    case RecordType::LogicalFormula:
        return records.read<std::uint8_t>() != 0;
    case RecordType::Label:
    case RecordType::TextFormula:
        return Text(records.readText());
    case RecordType::RichLabel:
        return readRichText(records);
    case RecordType::SharedLabel: {
        const auto index = records.read<std::uint32_t>();
        if (index >= strings_.size()) {
            refuse(message("a cell refers to shared string {}, which is missing", index));
        }
        return strings_[index];
    }
    default:
        return {};
    }
}

std::size_t countFormulaCells(const xlsx::Package& package, const std::string& part) {
    std::size_t count = 0;
    for (Records records(package, part, RecordType::EndOfSheet); records.next();) {
        count += isFormula(records.type()) ? 1 : 0;
    }
    return count;
}

} // namespace cascade::office::xlsb

#include "office/xls/sheet_reader.h"

#include "core/runtime/cancel_scope.h"
#include "office/spreadsheet/binary_values.h"

#include <bit>

namespace cascade::office::xls {
namespace {

using namespace spreadsheet;

class SheetReader {
public:
    SheetReader(const Globals& globals, Records records) : globals_(globals), records_(records) {}

    Sheet read() && {
        if (records_.next() != RecordType::Begin) {
            refuseDamaged();
        }
        // A chart on the sheet has records of its own, with copies of the numbers that it shows.
        for (std::size_t depth = 1; depth > 0;) {
            CancelScope::check();
            const RecordType type = records_.next();
            if (type == RecordType::Begin) {
                ++depth;
            } else if (type == RecordType::End) {
                --depth;
            } else if (depth == 1) {
                readRecord(type);
            }
        }
        return std::move(sheet_);
    }

private:
    void readRecord(RecordType type) {
        using enum RecordType;
        switch (type) {
        case Blank:
        case Number:
        case PackedNumber:
        case Label:
        case RichLabel:
        case SharedLabel:
        case LogicalOrError:
        case Formula:
            readPlace();
            readCell(type);
            break;
        case Blanks:
        case PackedNumbers:
            // Neighbours in a row, and then the number of the last one's column.
            for (readPlace(); records_.remaining() > sizeof(std::uint16_t); ++column_) {
                readCell(type == Blanks ? Blank : PackedNumber);
            }
            break;
        default:
            break;
        }
    }

    void readPlace() {
        row_ = records_.read<std::uint16_t>();
        column_ = records_.read<std::uint16_t>();
    }

    void readCell(RecordType type) {
        if (column_ >= columnLimit) {
            refuseDamaged();
        }
        const auto style = records_.read<std::uint16_t>();
        sheet_.add(row_, column_, readValue(type, style));
    }

    Value readValue(RecordType type, std::size_t style) {
        using enum RecordType;
        switch (type) {
        case Number:
            return globals_.styles.valueOf(std::bit_cast<double>(records_.read<std::uint64_t>()),
                                           style);
        case PackedNumber:
            return globals_.styles.valueOf(unpackedNumber(records_.read<std::uint32_t>()), style);
        case Label:
        case RichLabel:
            return readText();
        case SharedLabel:
            return readSharedText();
        case LogicalOrError: {
            const auto content = records_.read<std::uint8_t>();
            return records_.read<std::uint8_t>() == 0 ? Value(content != 0)
                                                      : errorNumbered(content);
        }
        case Formula:
            return readResult(style);
        default:
            return {};
        }
    }

    Text readText() { return records_.readText(records_.read<std::uint16_t>(), globals_.encoding); }

    Text readSharedText() {
        const auto index = records_.read<std::uint32_t>();
        if (index >= globals_.strings.size()) {
            refuseDamaged();
        }
        return globals_.strings[index];
    }

    /// A formula's saved result is a double, or a NaN whose bytes say what else it is.
    Value readResult(std::size_t style) {
        enum class Result : std::uint8_t { Text, Logical, Error, EmptyText };
        const auto bits = records_.read<std::uint64_t>();
        if (bits >> 48U != 0xFFFF) {
            return globals_.styles.valueOf(std::bit_cast<double>(bits), style);
        }
        const auto content = static_cast<std::uint8_t>(bits >> 16U);
        switch (static_cast<Result>(bits & 0xFFU)) {
        case Result::Text:
            return readResultText();
        case Result::Logical:
            return content != 0;
        case Result::Error:
            return errorNumbered(content);
        case Result::EmptyText:
            return Text();
        }
        refuseDamaged();
    }

    /// It has a record of its own, after those of a formula that several cells share.
    Text readResultText() {
        using enum RecordType;
        for (RecordType type = records_.next(); type != FormulaText; type = records_.next()) {
            if (type != SharedFormula && type != ArrayFormula && type != DataTable &&
                type != Continue) {
                refuseDamaged();
            }
        }
        return readText();
    }

    const Globals& globals_;
    Records records_;
    Sheet sheet_;
    std::uint32_t row_ = 0;
    std::uint32_t column_ = 0;
};

} // namespace

Sheet parseSheet(const Globals& globals, Records records) {
    return SheetReader(globals, records).read();
}

} // namespace cascade::office::xls

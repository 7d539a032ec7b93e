#pragma once

#include "office/bytes/little_endian.h"
#include "office/spreadsheet/area.h"
#include "office/xlsx/package.h"

#include <concepts>

/// The reader of Excel's xlsb files (Microsoft's MS-XLSB). They have the parts of an xlsx file,
/// with binary records in place of XML.
namespace cascade::office::xlsb {

/// The records that matter to values. MS-XLSB's own names, less their `Brt`, are in the comments.
enum class RecordType : std::uint16_t {
    Row = 0, ///< RowHdr
    Blank = 1,
    PackedNumber = 2, ///< CellRk
    Error = 3,
    Logical = 4,
    Number = 5,      ///< CellReal
    Label = 6,       ///< CellSt
    SharedLabel = 7, ///< CellIsst
    TextFormula = 8,
    NumberFormula = 9,
    LogicalFormula = 10,
    ErrorFormula = 11,
    /// From this to the next are Blank to SharedLabel again, for a cell that gives no column.
    NextBlank = 12,
    NextSharedLabel = 18,
    SharedString = 19, ///< SSTItem
    DefinedName = 39,  ///< Name
    Format = 44,       ///< Fmt
    Style = 47,        ///< XF
    RichLabel = 62,    ///< CellRString
    EndOfSheet = 130,
    EndOfBook = 132,
    Dimension = 148,      ///< WsDim
    BookProperties = 153, ///< WbProp
    Sheet = 156,          ///< BundleSh
    EndOfSharedStrings = 160,
    Connection = 201,         ///< BeginExtConnection
    DatabaseProperties = 203, ///< BeginECDbProps
    EndOfStyles = 279,
    Table = 343, ///< BeginList
    EndOfTable = 344,
    TableColumn = 347,     ///< BeginListCol
    LinkToOtherBook = 355, ///< SupBookSrc
    LinkToOwnBook = 357,   ///< SupSelf
    LinkToOwnSheet = 358,  ///< SupSame
    SheetLinks = 362,      ///< ExternSheet
    EndOfConnections = 430,
    QueryTable = 447, ///< BeginQSI
    EndOfQueryTable = 448,
    QueryField = 457, ///< BeginQSIF
    SortState = 530,
    CellStyles = 617, ///< BeginCellXFs
    EndOfCellStyles = 618,
    LinkToAddIn = 667, ///< SupAddin
};

/// Reads a part record by record, and each record field by field. Reading past the end of either
/// refuses the file.
class Records {
public:
    /// `last` is the record that ends a part of this kind.
    Records(const xlsx::Package& package, std::string part, RecordType last);
    Records(const Records&) = delete;
    Records& operator=(const Records&) = delete;

    /// Moves to the next record, however much of this one was read. Returns false at the last.
    bool next();
    RecordType type() const { return type_; }
    bool isExhausted() const { return fields_.empty(); }

    /// The lowest byte comes first.
    template <std::unsigned_integral Number>
    Number read() {
        return littleEndian<Number>(take(fields_, sizeof(Number)));
    }
    void skip(std::size_t count) { take(fields_, count); }
    /// One that the file marks as absent is empty.
    std::u16string readText();
    /// The first and last row, then the first and last column. Empty if that is no area of a sheet.
    std::optional<spreadsheet::Area> readArea();

    [[noreturn]] void refuseDamaged() const;

private:
    std::string_view take(std::string_view& bytes, std::size_t count) const;
    std::uint32_t readHeaderNumber(unsigned mostBytes);

    std::string part_;
    std::string bytes_;
    RecordType last_;
    RecordType type_ = RecordType::Row;
    std::string_view fields_; ///< What is left of this record.
    std::string_view rest_;   ///< What follows it.
};

/// Empty unless the corners are in order and on a sheet.
std::optional<spreadsheet::Area> areaBetween(std::uint32_t top, std::uint32_t lastRow,
                                             std::uint32_t left, std::uint32_t lastColumn);

} // namespace cascade::office::xlsb

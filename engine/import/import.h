#pragma once

#include "core/evaluation/environment.h"
#include "culture/encoding.h"
#include "workbook/contents.h"

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

/// Looks at a data file, and writes the M query that reads it. All that was detected is spelled
/// out in the query, so it means the same on every machine.
namespace cascade {

enum class DataFormat : std::uint8_t { Delimited, Json, JsonLines, Xml, Html, Spreadsheet };
enum class DayOrder : std::uint8_t { DayFirst, MonthFirst, YearFirst };
enum class DecimalMark : std::uint8_t { Point, Comma };

/// What the user has decided. What is left empty is detected.
struct ImportChoices {
    std::optional<CodePage> encoding;
    std::optional<char16_t> delimiter;
    std::optional<bool> honoursQuotes;      ///< If not, a quote is a character like any other.
    std::optional<std::size_t> skippedRows; ///< Above the header.
    std::optional<bool> hasHeader;
    /// These two count for the columns whose own values leave them in doubt.
    std::optional<DayOrder> dayOrder;
    std::optional<DecimalMark> decimalMark;
    std::optional<Text> member; ///< The file to read in a zip archive.
    std::optional<Text> item;   ///< The sheet, field, element or table that holds the rows.
    /// By column name: Text, Number, Logical, Date, Time, DateTime or DateTimeZone.
    std::map<Text, Kind> kinds;
};

struct ImportedColumn {
    Text name;
    std::optional<Kind> kind; ///< Empty for nested or mixed values, which are left as they are.
    std::size_t misfits = 0;  ///< Values that will be errors.
    Text firstMisfit;
};

/// What the data could not settle. The dialog asks, and the command says how to choose.
struct Assumption {
    enum class Topic : std::uint8_t {
        DayOrder,
        DecimalMark,
        Encoding,
        Member,
        Item,
        Layout,
        Quotes,
        Type,
        Remark, ///< Something to know, which no choice changes.
    };

    Topic topic = Topic::DayOrder;
    std::string message; ///< What was assumed, and why it is in doubt.
};

struct ImportPlan {
    DataFormat format = DataFormat::Delimited;
    ImportChoices used;        ///< Each choice that applies to this file, as made or detected.
    std::vector<Text> members; ///< What `member` could be.
    std::vector<Text> items;   ///< What `item` could be.
    std::vector<ImportedColumn> columns;
    std::size_t rowCount = 0;
    bool isSampled = false; ///< Whether only the file's first `rowCount` rows were looked at.
    std::vector<Assumption> assumptions;
    std::u16string query;

    void assume(Assumption::Topic topic, std::string message) {
        assumptions.push_back({topic, std::move(message)});
    }
};

struct ImportRequest {
    std::filesystem::path file;
    /// The workbook's folder. The query's path is relative to it, if the file lies inside.
    std::filesystem::path home;
    ImportChoices choices;
    /// Whose habits decide where the data does not.
    std::shared_ptr<const Culture> locale;
    std::shared_ptr<CancelFlag> cancel = std::make_shared<CancelFlag>();
};

/// Reads all rows. Throws FileError and Cancelled. For a preview, evaluate the query.
ImportPlan planImport(const ImportRequest& request);

/// A name for the new cell, from the file's, that the sheet does not have yet.
Text importedCellName(const Contents& contents, SheetId sheet, const std::filesystem::path& file);

} // namespace cascade

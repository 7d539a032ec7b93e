#include "core/cancel_scope.h"
#include "core/message.h"
#include "presentation/tabular.h"
#include "storage/disk.h"
#include "storage/file_error.h"
#include "storage/value_export.h"

#include <xlsxwriter.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>

namespace cascade {
namespace {

namespace fs = std::filesystem;

/// libxlsxwriter writes only to a path.
class ScratchFolder {
public:
    ScratchFolder() {
        std::error_code ignored;
        path_ = fs::temp_directory_path(ignored) / "cascade-XXXXXX";
        if (!::mkdtemp(path_.data())) {
            throw FileError("Cannot make a temporary folder for the xlsx file.");
        }
    }
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder() {
        std::error_code ignored;
        fs::remove_all(path_, ignored);
    }

    std::string file() const { return path_ + "/values.xlsx"; }

private:
    std::string path_;
};

struct Serial {
    double number = 0;
    const char* format = "";
};

/// Excel counts a 29 February 1900, so earlier dates have no true serial number, and stay text.
std::optional<Serial> serialOf(const Value& value) {
    const auto dated = [](DateTime moment, const char* format) -> std::optional<Serial> {
        constexpr double firstTrueSerial = 61;
        const double days = Duration{moment.ticks - DateTime::of(serialEpoch).ticks}.totalDays();
        return days < firstTrueSerial ? std::nullopt : std::optional(Serial{days, format});
    };
    switch (value.kind()) {
    case Kind::Number:
    case Kind::Decimal:
        return std::isfinite(value.toDouble()) ? std::optional(Serial{value.toDouble()})
                                               : std::nullopt;
    case Kind::Date:
        return dated(DateTime::of(value.asDate()), "yyyy-mm-dd");
    case Kind::DateTime:
        return dated(value.asDateTime(), "yyyy-mm-dd hh:mm:ss");
    case Kind::Time:
        return Serial{Duration{value.asTime().ticks}.totalDays(), "hh:mm:ss"};
    case Kind::Duration:
        return Serial{value.asDuration().totalDays(), "[h]:mm:ss"};
    default:
        return std::nullopt;
    }
}

class XlsxWriter {
public:
    explicit XlsxWriter(const CancelFlag& cancel) : cancel_(cancel) {
        lxw_workbook_options options{.constant_memory = LXW_TRUE};
        workbook_.reset(workbook_new_opt(folder_.file().c_str(), &options));
        if (!workbook_) {
            throw std::bad_alloc();
        }
        heading_ = workbook_add_format(workbook_.get());
        format_set_bold(heading_);
    }

    void addScalars(const std::vector<NamedValue>& scalars) {
        beginSheet(u"Values", *makeNames({u"Name", u"Value"}), scalars.size());
        for (std::size_t row = 0; row < scalars.size(); ++row) {
            writeCell(row + 1, 0, scalars[row].name, {});
            writeCell(row + 1, 1, scalars[row].value, scalars[row].format.utf8());
        }
    }

    void addTable(const NamedValue& named) {
        const Ref<const Table> table = asTable(named.value, LXW_ROW_MAX);
        beginSheet(named.name, table->names(), table->rowCount());
        const std::string format = named.format.utf8();
        for (std::size_t row = 0; row < table->rowCount(); ++row) {
            cancel_.check();
            for (std::size_t column = 0; column < table->columnCount(); ++column) {
                const Value value = table->column(column).outcome(row);
                writeCell(row + 1, column, value, value.isNumeric() ? format : "");
            }
        }
    }

    std::string finish() {
        check(workbook_close(workbook_.release()));
        return readWholeFile(folder_.file());
    }

private:
    void check(lxw_error status) const {
        if (status != LXW_NO_ERROR) {
            throw FileError(message("Cannot write '{}' as xlsx: {}", name_, lxw_strerror(status)));
        }
    }

    /// Excel wants distinct names of at most 31 characters, without some symbols.
    std::string sheetName(std::u16string name) const {
        constexpr std::size_t longestStem = 24;
        const auto isRefused = [](char16_t unit) {
            return unit < u' ' ||
                   std::u16string_view(u"[]:*?/\\'").find(unit) != std::u16string::npos;
        };
        std::ranges::replace_if(name, isRefused, u'_');
        std::string candidate = toUtf8(name);
        for (int number = 2; workbook_validate_sheet_name(workbook_.get(), candidate.c_str()) != 0;
             ++number) {
            cancel_.check();
            candidate = message("{} ({})", name.substr(0, longestStem), number);
        }
        return candidate;
    }

    void beginSheet(const Text& name, const Names& headings, std::size_t rows) {
        constexpr double columnWidth = 18;
        name_ = name;
        if (rows >= LXW_ROW_MAX || headings.size() > LXW_COL_MAX) {
            throw FileError(
                message("'{}' does not fit in an Excel sheet of {} rows and {} columns. "
                        "Export it as CSV.",
                        name, LXW_ROW_MAX, LXW_COL_MAX));
        }
        sheet_ = workbook_add_worksheet(workbook_.get(), sheetName(std::u16string(name)).c_str());
        if (!sheet_) {
            throw FileError(message("Cannot make an Excel sheet for '{}'.", name));
        }
        worksheet_freeze_panes(sheet_, 1, 0);
        for (std::size_t index = 0; index < headings.size(); ++index) {
            const auto column = static_cast<lxw_col_t>(index);
            check(worksheet_set_column(sheet_, column, column, columnWidth, nullptr));
            check(worksheet_write_string(sheet_, 0, column, headings[index].utf8().c_str(),
                                         heading_));
        }
    }

    lxw_format* styleFor(const std::string& format) {
        const auto [style, isNew] = styles_.try_emplace(format, nullptr);
        if (isNew && !format.empty()) {
            style->second = workbook_add_format(workbook_.get());
            format_set_num_format(style->second, format.c_str());
        }
        return style->second;
    }

    void writeCell(std::size_t rowIndex, std::size_t columnIndex, const Value& value,
                   const std::string& format) {
        const auto row = static_cast<lxw_row_t>(rowIndex);
        const auto column = static_cast<lxw_col_t>(columnIndex);
        if (const std::optional<Serial> serial = serialOf(value)) {
            lxw_format* style = styleFor(format.empty() ? serial->format : format);
            check(worksheet_write_number(sheet_, row, column, serial->number, style));
        } else if (value.is(Kind::Logical)) {
            check(worksheet_write_boolean(sheet_, row, column, value.asLogical(), nullptr));
        } else if (!value.isNull()) {
            const std::string text = toFieldText(value, cancel_);
            if (text.find('\0') != std::string::npos) {
                throw FileError(
                    message("Row {} of '{}' has a NUL character, which xlsx cannot hold.", rowIndex,
                            name_));
            }
            check(worksheet_write_string(sheet_, row, column, text.c_str(), nullptr));
        }
    }

    const CancelFlag& cancel_;
    ScratchFolder folder_;
    std::unique_ptr<lxw_workbook, decltype(&workbook_close)> workbook_{nullptr, workbook_close};
    lxw_worksheet* sheet_ = nullptr;
    lxw_format* heading_ = nullptr;
    std::map<std::string, lxw_format*> styles_;
    Text name_; ///< Of the value being written.
};

} // namespace

std::string toXlsx(std::span<const NamedValue> values, const CancelFlag& cancel) {
    const CancelScope scope(&cancel);
    XlsxWriter writer(cancel);
    std::vector<NamedValue> scalars(values.begin(), values.end());
    std::erase_if(scalars, [](const NamedValue& named) { return hasParts(named.value); });
    if (!scalars.empty() || values.empty()) {
        writer.addScalars(scalars);
    }
    for (const NamedValue& named : values) {
        if (hasParts(named.value)) {
            writer.addTable(named);
        }
    }
    return writer.finish();
}

} // namespace cascade

#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "culture/decimal_digits.h"
#include "export/value_export.h"
#include "export/xlsx/number_format.h"
#include "export/xlsx/workbook.h"
#include "presentation/tabular.h"
#include "storage/file_error.h"
#include "value_text/plain_text.h"

#include <cmath>

namespace cascade {
namespace {

using Change = ExportNotes::Change;
using xlsx::NumberFormat;

/// The nearest of Excel's errors. One that was read from a workbook names itself in its message.
std::string_view codeOf(const Error& error) {
    const std::string text = error.message.utf8();
    for (const std::string_view code : {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!"}) {
        if (text.find(code) != std::string::npos) {
            return code;
        }
    }
    // Power Fx's ErrorKind.Div0, Numeric and NotApplicable.
    switch (error.code.value_or(0)) {
    case 13:
        return "#DIV/0!";
    case 24:
        return "#NUM!";
    case 27:
        return "#N/A";
    default:
        return "#VALUE!";
    }
}

/// Writes values as the cells of one sheet, each as the nearest that Excel has.
class SheetWriter {
public:
    SheetWriter(xlsx::Workbook& workbook, const Names& headings, const CancelFlag& cancel,
                ExportNotes& notes)
        : workbook_(workbook), sheet_(workbook.newSheet(headings.size())), cancel_(cancel),
          notes_(notes) {
        beginRow();
        for (const Text& heading : headings) {
            addText(heading, xlsx::Workbook::headingStyle);
        }
    }

    /// For the values that follow, as far as it suits them.
    void useFormat(std::u16string_view format) {
        const std::optional<NumberFormat> translated = xlsx::translateFormat(format);
        if (!translated) {
            notes_.add(Change::FormatLeftOut);
        }
        format_ = translated.value_or(NumberFormat());
    }

    void beginRow() {
        cancel_.check();
        sheet_.beginRow();
    }

    void add(const Value& value) {
        switch (value.kind()) {
        case Kind::Null:
            return sheet_.addEmpty();
        case Kind::Logical:
            return sheet_.addLogical(value.asLogical());
        case Kind::Number:
            return addNumber(value.asNumber());
        case Kind::Decimal:
            return addDecimal(value.asDecimal());
        case Kind::Date:
            return addMoment(value, DateTime::of(value.asDate()), u"yyyy-mm-dd");
        case Kind::DateTime:
            return addMoment(value, value.asDateTime(), u"yyyy-mm-dd hh:mm:ss");
        case Kind::DateTimeZone:
            return addAsText(value, Change::ZoneAsText);
        case Kind::Time:
            return addTime(value.asTime());
        case Kind::Duration:
            return addDuration(value.asDuration());
        case Kind::Text:
            return addText(value.asText());
        case Kind::Error:
            return addError(codeOf(value.as<Error>()), value.as<Error>().message);
        case Kind::Color:
        case Kind::Guid:
        case Kind::Binary:
        case Kind::List:
        case Kind::Record:
        case Kind::Table:
        case Kind::Function:
        case Kind::Type:
        case Kind::Lazy:
            return addText(toUtf16(toFieldText(value, cancel_, notes_)));
        }
    }

    void finishAs(const Text& name) && {
        if (name != workbook_.add(name, std::move(sheet_))) {
            notes_.moveTo(name);
            notes_.add(Change::SheetRenamed);
        }
    }

private:
    void addText(std::u16string_view text, std::size_t style = 0) {
        if (text.size() > xlsx::textLimit) {
            throw FileError(message("The text in {} has {} characters, and an Excel cell holds {}. "
                                    "Export it as CSV or JSON.",
                                    notes_.place(), text.size(), xlsx::textLimit));
        }
        sheet_.addText(text, style);
    }

    void addAsText(const Value& value, Change reason) {
        notes_.add(reason);
        addText(toUtf16(toPlainText(value)));
    }

    void addError(std::string_view code, std::u16string_view explanation) {
        sheet_.addError(code);
        if (!sheet_.tryComment(explanation)) {
            notes_.add(Change::MessageLeftOut);
        }
    }

    void addSerial(double number, Kind kind, const std::u16string& usualFormat) {
        sheet_.addNumber(number,
                         workbook_.styleOf(format_.suits(kind) ? format_.code : usualFormat));
    }

    void addNumber(double number) {
        if (std::isfinite(number)) {
            addSerial(number, Kind::Number, u"");
        } else {
            notes_.add(Change::InfinityAsError);
            addError("#NUM!", toUtf16(toPlainText(number)));
        }
    }

    /// A quotient such as 1/3 fills a Decimal with places, and must stay a number that can be
    /// summed. The digits of any other long number are taken to matter.
    void addDecimal(Decimal number) {
        constexpr int excelDigits = 15;
        constexpr int fewestPlacesOfQuotient = Decimal::maxScale - excelDigits;
        const DecimalDigits digits(number);
        if (digits.count() > excelDigits) {
            if (digits.point() > excelDigits ||
                digits.count() - digits.point() < fewestPlacesOfQuotient) {
                return addAsText(number, Change::DigitsAsText);
            }
            notes_.add(Change::FractionRounded);
        }
        // Unlike `toDouble`, which follows .NET, this gives the nearest double.
        addNumber(fromPlainText(Kind::Number, number.toString())->asNumber());
    }

    /// Excel counts a 29 February 1900 that other spreadsheets lack, and has no days before 1900.
    void addMoment(const Value& value, DateTime moment, const char16_t* usualFormat) {
        constexpr Ticks firstOfMarch1900 = 61 * ticksPerDay;
        const Ticks sinceEpoch = moment.ticks - DateTime::of(serialEpoch).ticks;
        if (sinceEpoch < firstOfMarch1900) {
            return addAsText(value, Change::DateAsText);
        }
        addTicks(sinceEpoch, value.kind(), usualFormat);
    }

    /// A Time of Power Fx's may be negative, or longer than a day.
    void addTime(Time time) {
        if (time.ticks < 0 || time.ticks >= ticksPerDay) {
            return addDuration({time.ticks});
        }
        addTicks(time.ticks, Kind::Time, u"hh:mm:ss");
    }

    void addDuration(Duration duration) {
        if (duration.ticks < 0) {
            notes_.add(Change::NegativeDuration);
        }
        addTicks(duration.ticks, Kind::Duration, u"[h]:mm:ss");
    }

    void addTicks(Ticks ticks, Kind kind, std::u16string usualFormat) {
        if (const Ticks rest = ticks % ticksPerMillisecond; rest != 0) {
            notes_.add(Change::MillisecondsOnly);
            ticks -= rest;
        }
        usualFormat += ticks % ticksPerSecond == 0 ? u"" : u".000";
        addSerial(Duration{ticks}.totalDays(), kind, usualFormat);
    }

    xlsx::Workbook& workbook_;
    xlsx::Worksheet sheet_;
    const CancelFlag& cancel_;
    ExportNotes& notes_;
    NumberFormat format_;
};

void checkSize(const Text& name, std::size_t rows, std::size_t columns) {
    if (rows >= xlsx::rowLimit || columns > xlsx::columnLimit) {
        throw FileError(message("'{}' does not fit in an Excel sheet of {} rows and {} columns. "
                                "Export it as CSV.",
                                name, xlsx::rowLimit, xlsx::columnLimit));
    }
}

void addScalars(xlsx::Workbook& workbook, const std::vector<NamedValue>& scalars,
                const CancelFlag& cancel, ExportNotes& notes) {
    const Text name = u"Values";
    checkSize(name, scalars.size(), 2);
    SheetWriter sheet(workbook, *makeNames({u"Name", u"Value"}), cancel, notes);
    for (const NamedValue& named : scalars) {
        notes.moveTo(named.name);
        sheet.useFormat(named.format);
        sheet.beginRow();
        sheet.add(named.name);
        sheet.add(named.value);
    }
    std::move(sheet).finishAs(name);
}

void addTable(xlsx::Workbook& workbook, const NamedValue& named, const CancelFlag& cancel,
              ExportNotes& notes) {
    const Ref<const Table> table = asTable(named.value, xlsx::rowLimit);
    checkSize(named.name, table->rowCount(), table->columnCount());
    notes.moveTo(named.name);
    SheetWriter sheet(workbook, table->names(), cancel, notes);
    sheet.useFormat(named.format);
    for (std::size_t row = 0; row < table->rowCount(); ++row) {
        notes.moveTo(named.name, row);
        sheet.beginRow();
        for (std::size_t column = 0; column < table->columnCount(); ++column) {
            sheet.add(table->column(column).outcome(row));
        }
    }
    std::move(sheet).finishAs(named.name);
}

} // namespace

std::string toXlsx(std::span<const NamedValue> values, const CancelFlag& cancel,
                   ExportNotes* notes) {
    const CancelScope scope(&cancel);
    ExportNotes unread;
    xlsx::Workbook workbook;
    std::vector<NamedValue> scalars(values.begin(), values.end());
    std::erase_if(scalars, [](const NamedValue& named) { return hasParts(named.value); });
    if (!scalars.empty() || values.empty()) {
        addScalars(workbook, scalars, cancel, notes ? *notes : unread);
    }
    for (const NamedValue& named : values) {
        if (hasParts(named.value)) {
            addTable(workbook, named, cancel, notes ? *notes : unread);
        }
    }
    return std::move(workbook).bytes(cancel);
}

} // namespace cascade

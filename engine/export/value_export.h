#pragma once

#include "core/evaluation/environment.h"
#include "core/values/value.h"
#include "export/export_notes.h"

#include <span>
#include <string>

/// Values for other programs. All that is lazy is calculated, so each function may throw what an
/// evaluation throws. An error among the values is written as an error, never as a value.
/// What a format cannot hold as it is goes to `notes`, if they are given.
namespace cascade {

struct NamedValue {
    Text name;
    Value value;
    Text format; ///< The cell's number format.
};

/// A table is an array of objects, dates are ISO 8601, and an error is `{"error": message}`.
std::string toJson(const Value& value, const CancelFlag& cancel, ExportNotes* notes = nullptr);
/// An object with a member for each.
std::string toJson(std::span<const NamedValue> values, const CancelFlag& cancel,
                   ExportNotes* notes = nullptr);

/// RFC 4180 in UTF-8, but with LF line ends, with a dot and ISO dates. One table or list gives its
/// rows; anything else gives `Name,Value` rows. Text that a spreadsheet would run as a formula gets
/// a `'` before it.
std::string toCsv(std::span<const NamedValue> values, const CancelFlag& cancel,
                  ExportNotes* notes = nullptr);

/// The bytes of an xlsx file: a sheet of the scalars, and a sheet for each table, list or record.
/// Throws FileError if a value does not fit in Excel.
std::string toXlsx(std::span<const NamedValue> values, const CancelFlag& cancel,
                   ExportNotes* notes = nullptr);

/// Whether a spreadsheet that is given this text would run it.
bool looksLikeSpreadsheetFormula(std::u16string_view text);
/// What a table's cell or a scalar is as text in CSV and xlsx. Nested values are JSON.
std::string toFieldText(const Value& value, const CancelFlag& cancel, ExportNotes& notes);
/// `toPlainText`, with a note if the text does not say all.
std::string toScalarText(const Value& value, ExportNotes& notes);

} // namespace cascade

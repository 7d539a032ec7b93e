#pragma once

#include "core/language/language.h"

#include <string>

/// Runs the `.cases` files of a folder as the rows of one data-driven Qt test.
///
///     # A comment.
///     @culture de-DE           also @timezone, @dialect (dot or comma) and @rules (standard or
///                              excel); each holds until the next one
///     >> Round(2.5,            a formula
///     ..       0)              more lines of it
///     3                        the literal that it must give, or one of:
///     typed Float: 3           the same with its type
///     error: divide by zero    a run-time error whose message has this text
///     refused: isn't known     a diagnostic whose message has this text
namespace cascade::testing {

/// Call from a `_data` function: adds a row for each file.
void addCaseFiles(const std::string& folder);
/// Call from the test function: checks every case of the row's file.
void checkCaseFile(const Language& language);
/// Checks that every library entry is described, and that its example gives what it says.
void checkLibraryExamples(const Language& language);

} // namespace cascade::testing

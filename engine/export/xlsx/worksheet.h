#pragma once

#include "export/xlsx/package.h"

#include <string_view>

namespace cascade::xlsx {

constexpr std::size_t rowLimit = 1'048'576;
constexpr std::size_t columnLimit = 16'384;
constexpr std::size_t textLimit = 32'767;

/// A sheet whose first row stays in view. Its cells are added row by row, from left to right.
class Worksheet {
public:
    /// The sheets of a workbook are numbered from 1.
    Worksheet(std::size_t number, std::size_t columnCount)
        : number_(number), columnCount_(columnCount) {}

    void beginRow();
    void addEmpty() { ++column_; }
    void addNumber(double number, std::size_t style);
    void addLogical(bool logical);
    void addText(std::u16string_view text, std::size_t style = 0);
    /// `code` is one of Excel's, such as `#N/A`.
    void addError(std::string_view code);
    /// Gives the cell that was added last a comment, unless the sheet has no room for more.
    bool tryComment(std::u16string_view text);

    /// Requires a row. Returns the id of the link from `owner`.
    std::string addTo(Package& package, const std::string& owner) &&;

private:
    void addCell(std::string_view type, std::size_t style, std::string_view content);
    std::string addComments(Package& package, const std::string& part) const;

    std::size_t number_;
    std::size_t columnCount_;
    std::size_t rowCount_ = 0;
    std::size_t column_ = 0; ///< Of the next cell.
    std::string rows_;
    std::size_t commentCount_ = 0;
    std::string comments_;
    std::string commentShapes_;
};

} // namespace cascade::xlsx

#include "cli/text_table.h"

#include "core/text/message.h"
#include "presentation/tabular.h"
#include "value_text/display.h"

#include <algorithm>

namespace cascade::cli {
namespace {

/// A longer entry runs over, so that it does not push its whole column off the screen.
constexpr std::size_t widestColumn = 60;

} // namespace

void TextTable::addRow(std::vector<Entry> row) {
    widths_.resize(std::max(widths_.size(), row.size()));
    for (std::size_t column = 0; column < row.size(); ++column) {
        row[column].text = oneLine(row[column].text);
        if (const std::size_t width = terminalWidth(row[column].text); width <= widestColumn) {
            widths_[column] = std::max(widths_[column], width);
        }
    }
    rows_.push_back(std::move(row));
}

std::string TextTable::render(std::size_t indent) const {
    std::string output;
    for (const std::vector<Entry>& row : rows_) {
        std::size_t gap = indent;
        for (std::size_t column = 0; column < row.size(); ++column) {
            const auto& [text, alignsRight] = row[column];
            const std::size_t padding =
                widths_[column] - std::min(widths_[column], terminalWidth(text));
            gap += alignsRight ? padding : 0;
            if (!text.empty()) {
                output.append(std::exchange(gap, 0), ' ').append(toUtf8(text));
            }
            gap += 2 + (alignsRight ? 0 : padding);
        }
        output += '\n';
    }
    return output;
}

std::string renderParts(const NamedValue& named, const Culture& locale, std::size_t mostRows,
                        std::size_t indent) {
    const Ref<const Table> table = asTable(named.value, mostRows + 1);
    const std::size_t shown = std::min(table->rowCount(), mostRows);
    TextTable lines;
    std::vector<TextTable::Entry> entries;
    entries.reserve(table->columnCount());
    for (std::size_t column = 0; column < table->columnCount(); ++column) {
        entries.push_back({std::u16string(table->names()[column]),
                           shown > 0 && table->column(column).outcome(0).isNumeric()});
    }
    lines.addRow(std::exchange(entries, {}));
    for (std::size_t row = 0; row < shown; ++row) {
        for (std::size_t column = 0; column < table->columnCount(); ++column) {
            const Value value = table->column(column).outcome(row);
            entries.push_back({displayPart(value, locale, named.format), value.isNumeric()});
        }
        lines.addRow(std::exchange(entries, {}));
    }
    std::string output = lines.render(indent);
    if (shown < table->rowCount()) {
        output.append(indent, ' ');
        output += named.value.is(Kind::List) || isLongStream(named.value)
                      ? "… and more\n"
                      : message("… {} more\n", table->rowCount() - shown);
    }
    return output;
}

} // namespace cascade::cli

#include "models/values/value_reader.h"

#include "core/text/unicode.h"
#include "document/engine.h"
#include "document/strings.h"
#include "editing/text_block.h"
#include "plans/description.h"
#include "plans/reading.h"
#include "tables/selection.h"
#include "value_text/display.h"
#include "value_text/typed_values.h"

#include <QStringList>

#include <algorithm>

namespace cascade::gui {
namespace {

/// A list may be endless.
constexpr std::size_t mostItems = 1'000'000;
/// Qt's views count pixels in an int.
constexpr std::size_t mostRows = 10'000'000;
constexpr std::size_t longestCell = 500;
constexpr std::size_t longestWhole = 200'000;

ShownPart shownPart(const Value& value, std::u16string_view text) {
    return {.kind = value.kind(),
            .text = toQt(text),
            .origin = value.isError() ? value.as<Error>().origin.value_or(Origin()) : Origin()};
}

/// Empty if the value no longer has that part.
std::optional<Value> follow(const Value& value, const PartStep& step) {
    if (!hasParts(value)) {
        return std::nullopt;
    }
    const Ref<const Table> table = asTable(value, step.row + 1);
    const std::optional<std::size_t> column = table->names().find(step.column);
    if (!column || step.row >= table->rowCount()) {
        return std::nullopt;
    }
    return table->column(*column).outcome(step.row);
}

} // namespace

ValueShape ValueReader::open(Engine& engine, const ViewRequest& request,
                             const std::vector<PageKey>& pages) {
    Outcome outcome = request.source.fetch(engine);
    Value value = outcome.result.value;
    ValueShape shape{.cell = request.source.cell};
    for (; shape.depth < request.path.size(); ++shape.depth) {
        std::optional<Value> part = follow(value, request.path[shape.depth]);
        if (!part) {
            break;
        }
        value = std::move(*part);
    }
    if (!table_ || !value.isIdenticalTo(value_) || locale_ != &engine.locale() ||
        (streamRows_ > 0 && streamRows_ != request.streamRows)) {
        *this = {};
        take(value, request.streamRows);
        locale_ = &engine.locale();
    }
    outcome_ = std::move(outcome);
    source_ = request.source;
    shape.kind = value.kind();
    if (!hasParts(value)) {
        const std::u16string text = displayText(value, *locale_, source_.format);
        shape.whole = shownPart(
            value, text.size() > longestWhole ? text.substr(0, longestWhole) + u'…' : text);
        return shape;
    }

    arrange(engine, request);
    for (std::size_t column = 0; column < table_->columnCount(); ++column) {
        shape.columns.push_back(
            {toQt(table_->names()[column]), table_->column(column).storedKind()});
    }
    shape.totalRows = table_->rowCount();
    shape.hasMoreRows = hasMoreRows_;
    if (streamRows_ > 0) {
        constexpr std::size_t growth = 4;
        if (hasMoreRows_ && streamRows_ < mostItems) {
            shape.nextStreamRows = std::min(streamRows_ * growth, mostItems);
        }
        QStringList steps;
        for (const std::string& step : plans::describe(value.as<Table>())) {
            steps << toQt(oneLine(toUtf16(step), longestCell));
        }
        shape.plan = steps.join('\n');
    }
    shape.shownRows = shownRows();
    shape.order = order_;
    shape.pages = read(engine, pages);
    return shape;
}

void ValueReader::take(const Value& value, std::size_t streamRows) {
    if (isLongStream(value)) {
        // One row more shows whether there are more. An error that ends the stream counts as one.
        const Chunk first = plans::readRows(value.as<Table>(), 0, streamRows + 1);
        orRaise(first.rows->rowCount() < streamRows ? first.failure : Value());
        hasMoreRows_ = first.rows->rowCount() > streamRows || first.failure.isError();
        table_ = slice(*first.rows, 0, std::min(first.rows->rowCount(), streamRows));
        streamRows_ = streamRows;
    } else {
        Ref<const Table> table = asTable(value, mostItems);
        hasMoreRows_ = value.is(Kind::List) && value.as<List>().has(mostItems);
        table_ = std::move(table);
    }
    value_ = value;
}

void ValueReader::arrange(Engine& engine, const ViewRequest& request) {
    const auto find = [this](const std::optional<Text>& name) {
        return name ? table_->names().find(*name) : std::nullopt;
    };
    const ViewSettings settings{find(request.sortColumn), request.descending, request.filter,
                                find(request.filterColumn)};
    if (!settings.sortColumn && settings.filter.empty()) {
        order_.reset();
    } else if (!order_ || settings != settings_) {
        order_ = std::make_shared<std::vector<RowIndex>>(
            viewRows(*table_, settings, *locale_, engine.cancel()));
    }
    settings_ = settings;
}

Pages ValueReader::read(Engine& engine, const std::vector<PageKey>& keys) const {
    Pages pages;
    for (const PageKey& key : keys) {
        Page& page = pages[key];
        const int lastColumn =
            std::min(key.firstColumn + PageKey::columns, static_cast<int>(table_->columnCount()));
        for (int row = key.firstRow; row < std::min(key.firstRow + PageKey::rows, shownRows());
             ++row) {
            engine.cancel().check();
            std::vector<ShownPart>& line = page.emplace_back();
            for (int column = key.firstColumn; column < lastColumn; ++column) {
                const Value value = partAt(row, column);
                line.push_back(shownPart(
                    value, oneLine(displayPart(value, *locale_, source_.format), longestCell)));
                if (column < source_.typedColumns.value_or(0) ||
                    std::cmp_less(line.back().text.size(), longestCell)) {
                    line.back().typed = toQt(typedText(value, *locale_));
                }
            }
        }
    }
    return pages;
}

const ColumnProfile& ValueReader::profile(Engine& engine, std::size_t column) {
    if (!profiles_.contains(column)) {
        ColumnProfile profile;
        if (column < table_->columnCount()) {
            profile = profileColumn(table_->column(column), *locale_, engine.cancel());
        }
        profiles_[column] = std::move(profile);
    }
    return profiles_[column];
}

QString ValueReader::copy(Engine& engine, const std::vector<int>& rows,
                          const std::vector<int>& columns, bool withNames) const {
    TextBlock block(withNames ? 1 : 0);
    for (const int column : withNames ? columns : std::vector<int>()) {
        block.front().push_back(
            clipboardField(table_->names().all().at(static_cast<std::size_t>(column)), *locale_));
    }
    for (const int row : rows) {
        engine.cancel().check();
        std::vector<std::u16string>& line = block.emplace_back();
        for (const int column : columns) {
            line.push_back(clipboardField(partAt(row, column), *locale_));
        }
    }
    return toQt(writeTextBlock(block));
}

Value ValueReader::partAt(int row, int column) const {
    if (row >= shownRows() || std::cmp_greater_equal(column, table_->columnCount())) {
        return {};
    }
    const auto place = static_cast<std::size_t>(row);
    return valueOrFailure([&] {
        return table_->column(static_cast<std::size_t>(column))
            .outcome(order_ ? (*order_)[place] : place);
    });
}

int ValueReader::shownRows() const {
    return static_cast<int>(std::min(order_ ? order_->size() : table_->rowCount(), mostRows));
}

} // namespace cascade::gui

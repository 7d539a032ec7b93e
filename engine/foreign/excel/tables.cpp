#include "foreign/excel/tables.h"

#include "core/runtime/limits.h"
#include "core/text/message.h"
#include "core/text/unicode.h"
#include "culture/casing.h"
#include "workbook/input_table.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace cascade::foreign {
namespace {

using namespace office::spreadsheet;

/// The value of `Location=` in a connection's text. Inside quotes, a quote is doubled.
std::u16string locationIn(std::u16string_view connection) {
    constexpr std::u16string_view key = u";Location=";
    const std::size_t start = findIgnoringCase(connection, key);
    if (start == std::u16string_view::npos) {
        return {};
    }
    const std::u16string_view rest = connection.substr(start + key.size());
    if (!rest.starts_with(u'"') && !rest.starts_with(u'\'')) {
        return std::u16string(rest.substr(0, rest.find(u';')));
    }
    const char16_t quote = rest.front();
    std::u16string location;
    for (std::size_t index = 1; index < rest.size(); ++index) {
        if (rest[index] == quote && (++index == rest.size() || rest[index] != quote)) {
            break;
        }
        location += rest[index];
    }
    return location;
}

/// Gives a range that Excel names `_xlnm.Print_Area` the name that its user sees.
Text shownName(const Item& item) {
    constexpr std::u16string_view builtIn = u"_xlnm.";
    std::u16string name(item.qualifiedName);
    const std::size_t at = name.find(builtIn);
    return at == std::u16string::npos ? name : name.erase(at, builtIn.size());
}

class TableReader {
public:
    TableReader(Workbook& workbook, Extract& extract) : workbook_(workbook), extract_(extract) {}

    void add(const Item& item) {
        const std::optional<Refresh> refresh = loadOf(item);
        const Area area = areaOf(item, refresh.has_value());
        const std::size_t cellCount = std::size_t{area.height()} * area.width();
        if (cellCount > cellsLeft_) {
            extract_.warnings.push_back(
                {{},
                 message("'{}' is left out: with it the tables and names would have more than {} "
                         "cells.",
                         item.qualifiedName, limits::itemCount)});
            return;
        }
        cellsLeft_ -= cellCount;
        InputTable table = read(item, area);
        Boxed<SavedResult> saved;
        if (refresh) {
            saved = savedResultOf(*refresh, table);
        }
        extract_.tables.push_back(
            {.name = shownName(item), .body = std::move(table), .saved = std::move(saved)});
        if (std::exchange(hasMendedText_, false)) {
            extract_.warnings.push_back(
                {{},
                 message("'{}' holds half of a surrogate pair, which became U+FFFD.", item.name)});
        }
    }

private:
    /// How a query of this workbook fills the table, if one does.
    std::optional<Refresh> loadOf(const Item& item) {
        std::optional<Refresh> refresh =
            item.form == Item::Form::Table ? workbook_.refreshOf(item) : std::nullopt;
        if (!refresh || refresh->fields.size() != item.columnNames.size()) {
            return std::nullopt;
        }
        const Text query = storable(Text(locationIn(refresh->connection)));
        const bool isKnown = std::ranges::count(extract_.queries, query, &Query::name) > 0;
        return !query.empty() && isKnown ? refresh : std::nullopt;
    }

    /// `Excel.CurrentWorkbook` gives a row of totals as one more row of data. A table that a query
    /// fills goes without, so that it can be compared with that query's result.
    Area areaOf(const Item& item, bool isLoaded) {
        Area area = workbook_.areaOf(item);
        area.bottom += isLoaded ? 0 : item.totalsRowCount;
        return area;
    }

    InputTable read(const Item& item, const Area& area) {
        InputTable table;
        table.rows.assign(area.height(), std::vector<Value>(area.width()));
        std::set<Text> names;
        for (const Ref<const Column>& cells : workbook_.sheet(item).columns(area)) {
            const std::size_t column = table.columns.size();
            std::set<Kind> kinds;
            for (std::size_t row = 0; row < table.rows.size(); ++row) {
                Value& value = table.rows[row][column];
                value = storable(cells->outcome(row));
                kinds.insert(value.kind());
            }
            kinds.erase(Kind::Null);
            const bool isUniform = kinds.size() == 1 && !kinds.contains(Kind::Error);
            table.columns.push_back(
                {freeName(item, column, names), isUniform ? *kinds.begin() : InputTable::anyKind});
        }
        return table;
    }

    Text freeName(const Item& item, std::size_t column, std::set<Text>& taken) {
        const bool isNamed = column < item.columnNames.size() && !item.columnNames[column].empty();
        const Text wanted = isNamed ? storable(item.columnNames[column])
                                    : Text::fromUtf8(message("Column{}", column + 1));
        Text name = wanted;
        for (int number = 2; !taken.insert(name).second; ++number) {
            name = Text::fromUtf8(message("{}{}", wanted, number));
        }
        return name;
    }

    Text storable(const Text& text) {
        if (std::ranges::none_of(text.view(), [](char16_t unit) {
                return isHighSurrogate(unit) || isLowSurrogate(unit);
            })) {
            return text;
        }
        Text whole = Text::fromUtf8(text.utf8());
        hasMendedText_ |= whole != text;
        return whole;
    }

    Value storable(const Value& value) {
        if (value.is(Kind::Number) && !std::isfinite(value.asNumber())) {
            return invalidCell("#NUM!");
        }
        return value.is(Kind::Text) ? storable(value.shareText()) : storedAs(Kind::DateTime, value);
    }

    SavedResult savedResultOf(const Refresh& refresh, const InputTable& table) {
        SavedResult saved{storable(Text(locationIn(refresh.connection))), {}, refresh.isSorted};
        for (std::size_t column = 0; column < table.columns.size(); ++column) {
            if (const std::optional<Text>& field = refresh.fields[column]) {
                saved.columns.push_back({table.columns[column].name, storable(*field)});
            }
        }
        return saved;
    }

    Workbook& workbook_;
    Extract& extract_;
    /// A small file can name the same cells any number of times.
    std::size_t cellsLeft_ = limits::itemCount;
    bool hasMendedText_ = false;
};

} // namespace

void addTables(Workbook& workbook, Extract& extract) {
    TableReader reader(workbook, extract);
    for (const Item& item : workbook.items()) {
        if (item.form != Item::Form::Sheet && !item.isHidden) {
            reader.add(item);
        }
    }
}

} // namespace cascade::foreign

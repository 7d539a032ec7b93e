#include "office/xlsb/table.h"

#include "core/text/message.h"
#include "office/xlsb/records.h"

#include <algorithm>

namespace cascade::office::xlsb {
namespace {

using namespace spreadsheet;
using xlsx::Package;
using xlsx::Relationship;

struct TablePart {
    Text name;
    std::optional<Area> area; ///< Without its headers and totals.
    std::vector<Text> columnNames;
    std::vector<std::uint32_t> queryFields; ///< For each column, the id of the field that fills it.
    bool isSorted = false;
    std::uint32_t totalsRowCount = 0;
};

struct QueryTablePart {
    std::uint32_t connection = 0;
    std::map<std::uint32_t, Text> fields; ///< By id, without those that the user added.
};

/// Tables and their columns have an internal name, and then the one that is shown, if any.
Text readShownName(Records& records) {
    const std::u16string internal = records.readText();
    const std::u16string shown = records.readText();
    return shown.empty() ? internal : shown;
}

void readTableRecord(Records& records, TablePart& table) {
    table.area = records.readArea();
    records.skip(8); // Its kind and id.
    const auto headerRows = records.read<std::uint32_t>();
    const auto totalsRows = records.read<std::uint32_t>();
    records.skip(32); // Flags, six styles and a connection.
    table.name = readShownName(records);
    if (table.area) {
        table.area->top += std::min(headerRows, table.area->height());
        table.totalsRowCount = std::min(totalsRows, table.area->height());
        table.area->bottom -= table.totalsRowCount;
    }
}

TablePart readTablePart(const Package& package, const std::string& part) {
    TablePart table;
    for (Records records(package, part, RecordType::EndOfTable); records.next();) {
        if (records.type() == RecordType::Table) {
            readTableRecord(records, table);
        } else if (records.type() == RecordType::TableColumn) {
            records.skip(20); // Its id, its total and three styles.
            table.queryFields.push_back(records.read<std::uint32_t>());
            table.columnNames.push_back(readShownName(records));
        } else if (records.type() == RecordType::SortState) {
            table.isSorted = true;
        }
    }
    return table;
}

QueryTablePart readQueryTablePart(const Package& package, const std::string& part) {
    constexpr std::uint32_t isUsersOwn = 1;
    QueryTablePart query;
    for (Records records(package, part, RecordType::EndOfQueryTable); records.next();) {
        if (records.type() == RecordType::QueryTable) {
            records.skip(6); // Flags and a style.
            query.connection = records.read<std::uint32_t>();
        } else if (records.type() == RecordType::QueryField &&
                   (records.read<std::uint32_t>() & isUsersOwn) == 0) {
            const auto id = records.read<std::uint32_t>();
            records.skip(4); // The table's column.
            query.fields[id] = records.isExhausted() ? std::u16string() : records.readText();
        }
    }
    return query;
}

std::u16string connectionText(const Package& package, const std::string& part, std::uint32_t id) {
    bool isWanted = false;
    for (Records records(package, part, RecordType::EndOfConnections); records.next();) {
        if (records.type() == RecordType::Connection) {
            records.skip(18); // Versions, flags, its kind and how it is refreshed.
            isWanted = records.read<std::uint32_t>() == id;
        } else if (records.type() == RecordType::DatabaseProperties && isWanted) {
            records.skip(5); // The kind of its command, and flags.
            return records.readText();
        }
    }
    return {};
}

} // namespace

Item readTable(const Package& package, const std::string& part, std::size_t sheet) {
    TablePart table = readTablePart(package, part);
    if (!table.area || table.area->width() != table.columnNames.size()) {
        refuse(message("the columns of its table '{}' do not fit the table's cells", table.name));
    }
    return {.form = Item::Form::Table,
            .name = table.name,
            .qualifiedName = table.name,
            .sheet = sheet,
            .area = table.area,
            .columnNames = std::move(table.columnNames),
            .part = part,
            .totalsRowCount = table.totalsRowCount};
}

std::optional<Refresh> readRefresh(const Package& package, const std::vector<Relationship>& links,
                                   const std::string& tablePart) {
    const auto queryPart = package.linkedPart(package.relationships(tablePart), "queryTable");
    if (!queryPart) {
        return std::nullopt;
    }
    const QueryTablePart query = readQueryTablePart(package, *queryPart);
    const TablePart table = readTablePart(package, tablePart);
    Refresh refresh{.isSorted = table.isSorted};
    if (const auto connections = package.linkedPart(links, "connections")) {
        refresh.connection = connectionText(package, *connections, query.connection);
    }
    for (const std::uint32_t id : table.queryFields) {
        const auto field = query.fields.find(id);
        refresh.fields.push_back(field == query.fields.end() ? std::nullopt
                                                             : std::optional(field->second));
    }
    return refresh;
}

} // namespace cascade::office::xlsb

#include "foreign/power_bi/metadata.h"

#include "core/text/message.h"
#include "foreign/power_bi/database.h"
#include "foreign/power_bi/decoding/damage.h"

#include <set>

namespace cascade::foreign::power_bi {
namespace {

using Id = std::int64_t;
using Rows = Database::Rows;

enum class PartitionType : std::int64_t {
    Calculated = 2,
    M = 4,
    PolicyRange = 6,
    CalculationGroup = 7,
};

constexpr std::int64_t calculatedColumnType = 2;
/// Marks the tables in which the engine keeps its indexes and relationships.
constexpr std::int64_t engineTableFlag = 1;

/// Without these columns a query would be lost or emptied in silence. Others may be absent.
void requireColumns(const Rows& row, std::initializer_list<std::string_view> columns) {
    for (const std::string_view column : columns) {
        if (!row.has(column)) {
            refuseDamaged(message("its database lacks a column '{}'", column));
        }
    }
}

/// Of a partition or a column. The earliest databases have another name for it.
std::int64_t typeOf(const Rows& row) {
    const std::string_view column = row.has("BindingType") ? "BindingType" : "Type";
    requireColumns(row, {column});
    return row.number(column);
}

class MetadataReader {
public:
    explicit MetadataReader(std::string image) : database_(std::move(image)) {}

    tabular::Model read() && {
        if (!database_.has("Table") || !database_.has("Partition")) {
            refuseDamaged("its database describes no model");
        }
        readCulture();
        readGroups();
        readExpressions();
        readTables();
        readPartitions();
        readRefreshPolicies();
        countDax();
        for (auto& [id, table] : tables_) {
            model_.tables.push_back(std::move(table));
        }
        return std::move(model_);
    }

private:
    void readCulture() {
        if (Rows row = database_.scan("Model"); row.next()) {
            const Text ofQueries = row.text("SourceQueryCulture");
            model_.culture = (ofQueries.empty() ? row.text("Culture") : ofQueries).utf8();
        }
    }

    void readGroups() {
        for (Rows row = database_.scan("QueryGroup"); row.next();) {
            groups_[row.number("ID")] = row.text("Folder");
        }
    }

    void readExpressions() {
        for (Rows row = database_.scan("Expression"); row.next();) {
            model_.expressions.push_back(queryOf(row, "Expression"));
        }
    }

    void readTables() {
        for (Rows row = database_.scan("Table"); row.next();) {
            requireColumns(row, {"ID", "Name"});
            const Text name = row.text("Name");
            if ((row.number("SystemFlags") & engineTableFlag) != 0 ||
                tabular::isAutomaticDateTable(name)) {
                hiddenTables_.insert(row.number("ID"));
            } else {
                tables_[row.number("ID")] = {.name = name, .description = row.text("Description")};
            }
        }
    }

    void readPartitions() {
        for (Rows row = database_.scan("Partition"); row.next();) {
            tabular::Table* const table = ownerOf(row);
            if (!table) {
                continue;
            }
            switch (static_cast<PartitionType>(typeOf(row))) {
            case PartitionType::M:
                table->partitions.push_back(queryOf(row, "QueryDefinition"));
                break;
            case PartitionType::Calculated:
                ++model_.leftOut[Omission::CalculatedTable];
                break;
            case PartitionType::PolicyRange:
            case PartitionType::CalculationGroup:
                break; // The policy's expression, or the group's items, stand for it.
            default:
                ++model_.leftOut[Omission::OtherPartition];
            }
        }
    }

    void readRefreshPolicies() {
        for (Rows row = database_.scan("RefreshPolicy"); row.next();) {
            tabular::Table* const table = ownerOf(row);
            const Text source = row.text("SourceExpression");
            if (table && table->partitions.empty() && !source.empty()) {
                table->partitions.push_back({.name = table->name, .source = source});
            }
        }
    }

    void countDax() {
        for (Rows row = database_.scan("Measure"); row.next();) {
            if (ownerOf(row)) {
                ++model_.leftOut[Omission::Measure];
            }
        }
        for (Rows row = database_.scan("Column"); row.next();) {
            if (typeOf(row) == calculatedColumnType && ownerOf(row)) {
                ++model_.leftOut[Omission::CalculatedColumn];
            }
        }
        for (Rows row = database_.scan("CalculationItem"); row.next();) {
            ++model_.leftOut[Omission::CalculationItem];
        }
    }

    Query queryOf(const Rows& row, std::string_view sourceColumn) const {
        requireColumns(row, {"Name", sourceColumn});
        const auto group = groups_.find(row.number("QueryGroupID"));
        return {.name = row.text("Name"),
                .source = row.text(sourceColumn),
                .description = row.text("Description"),
                .group = group == groups_.end() ? Text() : group->second};
    }

    /// Null for a table that is not the user's own.
    tabular::Table* ownerOf(const Rows& row) {
        const Id id = row.number("TableID");
        if (const auto found = tables_.find(id); found != tables_.end()) {
            return &found->second;
        }
        if (!hiddenTables_.contains(id)) {
            refuseDamaged("its database refers to a table that it lacks");
        }
        return nullptr;
    }

    Database database_;
    std::map<Id, Text> groups_;
    std::map<Id, tabular::Table> tables_;
    std::set<Id> hiddenTables_;
    tabular::Model model_;
};

} // namespace

tabular::Model readMetadata(std::string image) {
    return MetadataReader(std::move(image)).read();
}

} // namespace cascade::foreign::power_bi

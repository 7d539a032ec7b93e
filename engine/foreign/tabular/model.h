#pragma once

#include "foreign/reading/extract.h"

/// Power BI's tabular model, which is the same whether JSON, TMDL or a pbix file's database holds
/// it.
namespace cascade::foreign::tabular {

struct Table {
    Text name;
    Text description;
    /// Those of M, each under the partition's own name. A refresh policy's expression counts as
    /// one, where the table has no other.
    std::vector<Query> partitions;
};

struct Model {
    std::vector<Query> expressions; ///< Parameters, functions, and queries that load no table.
    std::vector<Table> tables;
    std::string culture;
    std::map<Omission, std::size_t> leftOut;
    std::vector<FileWarning> warnings;
};

/// Power BI makes such a hidden table for each date column. The user never wrote its DAX.
bool isAutomaticDateTable(std::u16string_view name);

/// What a partition counts as, by the type of its source as JSON and TMDL spell it. Nothing for
/// one that is M, or that a refresh policy or a calculation group accounts for.
std::optional<Omission> omissionOfPartition(std::u16string_view type);

/// A table's query has the table's name, not its partition's. Of a table with several partitions,
/// each is a query, and one more with the table's name combines their rows.
Extract toExtract(Model model);
/// The same, but throws NoQueries for a model without M.
Extract requireQueries(Model model);

} // namespace cascade::foreign::tabular

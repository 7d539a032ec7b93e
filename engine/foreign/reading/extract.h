#pragma once

#include "storage/opened_file.h"

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

/// Other programs' files, read as workbooks. Each reader takes an Extract from its kind of file,
/// and knows nothing of sheets. No reader changes a file.
namespace cascade::foreign {

struct Query {
    Text name;
    Text source; ///< As the file has it, whether or not it parses.
    Text description;
    Text group; ///< A backslash parts the levels.
    /// Where it stands, if that is a text file. `file` is empty for the one that was opened.
    std::filesystem::path file;
    FormulaPlace place;
    /// Cascade wrote the text, for what the file says in another way, such as a data source.
    bool isComposed = false;
};

/// What a file can hold that does not become a cell.
enum class Omission : std::uint8_t {
    WorksheetFormula,
    FormulaName, ///< A defined name that is no plain range of cells.
    Macros,
    ExcelDataModel,
    Measure,
    CalculatedColumn,
    CalculatedTable,
    CalculationItem,
    OtherPartition, ///< A model's table that SQL, an entity or the like fills.
};

/// Text files into which edited queries can be written back.
struct TextProject {
    enum class Format : std::uint8_t { Tmdl, QueryFiles };

    Format format = Format::Tmdl;
    std::filesystem::path forNewQueries; ///< A file of TMDL, which may not exist yet, or a folder.
};

struct Extract {
    std::vector<Query> queries;
    std::string culture; ///< As the file writes it. Empty if it names none.
    /// What `Excel.CurrentWorkbook` lists, in its order. Each is an input table.
    std::vector<Cell> tables;
    std::map<Omission, std::size_t> leftOut;
    std::vector<FileWarning> warnings;
    std::optional<TextProject> project;
};

/// A sheet of the queries, one of the tables if there are any, and Excel's rules. A query that no
/// cell can hold as it is, such as one whose name is taken, is mended with a warning.
OpenedFile toWorkbook(Extract extract);

} // namespace cascade::foreign

#pragma once

#include "core/text/text.h"

#include <map>
#include <memory>
#include <string>

struct sqlite3;
struct sqlite3_stmt;

namespace cascade::foreign::power_bi {

/// The image of a SQLite database that a stranger made. Only its stored rows are read: no view,
/// computed column or other SQL of its own is run, and the work and the text that it yields are in
/// proportion to its size. Each function throws FileError.
class Database {
public:
    class Rows;

    explicit Database(std::string image);
    Database(const Database&) = delete;
    Database& operator=(const Database&) = delete;

    bool has(const std::string& table) const { return kinds_.contains(table); }
    /// In the order of their keys. A table that is not there has none.
    Rows scan(const std::string& table);

private:
    void distrust();
    void requirePlainTable(const std::string& table);
    Rows run(const std::string& statement);
    void require(int status) const;

    std::string image_; ///< SQLite reads it in place.
    std::int64_t stepsLeft_;
    std::size_t textLeft_;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
    std::map<std::string, std::string> kinds_; ///< `table`, `view` and so on, by name.
};

/// Begins before the first row, and must not outlive its database.
class Database::Rows {
public:
    /// Returns false after the last row.
    bool next();

    bool has(std::string_view column) const { return columns_.contains(column); }
    /// Null, and a column that is not there, give 0 or an empty text.
    std::int64_t number(std::string_view column) const;
    Text text(std::string_view column) const;

private:
    friend Database;
    using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

    /// A null statement has no rows.
    Rows(Database& database, Statement statement);

    Database& database_;
    Statement statement_;
    std::map<std::string, int, std::less<>> columns_;
};

} // namespace cascade::foreign::power_bi

#include "foreign/power_bi/database.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "foreign/power_bi/decoding/damage.h"

#include <sqlite3.h>

#include <algorithm>
#include <climits>
#include <utility>

namespace cascade::foreign::power_bi {
namespace {

// Pages that are linked many times over can make a small image yield rows without end. A sound one
// takes about a step for each stored value, and its texts at most double as they become UTF-8.
constexpr std::int64_t stepsPerByte = 8;
constexpr std::size_t textPerByte = 2;
constexpr int stepsPerLook = 1'000;

[[noreturn]] void refuseExcess() {
    refuseDamaged("its database gives more than it can hold");
}

/// An image in memory can have no write-ahead log, so its header must not ask for one.
std::string withoutWriteAheadLog(std::string image) {
    constexpr std::size_t headerSize = 100;
    constexpr std::size_t versionsOffset = 18;
    if (image.size() < headerSize) {
        refuseDamaged("its database is cut short");
    }
    image.replace(versionsOffset, 2, "\1\1");
    return image;
}

int isOutOfSteps(void* stepsLeft) {
    return (*static_cast<std::int64_t*>(stepsLeft) -= stepsPerLook) < 0;
}

} // namespace

Database::Database(std::string image)
    : image_(withoutWriteAheadLog(std::move(image))), stepsLeft_(std::ssize(image_) * stepsPerByte),
      textLeft_(image_.size() * textPerByte), connection_(nullptr, sqlite3_close) {
    sqlite3* connection = nullptr;
    const int status = sqlite3_open_v2(":memory:", &connection, SQLITE_OPEN_READWRITE, nullptr);
    connection_.reset(connection);
    require(status);
    require(sqlite3_deserialize(connection, "main", reinterpret_cast<unsigned char*>(image_.data()),
                                std::ssize(image_), std::ssize(image_),
                                SQLITE_DESERIALIZE_READONLY));
    distrust();
    for (Rows entry = run("SELECT name, type FROM sqlite_master"); entry.next();) {
        kinds_.emplace(entry.text("name").utf8(), entry.text("type").utf8());
    }
}

void Database::distrust() {
    sqlite3* const connection = connection_.get();
    require(sqlite3_db_config(connection, SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr));
    for (const int feature : {SQLITE_DBCONFIG_TRUSTED_SCHEMA, SQLITE_DBCONFIG_ENABLE_VIEW,
                              SQLITE_DBCONFIG_ENABLE_TRIGGER}) {
        require(sqlite3_db_config(connection, feature, 0, nullptr));
    }
    require(sqlite3_drop_modules(connection, nullptr));
    sqlite3_limit(connection, SQLITE_LIMIT_LENGTH,
                  static_cast<int>(std::min<std::size_t>(textLeft_, INT_MAX)));
    sqlite3_progress_handler(connection, stepsPerLook, isOutOfSteps, &stepsLeft_);
    run("PRAGMA cell_size_check = ON").next();
}

Database::Rows Database::scan(const std::string& table) {
    if (!has(table)) {
        return {*this, {nullptr, sqlite3_finalize}};
    }
    requirePlainTable(table);
    return run(message("SELECT * FROM [{}] NOT INDEXED", table));
}

void Database::requirePlainTable(const std::string& table) {
    if (kinds_.at(table) != "table") {
        refuseDamaged(message("'{}' in its database is no table", table));
    }
    for (Rows column = run(message("PRAGMA table_xinfo([{}])", table)); column.next();) {
        if (column.number("hidden") != 0) {
            refuseDamaged(message("'{}' in its database has a computed column", table));
        }
    }
}

Database::Rows Database::run(const std::string& statement) {
    sqlite3_stmt* prepared = nullptr;
    require(sqlite3_prepare_v2(connection_.get(), statement.c_str(), -1, &prepared, nullptr));
    return {*this, {prepared, sqlite3_finalize}};
}

void Database::require(int status) const {
    // SQLite takes the size of a damaged record at its word, and finds no memory for it.
    if (status == SQLITE_INTERRUPT || status == SQLITE_NOMEM) {
        refuseExcess();
    }
    if (status != SQLITE_OK) {
        refuseDamaged(message("its database cannot be read ({})", sqlite3_errstr(status)));
    }
}

Database::Rows::Rows(Database& database, Statement statement)
    : database_(database), statement_(std::move(statement)) {
    for (int index = 0; index < sqlite3_column_count(statement_.get()); ++index) {
        const char* const name = sqlite3_column_name(statement_.get(), index);
        if (!name) {
            throw std::bad_alloc();
        }
        columns_.emplace(name, index);
    }
}

bool Database::Rows::next() {
    CancelScope::check();
    const int status = statement_ ? sqlite3_step(statement_.get()) : SQLITE_DONE;
    if (status == SQLITE_DONE) {
        return false;
    }
    database_.require(status == SQLITE_ROW ? SQLITE_OK : status);
    // SQLite has loaded every value of the row, whether or not it is asked for.
    for (const auto& [name, index] : columns_) {
        const int type = sqlite3_column_type(statement_.get(), index);
        const int size = type == SQLITE_TEXT || type == SQLITE_BLOB
                             ? sqlite3_column_bytes(statement_.get(), index)
                             : 0;
        if (std::cmp_greater(size, database_.textLeft_)) {
            refuseExcess();
        }
        database_.textLeft_ -= static_cast<std::size_t>(size);
    }
    return true;
}

std::int64_t Database::Rows::number(std::string_view column) const {
    const auto found = columns_.find(column);
    return found == columns_.end() ? 0 : sqlite3_column_int64(statement_.get(), found->second);
}

Text Database::Rows::text(std::string_view column) const {
    const auto found = columns_.find(column);
    if (found == columns_.end()) {
        return {};
    }
    const unsigned char* const bytes = sqlite3_column_text(statement_.get(), found->second);
    const int size = sqlite3_column_bytes(statement_.get(), found->second);
    return Text::fromUtf8({reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)});
}

} // namespace cascade::foreign::power_bi

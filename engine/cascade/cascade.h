#pragma once

#include "core/evaluation/environment.h"
#include "core/values/error.h"
#include "core/values/value.h"
#include "tables/table.h"

#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace cascade {

/// A workbook for a program that embeds Cascade. It is always up to date: each change recalculates
/// what depends on it before it returns. Use it from one thread at a time, `cancel` aside.
///
/// Text is UTF-8, and Power Fx has dots and commas. A name may be `Sheet!Cell`. A faulty formula is
/// an error in its cell; a request that cannot be met throws a std::runtime_error that says why.
class Book {
public:
    struct Parameter {
        std::string name;
        Kind kind = Kind::Number;
    };

    /// From `save`: another program has changed the file since this Book read or saved it.
    class FileChanged : public std::runtime_error {
    public:
        using std::runtime_error::runtime_error;
    };

    /// Each argument has its parameter's kind, or is null. It must return `result`'s kind, null or
    /// an error, and the same for the same arguments. What it throws becomes an error in the cell.
    /// Calls may come on another thread, but never two at once.
    using HostFunction = std::function<Value(std::span<const Value> arguments)>;
    /// Hears of each cell whose value changed, once all are up to date.
    using Listener = std::function<void(const std::string& name, const Value& value)>;

    /// One empty sheet, `Main`, with this culture. Its formulas read no files.
    explicit Book(std::string_view culture = "en-US");
    /// A workbook, a `.pq`, `.m` or `.fx` file, or the queries of an Excel or Power BI file or
    /// folder, which is never saved over. Its formulas may read its folder.
    static Book open(const std::string& path);
    Book(Book&& other) noexcept;
    Book& operator=(Book&& other) noexcept;
    ~Book();

    void setPowerFx(std::string_view name, std::string_view formula);
    void setM(std::string_view name, std::string_view formula);
    /// Each makes a cell that both languages can use, and that is not saved.
    void setValue(std::string_view name, Value value);
    void setFunction(std::string_view name, const std::vector<Parameter>& parameters, Kind result,
                     HostFunction function);
    void remove(std::string_view name);

    /// The lazy parts of an M value can be read until the next change.
    Value value(std::string_view name) const;
    /// The value as source text of the cell's language.
    std::string literal(std::string_view name) const;

    void onChange(Listener listener);
    /// From any thread: the cell that is being calculated gets an error, and the rest go on. If it
    /// is `literal`, or a read of lazy parts, that is calculating, that throws Cancelled instead.
    void cancel();
    /// Throws FileChanged rather than undo what another program has written.
    void save(const std::string& path) const;
    /// Replaces the file whatever it holds.
    void forceSave(const std::string& path) const;

private:
    class State;

    explicit Book(std::unique_ptr<State> state);

    std::unique_ptr<State> state_;
};

} // namespace cascade

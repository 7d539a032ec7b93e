#pragma once

#include "core/evaluation/context.h"
#include "plans/hoisted.h"
#include "tables/table.h"

#include <optional>
#include <span>
#include <vector>

namespace cascade::powerfx {

/// How many scopes lie around a scope: those of row formulas, of `With`, and of parameters.
using ScopeId = std::uint32_t;

/// The sizes of a formula's Frame.
struct FrameLayout {
    std::uint32_t scopes = 0;
    std::uint32_t hoisted = 0;
    std::uint32_t keptResults = 0;
};

/// What an open scope holds: a row of a table, or else a record, a blank or an error.
struct ScopeState {
    const Table* table = nullptr;
    std::size_t row = 0;
    Value record;
    /// Differs each time the scope gets a new content, and so whenever a scope around it does.
    std::uint64_t stamp = 0;

    Value whole() const { return table ? table->row(row) : record; }
    /// A field of a blank is blank, and a field of an error is that error.
    Value field(std::size_t index) const {
        if (table) {
            return table->column(index).slot(row);
        }
        return record.is(Kind::Record) ? record.as<Record>().slot(index) : record;
    }
};

/// The results that walks over tables have kept. A function keeps its own from call to call.
struct ResultStore {
    std::vector<Ref<Object>> keptResults;
    std::uint64_t lastStamp = 0;
};

/// The state of one run of a formula, or of one call of a user-defined function.
class Frame {
public:
    Frame(Context& context, CellId cell, std::span<const Value> inputs, FrameLayout layout,
          ResultStore& store)
        : context_(context), cell_(cell), inputs_(inputs), scopes_(layout.scopes),
          hoisted_(layout.hoisted), store_(store) {
        store.keptResults.resize(layout.keptResults);
    }

    Context& context() const { return context_; }
    CellId cell() const { return cell_; }
    FrameLayout layout() const {
        return {static_cast<std::uint32_t>(scopes_.size()),
                static_cast<std::uint32_t>(hoisted_.size()),
                static_cast<std::uint32_t>(store_.keptResults.size())};
    }
    std::span<const Value> inputs() const { return inputs_; }
    /// Changes an input for the rest of an action.
    void assign(std::uint32_t input, Value value);

    const ScopeState& scope(ScopeId scope) const { return scopes_[scope]; }
    /// The table must outlive the evaluation that reads the row.
    void enterRow(ScopeId scope, const Table& table, std::size_t row) {
        ScopeState& state = scopes_[scope];
        state.table = &table;
        state.row = row;
        state.stamp = ++store_.lastStamp;
    }
    void enterRecord(ScopeId scope, Value record) {
        scopes_[scope] = {.record = std::move(record), .stamp = ++store_.lastStamp};
    }
    /// Differs whenever any of a set of scopes, as in Uses, or any input has changed.
    std::uint64_t stampOf(std::uint32_t scopes) const;

    plans::Hoisted& hoisted(std::uint32_t slot) { return hoisted_[slot]; }
    Ref<Object>& keptResults(std::uint32_t slot) { return store_.keptResults[slot]; }

    /// Passes a value through, and lets an error that has no origin begin at `span`.
    Value located(Value value, Span span) const {
        if (value.isError()) [[unlikely]] {
            return locate(value, span);
        }
        return value;
    }

private:
    Value locate(const Value& error, Span span) const;

    Context& context_;
    CellId cell_;
    std::span<const Value> inputs_;
    std::vector<Value> assignedInputs_;
    std::uint64_t assignmentStamp_ = 0;
    std::vector<ScopeState> scopes_;
    std::vector<plans::Hoisted> hoisted_;
    ResultStore& store_;
};

} // namespace cascade::powerfx

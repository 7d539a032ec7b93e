#include "plans/row_steps.h"

#include "tables/chunk_joiner.h"
#include "tables/selection.h"

namespace cascade::plans {
namespace {

using Work = FunctionRef<Chunk(const Table&)>;

Ref<const Table> partOf(const Table& rows, std::size_t offset, std::size_t count) {
    return make<Table>(slice(rows, offset, count)->parts(), rows.firstRow() + offset);
}

/// The results of the rows before the first that raises an error, and then that error.
Chunk upToFailure(const Table& rows, Work transform) {
    Value failure;
    try {
        return transform(rows);
    } catch (const RaisedError& raised) {
        failure = raised.error();
    }
    Chunk none = transform(*rows.withoutRows());
    if (rows.rowCount() <= 1) {
        return {std::move(none.rows), std::move(failure)};
    }
    const std::size_t half = rows.rowCount() / 2;
    Chunk first = upToFailure(*partOf(rows, 0, half), transform);
    if (first.failure.isError()) {
        return first;
    }
    ChunkJoiner joiner(*none.rows);
    joiner.add(std::move(first));
    joiner.add(upToFailure(*partOf(rows, half, rows.rowCount() - half), transform));
    return joiner.finish();
}

Chunk transformed(const Chunk& input, Work transform) {
    Chunk output = upToFailure(*input.rows, transform);
    output.rowsBehind = input.rowsBehind;
    if (output.failure.isNull()) {
        output.failure = input.failure;
    }
    return output;
}

class EachRowPlan final : public Plan {
public:
    EachRowPlan(Step step, std::vector<Ref<const Table>> inputs, Transform transform)
        : Plan(std::move(step), std::move(inputs)), transform_(std::move(transform)) {}

private:
    class Reader final : public ChunkReader {
    public:
        explicit Reader(const EachRowPlan& plan) : plan_(plan), input_(plan.input()) {}

        std::optional<Chunk> next() override {
            const std::optional<Chunk> chunk = input_.next();
            return chunk ? std::optional(transformed(*chunk, plan_.transform_)) : std::nullopt;
        }

    private:
        const EachRowPlan& plan_;
        RowReader input_;
    };

    std::unique_ptr<ChunkReader> open() const override { return std::make_unique<Reader>(*this); }

    std::optional<Chunk> readAtOnce() const override {
        return endsSoon() ? std::optional(transformed(wholeOf(input()), transform_)) : std::nullopt;
    }

    Transform transform_;
};

/// Which of the input's columns each of the result's is.
step::Choose choiceOf(const Table& input, const Table& result) {
    step::Choose choice;
    const std::vector<Ref<const Column>>& columns = input.parts().columns;
    for (const Ref<const Column>& column : result.parts().columns) {
        choice.columns.push_back(
            static_cast<std::size_t>(std::ranges::find(columns, column) - columns.begin()));
    }
    return choice;
}

} // namespace

Ref<const Table> eachRow(const Table& input, Step step, Transform transform) {
    const Ref<const Table> none = input.withoutRows();
    const Ref<const Table> schema = transform(*none).rows;
    if (auto* choice = std::get_if<step::Choose>(&step)) {
        *choice = choiceOf(*none, *schema);
    }
    return eachRow(*schema, std::move(step), {share(input)}, std::move(transform));
}

Ref<const Table> eachRow(const Table& schema, Step step, std::vector<Ref<const Table>> inputs,
                         Transform transform) {
    return make<Table>(schema,
                       make<EachRowPlan>(std::move(step), std::move(inputs), std::move(transform)));
}

Ref<const Table> eachRowNow(const Table& input, FunctionRef<Chunk(const Table&)> transform) {
    return tableOf(upToFailure(input, transform));
}

} // namespace cascade::plans

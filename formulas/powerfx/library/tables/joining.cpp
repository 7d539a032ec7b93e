#include "powerfx/binding/advice.h"
#include "powerfx/binding/call_binder.h"
#include "powerfx/binding/library_calls.h"
#include "powerfx/library/language_families.h"
#include "powerfx/syntax/quoting.h"
#include "powerfx/values/table_building.h"
#include "tables/selection.h"

namespace cascade::powerfx {
namespace {

constexpr auto joinTypeMembers = std::to_array<EnumerationMember>({
    {.name = "Inner", .text = u"inner"},
    {.name = "Left", .text = u"left"},
    {.name = "Right", .text = u"right"},
    {.name = "Full", .text = u"full"},
});

constexpr Enumeration joinTypes{.name = "JoinType",
                                .description = "Whose unmatched rows a join keeps.",
                                .members = joinTypeMembers};

/// Stands for the missing side of a row that has no partner.

/// The rows of a join, as positions in its two tables.
struct Pairs {
    std::vector<RowIndex> left;
    std::vector<RowIndex> right;
    std::vector<RowMatch> errors; ///< By position in the result.

    void add(RowIndex leftRow, RowIndex rightRow) {
        limits::checkItemCount(static_cast<double>(left.size() + 1));
        left.push_back(leftRow);
        right.push_back(rightRow);
    }
};

struct Join {
    NodeRef left;
    NodeRef right;
    ScopeId leftScope = 0;
    std::optional<RowCondition> condition; ///< Over the right rows, with a left row in scope.
    bool keepsLeft = false;
    bool keepsRight = false;
    std::vector<std::size_t> rightColumns;
    Type type;

    Value operator()(Frame& frame) const {
        const std::array tables{left->evaluate(frame), right->evaluate(frame)};
        if (!tables[0].is(Kind::Table) || !tables[1].is(Kind::Table)) {
            return combinedErrors(tables);
        }
        const auto& leftRows = tables[0].as<Table>();
        const auto& rightRows = tables[1].as<Table>();
        return tableOf(leftRows, rightRows, pair(leftRows, rightRows, frame));
    }

    Pairs pair(const Table& leftRows, const Table& rightRows, Frame& frame) const {
        Pairs pairs;
        std::vector<bool> isMatched(rightRows.rowCount());
        for (RowIndex row = 0; row < leftRows.rowCount(); ++row) {
            const RowScope announced(frame.context(), row);
            frame.enterRow(leftScope, leftRows, row);
            const RowMatches matches = condition->matchesIn(rightRows, frame);
            auto error = matches.errors.begin();
            for (const RowIndex partner : matches.rows) {
                if (error != matches.errors.end() && error->row == partner) {
                    pairs.errors.push_back(
                        {static_cast<RowIndex>(pairs.left.size()), (error++)->value});
                }
                isMatched[partner] = true;
                pairs.add(row, partner);
            }
            if (keepsLeft && matches.rows.empty()) {
                pairs.add(row, noRow);
            }
        }
        for (RowIndex row = 0; keepsRight && row < rightRows.rowCount(); ++row) {
            if (!isMatched[row]) {
                pairs.add(noRow, row);
            }
        }
        return pairs;
    }

    Value tableOf(const Table& leftRows, const Table& rightRows, const Pairs& pairs) const {
        TableParts parts{.names = type.names(), .rowCount = pairs.left.size()};
        for (const Ref<const Column>& column : leftRows.parts().columns) {
            parts.columns.push_back(take(*column, pairs.left));
        }
        for (const std::size_t column : rightColumns) {
            parts.columns.push_back(take(rightRows.column(column), pairs.right));
        }
        return withErrorRows(*makeTable(std::move(parts)), pairs.errors);
    }
};

void bindJoinType(CallBinder& call, Join& join) {
    const NodeRef node = call.argument(3, Type::of(joinTypes));
    const std::optional<Value> kind = constantValue(*node, call.binder().layout());
    if (!kind || kind->isNull()) {
        call.refuse(3, "The type of a join must be written out, such as JoinType.Inner.");
        return;
    }
    join.keepsLeft = kind->asText() == u"left" || kind->asText() == u"full";
    join.keepsRight = kind->asText() == u"right" || kind->asText() == u"full";
}

/// All the left columns, renamed where they are listed, and the right columns that are listed.
void bindJoinColumns(CallBinder& call, const Source& left, const Source& right, Join& join) {
    const SyntaxTree& tree = call.binder().tree();
    std::vector<FieldType> fields = left.type().fields();
    std::vector<std::size_t> renamed;
    for (std::size_t index = 4; index < call.size(); ++index) {
        const SyntaxNode& syntax = call.syntax(index);
        const SyntaxNode& member = syntax.kind == SyntaxKind::As ? tree.child(syntax) : syntax;
        const bool isColumn =
            member.kind == SyntaxKind::Member && tree.child(member).kind == SyntaxKind::Name;
        const std::u16string_view row = isColumn ? tree.child(member).text : u"";
        const bool isLeft = left.rowName == row;
        const Type& table = (isLeft ? left : right).type();
        call.binder().offerMembers(member.mark, table);
        const std::optional<std::size_t> column = table.findField(member.text);
        if (syntax.kind != SyntaxKind::As || (!isLeft && right.rowName != row)) {
            call.refuse(index,
                        message("Join needs a column and its new name here: {}.Column As Name.",
                                quotedIfNeeded(right.rowName)));
        } else if (!column) {
            call.refuseAt(member.mark, missingFieldMessage(table, member.text));
        } else if (!isLeft) {
            join.rightColumns.push_back(*column);
            fields.push_back({Text(syntax.text), table.fieldType(*column)});
        } else if (std::ranges::count(renamed, *column) > 0) {
            call.refuse(index, "This column is renamed twice.");
        } else {
            renamed.push_back(*column);
            fields[*column].name = Text(syntax.text);
        }
    }
    if (join.rightColumns.empty()) {
        call.refuseAt(call.span(), "Join needs at least one column of the right table.");
    }
    for (const FieldType& field : fields) {
        if (std::ranges::count(fields, field.name, &FieldType::name) > 1) {
            call.refuseAt(call.span(),
                          message("The result would have two columns named '{}'.", field.name));
            return;
        }
    }
    join.type = Type::table(std::move(fields));
}

void bindJoin(CallBinder& call) {
    Source left = call.source(0);
    Source right = call.source(1);
    left.rowName = left.rowName.empty() ? Text(u"LeftRecord") : left.rowName;
    right.rowName = right.rowName.empty() ? Text(u"RightRecord") : right.rowName;
    if (left.rowName == right.rowName) {
        call.refuse(1, "The rows of the two tables need different names.");
    }
    Join join{.left = left.node, .right = right.node};
    {
        const Binder::OpenScope scope = call.open(left);
        join.leftScope = scope.id();
        join.condition = call.condition(right, 2, 3);
    }
    bindJoinType(call, join);
    bindJoinColumns(call, left, right, join);
    const Type type = join.type;
    call.give(type, std::move(join));
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Join",
     .parameters = {takes::table("left"), takes::table("right"), takes::boolean("condition"),
                    takes::member("type", joinTypes), takes::column("column As name").repeated()},
     .description = "The left table's rows, beside columns of the right rows that match them.",
     .example = "Join([{id: 1}], [{key: 1, n: 5}], LeftRecord.id = RightRecord.key, "
                "JoinType.Inner, RightRecord.n As count)",
     .exampleResult = "Table({count:5,id:1})",
     .bind = bindJoin},
});

constexpr std::array enumerations{&joinTypes};

} // namespace

Family joinFamily() {
    return {"Tables", functions, enumerations};
}

} // namespace cascade::powerfx

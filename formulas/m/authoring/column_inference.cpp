#include "m/authoring/column_inference.h"

#include "core/runtime/stack.h"
#include "tables/table.h"

#include <algorithm>

namespace cascade::m {
namespace {

using Columns = std::vector<Text>;

/// Steps may refer to one another in circles, or to the same step many times over.
constexpr int mostVisits = 2'000;

bool isText(const Syntax& syntax) {
    return syntax.kind == SyntaxKind::Literal && syntax.literal.is(Kind::Text);
}

/// The names in `"a"`, `{"a", "b"}`, `{{"a", ...}, {"b", ...}}` or a table type.
Columns namesIn(const Syntax& syntax) {
    if (isText(syntax)) {
        return {syntax.literal.shareText()};
    }
    const Syntax* inner = &syntax;
    while (inner->kind == SyntaxKind::TypeExpression || inner->kind == SyntaxKind::TableType) {
        inner = &inner->last();
    }
    Columns names;
    for (const Syntax* item : inner->children) {
        const Syntax& first =
            item->kind == SyntaxKind::List && !item->children.empty() ? (*item)[0] : *item;
        if (inner->kind == SyntaxKind::RecordType) {
            names.push_back(item->name);
        } else if (inner->kind == SyntaxKind::List && isText(first)) {
            names.push_back(first.literal.shareText());
        }
    }
    return names;
}

Columns joined(Columns columns, const Columns& more) {
    for (const Text& name : more) {
        if (std::ranges::count(columns, name) == 0) {
            columns.push_back(name);
        }
    }
    return columns;
}

Columns without(Columns columns, const Columns& removed) {
    std::erase_if(columns, [&](const Text& name) { return std::ranges::count(removed, name) > 0; });
    return columns;
}

void rename(Columns& columns, const Syntax& pair) {
    if (const Columns names = namesIn(pair); names.size() == 2 && isText(pair[0])) {
        std::ranges::replace(columns, names[0], names[1]);
    }
}

Columns columnsOfValue(const Value& value) {
    if (value.is(Kind::Table)) {
        return value.as<Table>().names().all();
    }
    return value.is(Kind::Record) ? value.as<Record>().names().all() : Columns();
}

class Inference {
public:
    explicit Inference(ValuePreview& values) : values_(values) {}

    Columns columnsOf(const SyntaxPath& path) {
        return ++visits_ > mostVisits ? Columns() : withStack([&] { return infer(path); });
    }

private:
    Columns ofChild(SyntaxPath path, std::size_t index) {
        if (index >= path.back()->children.size()) {
            return {};
        }
        path.push_back(path.back()->children[index]);
        return columnsOf(path);
    }

    Columns infer(const SyntaxPath& path) {
        const Syntax& syntax = *path.back();
        switch (syntax.kind) {
        case SyntaxKind::Name:
            return ofName(path);
        case SyntaxKind::SectionAccess:
            return ofCell(std::u16string(syntax[0].name) + u'!' + std::u16string(syntax.name));
        case SyntaxKind::Record:
        case SyntaxKind::Projection: {
            Columns names;
            for (const Syntax* child :
                 std::span(syntax.children).subspan(syntax.kind == SyntaxKind::Record ? 0 : 1)) {
                names.push_back(child->name);
            }
            return names;
        }
        case SyntaxKind::Call:
            return ofCall(path);
        case SyntaxKind::Binary:
        case SyntaxKind::Coalesce:
            return joined(ofChild(path, 0),
                          syntax.binary == BinaryOperator::Meta ? Columns() : ofChild(path, 1));
        case SyntaxKind::If:
            return joined(ofChild(path, 1), ofChild(path, 2));
        case SyntaxKind::Let:
            return ofChild(path, syntax.children.size() - 1);
        case SyntaxKind::Try:
            return {u"HasError", u"Value", u"Error"};
        case SyntaxKind::Binding:
        case SyntaxKind::Parenthesized:
        case SyntaxKind::List:
        case SyntaxKind::Item:
        case SyntaxKind::As:
        case SyntaxKind::TryOtherwise:
            return ofChild(path, 0);
        default:
            return {};
        }
    }

    Columns ofCell(std::u16string_view name) {
        return columnsOfValue(values_.valueOf(name).value_or(Value()));
    }

    Columns ofName(SyntaxPath path) {
        const Text name = path.back()->name;
        while (path.size() > 1) {
            const Syntax* inner = path.back();
            path.pop_back();
            const Syntax& scope = *path.back();
            if (scope.kind != SyntaxKind::Let && scope.kind != SyntaxKind::Record &&
                scope.kind != SyntaxKind::Function) {
                continue;
            }
            for (std::size_t index = 0; index < scope.declared().size(); ++index) {
                if (scope[index].name == name && &scope[index] != inner) {
                    return scope.kind == SyntaxKind::Function ? ofParameter(path)
                                                              : ofChild(path, index);
                }
            }
        }
        return ofCell(name);
    }

    /// A function that is passed to a call, perhaps inside lists, gets rows of its first argument.
    Columns ofParameter(SyntaxPath path) {
        do {
            path.pop_back();
        } while (!path.empty() && (path.back()->kind == SyntaxKind::List ||
                                   path.back()->kind == SyntaxKind::Parenthesized));
        if (!path.empty() && path.back()->kind == SyntaxKind::TryCatch) {
            return {u"Reason", u"Message", u"Detail"};
        }
        return !path.empty() && path.back()->kind == SyntaxKind::Call ? ofChild(path, 1)
                                                                      : Columns();
    }

    Columns ofCall(const SyntaxPath& path) {
        const Syntax& call = *path.back();
        const std::u16string_view function = call[0].name;
        const auto named = [&](std::size_t index) {
            return index < call.children.size() ? namesIn(call[index]) : Columns();
        };
        const auto isAnyOf = [&](std::initializer_list<std::u16string_view> names) {
            return std::ranges::count(names, function) > 0;
        };
        if (function == u"#table") {
            return named(1);
        }
        if (isAnyOf({u"Table.FromRows", u"Table.FromColumns", u"Table.SelectColumns",
                     u"Record.SelectFields", u"Record.FromList"})) {
            return named(2);
        }
        if (function == u"Table.Group") {
            return joined(named(2), named(3));
        }
        if (function == u"Table.PromoteHeaders") {
            return {};
        }
        Columns columns = ofChild(path, 1);
        if (isAnyOf({u"Table.RemoveColumns", u"Record.RemoveFields"})) {
            return without(columns, named(2));
        }
        if (isAnyOf({u"Table.AddColumn", u"Table.AddIndexColumn", u"Table.AddRankColumn",
                     u"Record.AddField"})) {
            return joined(columns, named(2));
        }
        if (isAnyOf({u"Table.TransformColumnTypes", u"Table.TransformColumns"})) {
            return joined(columns, named(2));
        }
        if (isAnyOf({u"Table.ExpandTableColumn", u"Table.ExpandRecordColumn"})) {
            return joined(without(columns, named(2)), named(4).empty() ? named(3) : named(4));
        }
        if (isAnyOf({u"Table.RenameColumns", u"Record.RenameFields"}) && call.children.size() > 2) {
            rename(columns, call[2]);
            std::ranges::for_each(call[2].children, [&](auto pair) { rename(columns, *pair); });
        }
        return function == u"Table.DuplicateColumn" ? joined(columns, named(3))
               : function == u"Table.NestedJoin"    ? joined(columns, named(5))
               : function == u"Table.Join"          ? joined(columns, ofChild(path, 3))
                                                    : columns;
    }

    ValuePreview& values_;
    int visits_ = 0;
};

} // namespace

std::vector<Text> likelyColumns(const SyntaxPath& path, ValuePreview& values) {
    return Inference(values).columnsOf(path);
}

} // namespace cascade::m

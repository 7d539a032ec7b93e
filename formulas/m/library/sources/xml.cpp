#include "core/runtime/stack.h"
#include "m/library/options.h"
#include "m/library/sources/table_builder.h"
#include "m/library/sources/xml_tree.h"

#include <algorithm>
#include <unordered_map>

namespace cascade::m {
namespace {

Value attributeTable(const std::vector<XmlAttribute>& attributes) {
    TableBuilder table(
        {{u"Name", TypeKind::Text}, {u"Namespace", TypeKind::Text}, {u"Value", TypeKind::Text}});
    for (const XmlAttribute& attribute : attributes) {
        table.addRow({attribute.name.local, attribute.name.space, attribute.value});
    }
    return table.finish();
}

/// The table of Xml.Document. Most elements have no attributes, and share one table of none.
Value nodeTable(const Context& context, std::span<const XmlNode> nodes, const Value& noAttributes) {
    context.checkCancelled();
    TableBuilder table({{u"Name", TypeKind::Text},
                        {u"Namespace", TypeKind::Text},
                        {u"Value", TypeKind::Any},
                        {u"Attributes", TypeKind::Table}});
    for (const XmlNode& node : nodes) {
        const auto inner = [&] { return nodeTable(context, node.children, noAttributes); };
        table.addRow({node.name.local, node.name.space,
                      node.children.empty() ? Value(node.text) : withStack(inner),
                      node.attributes.empty() ? noAttributes : attributeTable(node.attributes)});
    }
    return table.finish();
}

/// Values under names, in the order in which the names first came.
template <typename Item>
class Groups {
public:
    Item& operator[](const Text& name) {
        const auto [entry, isNew] = positions_.try_emplace(name, groups_.size());
        if (isNew) {
            groups_.emplace_back(name, Item());
        }
        return groups_[entry->second].second;
    }

    auto begin() { return groups_.begin(); }
    auto end() { return groups_.end(); }
    std::size_t size() const { return groups_.size(); }

private:
    std::unordered_map<Text, std::size_t> positions_;
    std::vector<std::pair<Text, Item>> groups_;
};

using Elements = std::vector<const XmlNode*>;

bool hasAttributes(const XmlNode& element) {
    return !std::ranges::all_of(element.attributes, &XmlAttribute::declaresNamespace);
}

/// Whether these elements of one name are no more than a text.
bool isPlain(const Elements& elements) {
    return elements.size() == 1 && elements[0]->children.empty() && !hasAttributes(*elements[0]);
}

/// What an element holds in one namespace.
struct Members {
    Groups<Elements> elements;
    std::vector<const XmlAttribute*> attributes;
};

/// What an element holds, as Xml.Tables arranges it.
struct Content {
    Members own;
    Groups<Members> foreign; ///< By the name of the namespace's column.
    std::u16string text;

    explicit Content(const XmlNode& element) : text(element.text) {
        const auto membersIn = [&](const Text& space) -> Members& {
            return space == element.name.space ? own
                                               : foreign[space.empty() ? u"Namespace:" : space];
        };
        for (const XmlNode& child : element.children) {
            if (child.isText()) {
                text += child.text;
            } else {
                membersIn(child.name.space).elements[child.name.local].push_back(&child);
            }
        }
        for (const XmlAttribute& attribute : element.attributes) {
            if (!attribute.declaresNamespace()) {
                const Text& space = attribute.name.space;
                (space.empty() ? own : membersIn(space)).attributes.push_back(&attribute);
            }
        }
    }
};

/// Makes the tables of Xml.Tables, in which elements of one name are rows.
class Tabulator {
public:
    explicit Tabulator(const Context& context) : context_(context) {}

    /// An element that only wraps other tables gives a list of them by name, to choose from.
    Value outerTable(const Elements& elements) {
        Content content(*elements.front());
        const auto isField = [](const auto& group) { return isPlain(group.second); };
        if (elements.size() > 1 || hasAttributes(*elements.front()) || !content.text.empty() ||
            content.foreign.size() > 0 || std::ranges::any_of(content.own.elements, isField)) {
            return rowsOf(elements);
        }
        TableBuilder table({{u"Name", TypeKind::Text}, {u"Table", TypeKind::Table}});
        for (const auto& group : content.own.elements) {
            table.addRow({group.first, withStack([&] { return outerTable(group.second); })});
        }
        return table.finish({u"Name"});
    }

private:
    /// The columns of a table in the making. Those of attributes come after all the others.
    struct Columns {
        Groups<std::vector<Value>> ofElements;
        Groups<std::vector<Value>> ofAttributes;
        std::size_t rowCount = 0;
    };

    static void place(std::vector<Value>& column, std::size_t row, Value value) {
        column.resize(row);
        column.push_back(std::move(value));
    }

    static Value tableOf(Columns& columns) {
        std::vector<Text> names;
        TableParts parts{.rowCount = columns.rowCount};
        for (auto* groups : {&columns.ofElements, &columns.ofAttributes}) {
            for (auto& [name, cells] : *groups) {
                cells.resize(parts.rowCount);
                names.push_back(name);
                parts.columns.push_back(makeColumn(std::move(cells)));
            }
        }
        parts.names = distinctNames(std::move(names), "column");
        return makeTable(std::move(parts));
    }

    void placeMembers(Members& members, Columns& columns) {
        for (const auto& [name, elements] : members.elements) {
            const Text& text = elements.front()->text;
            const Value plain = text.empty() ? Value() : Value(text);
            place(columns.ofElements[name], columns.rowCount,
                  isPlain(elements) ? plain : rowsOf(elements));
        }
        for (const XmlAttribute* attribute : members.attributes) {
            const Text name = u"Attribute:" + std::u16string(attribute->name.local);
            place(columns.ofAttributes[name], columns.rowCount, attribute->value);
        }
    }

    void addRow(const XmlNode& element, Columns& columns) {
        context_.checkCancelled();
        Content content(element);
        if (!content.text.empty()) {
            place(columns.ofElements[u"Element:Text"], columns.rowCount, content.text);
        }
        placeMembers(content.own, columns);
        for (auto& [name, members] : content.foreign) {
            Columns inner;
            placeMembers(members, inner);
            inner.rowCount = 1;
            place(columns.ofElements[name], columns.rowCount, tableOf(inner));
        }
        ++columns.rowCount;
        limits::checkItemCount(
            static_cast<double>(columns.rowCount) *
            static_cast<double>(columns.ofElements.size() + columns.ofAttributes.size()));
    }

    Value rowsOf(const Elements& elements) {
        Columns columns;
        withStack([&] {
            for (const XmlNode* element : elements) {
                addRow(*element, columns);
            }
        });
        return tableOf(columns);
    }

    const Context& context_;
};

constexpr Declaration declarations[] = {
    {"Xml.Document(contents as any, optional encoding as nullable number) as table",
     "Reads XML as a tree of tables, with a row for each element.",
     R"(Xml.Document("<box><width>4</width></box>"){0}[Value]{0}[[Name], [Value]])",
     R"([Name = "width", Value = "4"])",
     [](const Call& call) {
         const XmlNode root = readXml(call.context(), call[0], call[1]);
         return nodeTable(call.context(), {&root, 1}, attributeTable({}));
     }},
    {"Xml.Tables(contents as any, optional options as nullable record, optional encoding as "
     "nullable number) as table",
     "Reads XML as tables in which repeated elements are rows, and what they hold is columns.",
     R"(Xml.Tables("<all><box id='1'><w>4</w></box><box id='2'/></all>"){0}[Table])",
     R"(#table({"w", "Attribute:id"}, {{"4", "1"}, {null, "2"}}))",
     [](const Call& call) {
         [[maybe_unused]] const Options none(call, 1, {});
         const XmlNode root = readXml(call.context(), call[0], call[2]);
         return Tabulator(call.context()).outerTable({&root});
     }},
};

} // namespace

Family xmlFamily() {
    return {"Xml", declarations};
}

} // namespace cascade::m

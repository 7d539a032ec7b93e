#include "foreign/tmdl/model_builder.h"

#include "core/text/message.h"
#include "culture/casing.h"
#include "foreign/tabular/data_source.h"

#include <algorithm>

namespace cascade::foreign::tmdl {
namespace {

/// Its details and options are either JSON or properties of their own.
tabular::DataSource dataSourceOf(const Node& node, const Node& details) {
    tabular::DataSource source{.name = node.name,
                               .description = node.description,
                               .protocol = details.property(u"protocol"),
                               .nativeQuery = details.property(u"query"),
                               .contextExpression = node.property(u"contextExpression")};
    if (!details.value.empty()) {
        source.readConnectionDetails(JsonNode::read(details.value.utf8()));
    } else if (const Node* address = details.child(u"address")) {
        for (const Node& part : address->children) {
            source.address[part.keyword] = part.value;
        }
    }
    if (const Node* options = node.child(u"options"); options && !options->value.empty()) {
        source.readOptions(JsonNode::read(options->value.utf8()));
    } else if (options) {
        for (const Node& option : options->children) {
            if (option.value.empty() || option.value == u"true" || option.value == u"false") {
                source.switches[option.keyword] = option.value != u"false";
            }
        }
    }
    return source;
}

/// Whether it is a part of a table or a line of M that has lost its indentation. Other words pass,
/// since the language keeps gaining objects and properties.
bool isMisplaced(const Node& node) {
    return node.is(u"partition") || node.is(u"source") || node.is(u"let") || node.is(u"in");
}

} // namespace

bool isContainer(const Node& node) {
    return node.is(u"model") || node.is(u"database") || node.is(u"createOrReplace");
}

Query ModelBuilder::Reading::queryOf(const Node& owner, const Node& source) const {
    const auto stray = std::ranges::find_if_not(source.children, isPropertyOrAnnotation);
    if (stray != source.children.end()) {
        warnings.push_back(
            {stray->position, message("This line is left out of '{}'. A query of several lines "
                                      "begins below the '=', and all are indented alike.",
                                      owner.name)});
    }
    return {.name = owner.name,
            .source = source.value,
            .description = owner.description,
            .group = owner.property(u"queryGroup"),
            .file = file,
            .place = source.place};
}

void ModelBuilder::add(std::string_view utf8, const std::filesystem::path& file,
                       std::vector<FileWarning>& warnings) {
    addObjects(parse(toUtf16(utf8), warnings), {file, warnings});
}

void ModelBuilder::addObjects(const Node& container, const Reading& reading) {
    if (container.is(u"model")) {
        if (const Node* culture = container.child(u"sourceQueryCulture")) {
            model_.culture = culture->value.utf8();
        } else if (model_.culture.empty()) {
            model_.culture = container.property(u"culture").utf8();
        }
    }
    for (const Node& node : container.children) {
        if (isContainer(node)) {
            addObjects(node, reading);
        } else if (node.is(u"expression") && node.form != ValueForm::None) {
            model_.expressions.push_back(reading.queryOf(node, node));
        } else if (node.is(u"table") && !tabular::isAutomaticDateTable(node.name)) {
            addTable(node, reading);
        } else if (const Node* details = node.child(u"connectionDetails")) {
            Query& query = model_.expressions.emplace_back(toQuery(dataSourceOf(node, *details)));
            query.file = reading.file;
            query.place = {node.position};
        } else if (isMisplaced(node)) {
            reading.warnings.push_back({node.position,
                                        "This line is left out. If it belongs to the query or the "
                                        "table above, indent it as their other lines."});
        }
    }
}

void ModelBuilder::addTable(const Node& node, const Reading& reading) {
    const auto [entry, isNew] = tableIndexes_.emplace(node.name, model_.tables.size());
    tabular::Table& table = isNew ? model_.tables.emplace_back() : model_.tables[entry->second];
    table.name = node.name;
    if (!node.description.empty()) {
        table.description = node.description;
    }
    for (const Node& part : node.children) {
        if (part.is(u"partition")) {
            addPartition(table, part, reading);
        } else if (const Node* source = part.child(u"sourceExpression")) {
            policies_[table.name] = reading.queryOf(node, *source);
        } else {
            countDax(part);
        }
    }
}

void ModelBuilder::addPartition(tabular::Table& table, const Node& node, const Reading& reading) {
    if (!equalsIgnoringCase(node.value, u"m")) {
        if (const std::optional<Omission> omission = tabular::omissionOfPartition(node.value)) {
            ++model_.leftOut[*omission];
        }
    } else if (const Node* source = node.child(u"source")) {
        // Early versions of the language have the text one level further down.
        const Node* expression = source->child(u"expression");
        table.partitions.push_back(reading.queryOf(node, expression ? *expression : *source));
    } else {
        reading.warnings.push_back(
            {node.position, message("The partition '{}' has no source.", node.name)});
    }
}

void ModelBuilder::countDax(const Node& part) {
    if (part.is(u"measure")) {
        ++model_.leftOut[Omission::Measure];
    } else if (part.is(u"column") && part.form != ValueForm::None) {
        ++model_.leftOut[Omission::CalculatedColumn];
    } else if (part.is(u"calculationItem")) {
        ++model_.leftOut[Omission::CalculationItem];
    } else if (part.is(u"calculationGroup")) {
        for (const Node& item : part.children) {
            countDax(item);
        }
    }
}

tabular::Model ModelBuilder::finish() && {
    for (auto& [name, policy] : policies_) {
        if (tabular::Table& table = model_.tables[tableIndexes_[name]]; table.partitions.empty()) {
            table.partitions.push_back(std::move(policy));
        }
    }
    return std::move(model_);
}

} // namespace cascade::foreign::tmdl

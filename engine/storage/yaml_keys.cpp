#include "storage/yaml_keys.h"

#include "core/text/message.h"
#include "core/text/spelling.h"
#include "storage/yaml_writer.h"

#include <algorithm>

namespace cascade::yaml {

const std::vector<Node>& childrenOf(const Node& node, Shape shape, std::string_view what) {
    if (node.shape != shape && !node.isNull()) {
        const char* wanted = shape == Shape::Mapping ? "lines of 'name: value'" : "a list";
        throw FileError(message("Expected {} for {}.", wanted, what), node.position);
    }
    return node.children;
}

const Node* Keys::find(std::string_view name) {
    asked_.push_back(name);
    const Node* found = nullptr;
    forEachEntry(mapping_, what_, [&](const Node& key, const Node& value) {
        found = key.text == name ? &value : found;
    });
    return found;
}

const Node& Keys::require(std::string_view name) {
    if (const Node* found = find(name)) {
        return *found;
    }
    throw FileError(message("The key '{}' is missing from {}.", name, what_), mapping_.position);
}

void Keys::readIfUnderstood(std::string_view name, std::vector<FileWarning>& warnings,
                            FunctionRef<void(const Node&)> read) {
    try {
        if (const Node* node = find(name)) {
            read(*node);
        }
    } catch (const FileError& fault) {
        warnings.push_back({fault.position(), fault.what()});
        std::erase(asked_, name);
    }
}

void Keys::keepRest(std::string_view parent, Marginalia& marginalia,
                    std::vector<FileWarning>& warnings) const {
    forEachEntry(mapping_, what_, [&](const Node& key, const Node& value) {
        if (std::ranges::find(asked_, key.text) != asked_.end()) {
            return;
        }
        SpellingSuggester suggester(toUtf16(key.text));
        for (const std::string_view known : asked_) {
            suggester.consider(toUtf16(known));
        }
        marginalia.unknownKeys.push_back({std::string(parent), key.text, inFlow(value)});
        warnings.push_back({key.position, message("The key '{}' has no effect. It is kept.{}",
                                                  key.text, suggester.hint())});
    });
}

} // namespace cascade::yaml

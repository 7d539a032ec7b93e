#include "office/markup/xml_nodes.h"

#include "office/markup/xml_names.h"

namespace cascade::office {

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
    return parent.find_child([&](pugi::xml_node node) { return localName(node.name()) == name; });
}

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
    std::vector<pugi::xml_node> found;
    for (const pugi::xml_node node : parent) {
        if (localName(node.name()) == name) {
            found.push_back(node);
        }
    }
    return found;
}

pugi::xml_attribute attribute(pugi::xml_node element, std::string_view name) {
    return element.find_attribute(
        [&](pugi::xml_attribute candidate) { return localName(candidate.name()) == name; });
}

} // namespace cascade::office

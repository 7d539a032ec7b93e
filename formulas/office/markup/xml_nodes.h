#pragma once

#include <pugixml.hpp>

#include <string_view>
#include <vector>

namespace cascade::office {

/// Keeps a text of spaces alone, which a cell can hold.
constexpr unsigned parseOptions = pugi::parse_default | pugi::parse_ws_pcdata_single;

/// Writers choose their own prefixes, so elements and attributes are found by local name.
pugi::xml_node child(pugi::xml_node parent, std::string_view name);
std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name);
pugi::xml_attribute attribute(pugi::xml_node element, std::string_view name);

} // namespace cascade::office

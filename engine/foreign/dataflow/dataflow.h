#pragma once

#include "foreign/reading/extract.h"
#include "foreign/reading/json_node.h"

namespace cascade::foreign {

/// Takes the JSON that the Power BI service exports of a dataflow. Throws FileError, and NoQueries.
std::optional<Extract> readDataflow(const JsonNode& root);

/// Gives the queries their groups. `groups` lists objects with `id`, `name` and `parentId`, and
/// `metadata` has, in an array or an object, those with `queryName` and `queryGroupId`.
void assignGroups(std::vector<Query>& queries, const JsonNode& groups, const JsonNode& metadata);

} // namespace cascade::foreign

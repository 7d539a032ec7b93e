#pragma once

#include "foreign/reading/extract.h"
#include "foreign/reading/json_node.h"

namespace cascade::foreign::tabular {

/// A structured data source, whose name the model's M may use. Its credential is never read.
struct DataSource {
    Text name;
    Text description;
    Text protocol;
    std::map<Text, Text> address;
    Text nativeQuery;
    std::map<Text, bool> switches; ///< Those of its options that are true or false.
    Text contextExpression;        ///< M in which `...` stands for the connection.

    void readConnectionDetails(const JsonNode& details);
    void readOptions(const JsonNode& options);
};

/// A query that calls the protocol's connector, or raises an error if that is not known.
Query toQuery(const DataSource& source);

} // namespace cascade::foreign::tabular

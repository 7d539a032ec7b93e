#include "verification/junit.h"

#include "core/text/message.h"

#include <pugixml.hpp>

#include <algorithm>
#include <sstream>

namespace cascade {
namespace {

using Verdict = TestResult::Verdict;

/// With U+FFFD for what XML cannot hold, even as an escape.
std::string legal(std::string_view text) {
    std::u16string units = toUtf16(text);
    std::ranges::replace_if(
        units,
        [](char16_t unit) {
            return (unit < u' ' && unit != u'\n' && unit != u'\t') || unit >= 0xFFFE;
        },
        u'\uFFFD');
    return toUtf8(units);
}

void setCounts(pugi::xml_node node, std::span<const TestSuite> suites) {
    std::size_t tests = 0;
    std::size_t failures = 0;
    std::size_t errors = 0;
    for (const TestSuite& suite : suites) {
        tests += suite.cases.size();
        failures += suite.count(Verdict::Failed);
        errors += suite.count(Verdict::Error);
    }
    node.append_attribute("tests") = tests;
    node.append_attribute("failures") = failures;
    node.append_attribute("errors") = errors;
}

void addCase(pugi::xml_node suite, const std::string& file, const TestSuite::Case& test) {
    pugi::xml_node node = suite.append_child("testcase");
    node.append_attribute("name") = legal(test.name).c_str();
    node.append_attribute("classname") = file.c_str();
    node.append_attribute("file") = file.c_str();
    node.append_attribute("time") = message("{:.3f}", test.seconds).c_str();
    if (test.verdict != Verdict::Passed) {
        pugi::xml_node fault =
            node.append_child(test.verdict == Verdict::Failed ? "failure" : "error");
        fault.append_attribute("message") = legal(test.message).c_str();
        fault.text() = legal(test.message + '\n' + test.details).c_str();
    }
}

} // namespace

std::size_t TestSuite::count(Verdict verdict) const {
    return static_cast<std::size_t>(std::ranges::count(cases, verdict, &Case::verdict));
}

std::string toJUnit(std::span<const TestSuite> suites) {
    pugi::xml_document document;
    pugi::xml_node root = document.append_child("testsuites");
    setCounts(root, suites);
    for (const TestSuite& suite : suites) {
        const std::string file = legal(suite.file);
        pugi::xml_node node = root.append_child("testsuite");
        node.append_attribute("name") = file.c_str();
        setCounts(node, {&suite, 1});
        for (const TestSuite::Case& test : suite.cases) {
            addCase(node, file, test);
        }
    }
    std::ostringstream xml;
    document.save(xml, "  ");
    return xml.str();
}

} // namespace cascade

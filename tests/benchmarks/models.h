#pragma once

#include <cstdint>
#include <string>

/// The texts of workbooks of about so many small cells. The first cell is `input`.
namespace cascade::testing {

/// Each cell reads the one before it.
std::string chain(std::int64_t cells);
/// Wages, of which two cells in five follow `input`, with a subtotal for each team.
std::string payroll(std::int64_t cells);

} // namespace cascade::testing

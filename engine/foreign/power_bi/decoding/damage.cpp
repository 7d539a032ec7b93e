#include "foreign/power_bi/decoding/damage.h"

#include "core/text/message.h"
#include "storage/file_error.h"

namespace cascade::foreign::power_bi {

std::string damageMessage(std::string_view cause) {
    return message("The report's data model is damaged: {}. Get a new copy, or if Power BI Desktop "
                   "opens this one, export it from there as a template (pbit).",
                   cause);
}

void refuseDamaged(std::string_view cause) {
    throw FileError(damageMessage(cause));
}

} // namespace cascade::foreign::power_bi

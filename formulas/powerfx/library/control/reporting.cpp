#include "core/evaluation/effects.h"
#include "powerfx/library/language_families.h"
#include "powerfx/values/literal.h"

/// The functions that tell the host something.
namespace cascade::powerfx {
namespace {

constexpr auto notificationMembers = std::to_array<EnumerationMember>({
    {"Information", static_cast<double>(NoticeKind::Information)},
    {"Success", static_cast<double>(NoticeKind::Success)},
    {"Warning", static_cast<double>(NoticeKind::Warning)},
    {"Error", static_cast<double>(NoticeKind::Error)},
});

constexpr Enumeration notificationTypes{.name = "NotificationType",
                                        .description = "The tone of a notice.",
                                        .backing = TypeKind::Float,
                                        .members = notificationMembers};

constexpr auto severityMembers = std::to_array<EnumerationMember>(
    {{"Information", 3}, {"Warning", 1}, {"Error", 0}, {"Critical", -1}});

constexpr Enumeration traceSeverities{.name = "TraceSeverity",
                                      .description = "How much a traced message matters.",
                                      .backing = TypeKind::Float,
                                      .members = severityMembers};

Value notify(const Call& call) {
    Effects* effects = call.context().effects();
    if (!effects) {
        return errorOf(ErrorKind::NotSupported, "No action is running, so nobody would be told.");
    }
    effects->notify(static_cast<NoticeKind>(call.number(1)), toUtf8(call.text(0)));
    return true;
}

Value trace(const Call& call) {
    if (const auto& listener = call.context().environment().trace) {
        const bool hasDetails = call.has(2) && !call[2].isNull();
        listener(message("{}: {}{}", traceSeverities.memberWith(call[1])->name, call.text(0),
                         hasDetails ? u" " + literalOf(call[2], call.type(2)) : u""));
    }
    return true;
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Notify",
     .parameters = {takes::text("message"), takes::member("type", notificationTypes)
                                                .byDefault("NotificationType.Information")},
     .gives = Gives::Boolean,
     .traits = {.isAction = true},
     .description = "Shows a message to whoever ran the action.",
     .example = R"(Notify("Saved", NotificationType.Success))",
     .run = notify},
    {.name = "Trace",
     .parameters =
         {takes::text("message"),
          takes::member("severity", traceSeverities).byDefault("TraceSeverity.Information"),
          takes::record("details").optional()},
     .gives = Gives::Boolean,
     .traits = {.isVolatile = true},
     .description = "Writes a message to the host's log, and gives true.",
     .example = R"(Trace("Checked", TraceSeverity.Warning, {rows: 3}))",
     .exampleResult = "true",
     .run = trace},
});

constexpr std::array enumerations{&notificationTypes, &traceSeverities};

} // namespace

Family reportingFamily() {
    return {"Actions", functions, enumerations};
}

} // namespace cascade::powerfx

#include "app/musterctl/emergency_text.h"

#include "app/common/output.h"

namespace muster::app {
namespace {

QStringList bannerOf(const QString& group, const api::EmergencyView& emergency)
{
    QStringList lines{QString("EMERGENCY in %1 since %2, declared by %3: %4.")
                          .arg(group, isoTime(emergency.since), emergency.declaredBy, describeMode(emergency.mode))};
    if (emergency.mode == EmergencyMode::Clear) {
        lines << QString("  ANYBODY CAN LISTEN to %1 until the emergency ends. %2").arg(group, emergency.cause);
    } else if (emergency.mode == EmergencyMode::Refused) {
        lines << "  " + emergency.cause + " The site's policy refuses to go clear.";
    }
    return lines;
}

} // namespace

QString describeMode(EmergencyMode mode)
{
    switch (mode) {
    case EmergencyMode::Securing: return "encrypted, waiting for members to take the key";
    case EmergencyMode::Secure: return "encrypted";
    case EmergencyMode::Refused: return "encrypted, but SOME MEMBERS CANNOT HEAR";
    case EmergencyMode::Clear: return "IN CLEAR, NOT ENCRYPTED";
    }
    return {};
}

void printBanners(const QList<api::GroupSummary>& groups)
{
    QStringList lines;
    for (const api::GroupSummary& group : groups) {
        if (group.emergency) {
            lines += bannerOf(group.name, *group.emergency);
        }
        for (const api::AlertView& alert : group.alerts) {
            lines << QString("ALERT from %1 in %2 since %3.").arg(alert.user.name, group.name, isoTime(alert.since));
        }
    }
    if (!lines.isEmpty()) {
        printLines(lines << QString());
    }
}

} // namespace muster::app

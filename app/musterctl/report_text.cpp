#include "app/musterctl/report_text.h"

#include "app/common/output.h"
#include "app/common/text_table.h"
#include "app/musterctl/lost_radio.h"
#include "app/musterctl/status_text.h"

namespace muster::app {

void printReport(const api::Report& report)
{
    printLine(report.dryRun ? "Dry run, nothing is changed: " + report.summary : report.summary);
    if (!report.keys.isEmpty()) {
        TextTable keys({"GROUP", "KEY", "KIND", "STATE", "MEMBERS"});
        for (const api::KeyChange& key : report.keys) {
            keys.add({key.group.name, key.keyId.isEmpty() ? "(new)" : key.keyId, nameOf(key.kind), nameOf(key.state),
                      QString::number(key.memberCount)});
        }
        printLine();
        keys.print();
    }
    for (const QString& warning : report.warnings) {
        printMessage("Warning: " + warning);
    }
}

void printReport(const api::RegroupReport& report)
{
    printReport(static_cast<const api::Report&>(report));
    if (!report.withoutKey.isEmpty()) {
        printLines({{}, "Without the key for now:"});
        printMembers(report.withoutKey);
    }
}

void printReport(const api::LockOutReport& report)
{
    if (!report.exposure.keys.isEmpty()) {
        printLines(describeExposure(report.exposure));
        printLine();
    }
    // The exposure has named the keys that are revoked.
    api::Report rest = static_cast<const api::Report&>(report);
    rest.keys.removeIf([](const api::KeyChange& key) { return key.state == KeyState::Revoked; });
    printReport(rest);
}

} // namespace muster::app

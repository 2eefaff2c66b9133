#include "app/musterctl/radio_check.h"

#include "api/requests/group_requests.h"
#include "app/common/text_table.h"
#include "app/musterctl/status_text.h"
#include "model/name_order.h"

namespace muster::app {
namespace {

void printCheck(const api::GroupStatus& status)
{
    if (!status.check) {
        printLine(QString("The key of %1 has changed meanwhile. Check again.").arg(status.name));
        return;
    }
    QList<api::MemberStatus> members = status.members;
    std::ranges::sort(members, [](const api::MemberStatus& a, const api::MemberStatus& b) {
        return a.check != b.check ? a.check < b.check : comesBefore(a.name, b.name);
    });
    TextTable table({"MEMBER", "ID", "CHECK", "REASON"});
    for (const api::MemberStatus& member : std::as_const(members)) {
        const bool stateSaysWhy = member.check == CheckResult::Failed || member.lockedOut;
        table.add({member.name, member.id.text(), nameOf(member.check.value_or(CheckResult::Unchecked)),
                   stateSaysWhy ? member.reason : member.checkReason});
    }
    printLine(describeCheck(*status.check) + u'.');
    table.print();
}

} // namespace

ExitStatus checkRadios(const ChangeCommand& change, const QString& group)
{
    const auto untilAnswered = [&](const api::Report& /*report*/, const DeliveryWait& wait) {
        const ExitStatus status = wait.untilAnswered(change.site(), {group});
        return std::pair(status, change.site().call(api::GroupStatusRequest{group}));
    };
    return change.makeAndFollow(api::GroupCheck{group}, "status", untilAnswered, printCheck);
}

} // namespace muster::app

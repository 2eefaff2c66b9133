#pragma once

#include "api/requests/regroup_requests.h"
#include "ui/dialogs/change_dialog.h"

namespace muster::ui {

/// Lets a change to a regroup go on without the partners' groups that cannot be had, but only once the preview has
/// named them and the button says `verbWithout`.
template <typename Request>
Proposal<Request> offeringToLeaveOut(ChangeDialog* dialog, const QString& verb, const QString& verbWithout,
                                     Proposal<Request> proposal)
{
    const auto leavesOut = std::make_shared<bool>(false);
    proposal.request = [leavesOut, fromForm = proposal.request] {
        std::optional<Request> request = fromForm();
        if (request) {
            request->leaveOut = *leavesOut;
        }
        return request;
    };
    proposal.previewed = [=, show = proposal.previewed](const api::RegroupReport* preview) {
        show(preview);
        if (preview != nullptr && preview->leftOut.isEmpty() == *leavesOut) {
            *leavesOut = !*leavesOut;
            dialog->reword({.verb = *leavesOut ? verbWithout : verb});
            dialog->revise();
        }
    };
    return proposal;
}

} // namespace muster::ui

#pragma once

#include "ui/session/session.h"
#include "ui/widgets/notice.h"

namespace muster::ui {

class Dialog;
class Picker;

/// Says, in numbers and names, which members of a group or regroup a change will cut off from it.
class CutOffView : public Notice {
    Q_OBJECT

public:
    using Rule = std::function<bool(const api::MemberStatus&)>;

    /// Until a rule says which members are cut off, the view counts all of them.
    CutOffView(Session& session, const GroupId& group);

    /// Puts it under the preview of a dialog that has made its proposal.
    void addTo(Dialog& dialog);
    void setRule(const Rule& isCutOff);
    /// Cuts off whoever is ticked, and whoever is a member only through groups that are.
    void follow(const Picker& picker);

private:
    void showNames();

    const Session& m_session;
    Refresher m_refresher;
    api::GroupStatus m_status;
    Rule m_isCutOff;
};

} // namespace muster::ui

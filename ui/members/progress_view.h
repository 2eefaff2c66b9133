#pragma once

#include "ui/session/session.h"
#include "ui/tables/member_model.h"
#include "ui/tables/table.h"
#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

namespace muster::ui {

/// Follows new keys on their way to the members of some groups, and names those who have yet to confirm.
class ProgressView : public QWidget {
    Q_OBJECT

public:
    ProgressView(Session& session, const QList<GroupId>& groups);

private:
    void ask();
    void showProgress(const api::Progress& progress);

    api::DeliveryProgress m_request{.withStragglers = true};
    Refresher m_refresher;
    Label* m_headline;
    TallyBar* m_bar;
    Label* m_note;
    MemberModel* m_model;
    Table* m_table;
};

} // namespace muster::ui

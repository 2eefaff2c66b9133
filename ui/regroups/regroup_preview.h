#pragma once

#include "api/requests/regroup_requests.h"
#include "ui/session/session.h"
#include "ui/tables/member_model.h"
#include "ui/tables/table.h"
#include "ui/widgets/label.h"

namespace muster::ui {

/// Says, before a regroup is made or grows, who will not get its key and why.
class RegroupPreview : public QWidget {
    Q_OBJECT

public:
    explicit RegroupPreview(const Session& session);

    /// Null while there is no preview.
    void showPreview(const api::RegroupReport* report);

private:
    Label* m_headline;
    MemberModel* m_model;
    Table* m_table;
};

} // namespace muster::ui

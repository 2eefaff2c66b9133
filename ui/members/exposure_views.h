#pragma once

#include "api/requests/user_requests.h"
#include "ui/dialogs/dialog.h"
#include "ui/session/session.h"
#include "ui/tables/cell_model.h"
#include "ui/tables/table.h"
#include "ui/widgets/label.h"

namespace muster::ui {

/// Every key in use that one member was sent or could derive, and how many others depend on each.
class ExposureTable : public QWidget {
    Q_OBJECT

public:
    explicit ExposureTable(const Theme& theme);

    /// "3 keys in use, shared with 40 other members".
    static QString extentOf(const api::ExposureView& exposure);
    /// Null while it is not known.
    void showExposure(const api::ExposureView* exposure);

private:
    static QString kindOf(const api::ExposedKey& key);
    static QString sourceOf(const api::ExposedKey& key);

    Label* m_headline;
    CellModel* m_model;
    Table* m_table;
};

/// Shows what a member's radio would give away, and changes nothing.
class ExposureDialog : public Dialog {
    Q_OBJECT

public:
    ExposureDialog(Session& session, const api::UserSummary& user, QWidget* parent);

private:
    void ask();

    UserId m_user;
    ExposureTable* m_exposure;
    Refresher m_refresher;
};

} // namespace muster::ui

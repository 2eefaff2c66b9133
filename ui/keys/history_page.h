#pragma once

#include "api/requests/custody_requests.h"
#include "ui/session/actions.h"
#include "ui/session/page.h"
#include "ui/session/session.h"
#include "ui/tables/cell_model.h"

class QLineEdit;

namespace muster::ui {

class Label;
class Notice;

/// Who could hear a group or regroup at some moment of the past. It may have been ended or deleted since.
class HistoryPage : public Page {
    Q_OBJECT

public:
    HistoryPage(Session& session, const Actions& actions);

    /// By name or MC ID, at its last moment. With none, the page asks for one.
    void setGroup(const QString& group);
    void focusFilter() override;

private:
    QLayout* makeQuestion();
    QLayout* makeTables();
    void ask();
    void showPast(const api::PastGroup& group);
    void showNothing();

    Session& m_session;
    Refresher m_refresher;
    /// The MC ID of the group whose name the field shows, until that is edited.
    QString m_chosen;
    Label* m_title;
    Label* m_subtitle;
    QLineEdit* m_group;
    QLineEdit* m_time;
    QLineEdit* m_filter;
    Notice* m_notice;
    Label* m_headline;
    QWidget* m_body;
    RecordModel<api::PastMember>* m_members;
    CellModel* m_keys;
};

} // namespace muster::ui

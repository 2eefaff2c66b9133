#pragma once

#include "api/requests/custody_requests.h"
#include "ui/session/actions.h"
#include "ui/session/page.h"
#include "ui/session/session.h"
#include "ui/tables/cell_model.h"

class QLineEdit;

namespace muster::ui {

class AuditModel;
class Button;
class ExposureTable;
class Label;
class Notice;
class Table;
class ViewChips;

/// All about one member: its keys and radios, its exposure and its history.
class UserPage : public Page {
    Q_OBJECT

public:
    UserPage(Session& session, const Actions& actions);

    void setUser(const UserId& id);
    Subject subject() const override;
    void focusFilter() override;

protected:
    void showEvent(QShowEvent* event) override;

private:
    QLayout* makeHeader(const Actions& actions);
    QLayout* makePresent();
    QLayout* makePast(const Actions& actions);
    Table* makeTable(KeyedModel* model, const QString& name, const QString& accessibleName, const QList<int>& shares,
                     const QString& emptyText) const;
    void openKeysFrom(Table* table, int column);
    bool isWanted() const { return isVisible() && !m_id.isNull(); }
    void askDetails();
    void askExposure();
    void askHistory();
    void askLockOuts();
    void askKeys();
    void showKeysBefore(qint64 before);
    void showKeys(const api::HeldKeys& held);
    QList<Refresher*> refreshers();
    void showDetails(const api::UserDetails& user);

    Session& m_session;
    UserId m_id;
    bool m_isDeleted = false;
    QList<api::RadioView> m_radiosShown;
    /// Which part of the keys on record is shown, and that part.
    qint64 m_keysBefore = 0;
    api::HeldKeys m_held;
    Refresher m_detailsRefresher;
    Refresher m_exposureRefresher;
    Refresher m_historyRefresher;
    Refresher m_lockOutsRefresher;
    Refresher m_keysRefresher;
    Label* m_title;
    Label* m_subtitle;
    Notice* m_notice;
    Notice* m_refusals;
    Button* m_lostRadio;
    Button* m_reinstate;
    Button* m_lockOutRecord;
    CellModel* m_keys;
    CellModel* m_radios;
    CellModel* m_sent;
    AuditModel* m_history;
    Label* m_historyExtent;
    Label* m_keysExtent;
    Button* m_olderKeys;
    ViewChips* m_views;
    QLineEdit* m_filter;
    Button* m_historyChip = nullptr;
    ExposureTable* m_exposure;
};

} // namespace muster::ui

#pragma once

#include "api/requests/signalling_requests.h"
#include "ui/network/network_page.h"
#include "ui/tables/member_model.h"

namespace muster::ui {

/// The CSKs and MuSiKs with each member's state, and the multicast bearers.
class SignallingPage : public NetworkPage {
    Q_OBJECT

public:
    SignallingPage(Session& session, const Actions& actions);

    Subject subject() const override { return {.users = m_members->selectedKeys()}; }
    void focusFilter() override { m_filter->setFocus(); }

    /// Nothing until the page has been shown.
    const std::optional<api::SignallingView>& view() const { return m_view; }
    /// Both are null for none, and good until the event loop runs again.
    const api::GroupSummary* chosenKey() const;
    const api::BearerView* chosenBearer() const;

private:
    void askList();
    void askMembers();
    CellRow rowOf(const api::GroupSummary& key) const;
    static CellRow rowOf(const api::BearerView& bearer);

    Refresher m_listRefresher;
    Refresher m_membersRefresher;
    std::optional<api::SignallingView> m_view;
    List m_keys;
    List m_bearers;
    QLineEdit* m_filter;
    MemberModel* m_memberModel;
    Table* m_members;
    /// The key that the members are shown for.
    QString m_shown;
};

} // namespace muster::ui

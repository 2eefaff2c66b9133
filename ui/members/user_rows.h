#pragma once

#include "api/requests/custody_requests.h"
#include "api/requests/user_requests.h"
#include "ui/tables/cell_model.h"

namespace muster::ui {

/// What the site knows of one member, as rows of tables.
class UserRows {
    Q_DECLARE_TR_FUNCTIONS(muster::ui::UserRows)

public:
    /// Radio, link, and how far it got.
    static QList<CellRow> radios(const api::UserDetails& user, Instant now);
    /// Group, key ID, state, affiliation, since, why. A row's key is its group's ID.
    static QList<CellRow> keys(const api::UserDetails& user, Instant now);
    /// Given, group, key ID, the key's state, radio, the radio's last state, confirmed, dropped.
    static QList<CellRow> held(const QList<api::RadioView>& radios, const QList<api::HeldKey>& keys);
    /// Each radio's last refusal with its remedy, a line for each. Empty if there is none.
    static QString refusals(const api::UserDetails& user, Instant now);

private:
    static QString step(StartUpStep step);
    static Cell link(const api::RadioView& radio, Instant now);
    static Cell progress(const api::StartUpView& startUp);
    static QString refusal(const QString& who, const api::Refusal& refusal, Instant now);
    static QString radioName(const QList<api::RadioView>& radios, int number);
};

} // namespace muster::ui

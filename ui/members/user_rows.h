#pragma once

#include "api/requests/user_requests.h"
#include "ui/tables/cell_model.h"

namespace muster::ui {

/// What the site knows of one member, as rows of tables.
class UserRows {
    Q_DECLARE_TR_FUNCTIONS(muster::ui::UserRows)

public:
    /// Radio, link.
    static QList<CellRow> radios(const api::UserDetails& user, Instant now);
    /// Group, key ID, state, since, why. A row's key is its group's ID.
    static QList<CellRow> keys(const api::UserDetails& user, Instant now);
    /// First sent, group, key ID, the key's state, radio, the radio's state, since, why.
    static QList<CellRow> sent(const api::UserDetails& user, Instant now);

private:
    static QString radioName(const api::UserDetails& user, int number);
};

} // namespace muster::ui

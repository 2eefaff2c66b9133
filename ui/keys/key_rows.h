#pragma once

#include "api/requests/key_requests.h"
#include "ui/tables/cell_model.h"

namespace muster::ui {

/// What the site knows of a key, as words and rows of tables.
class KeyRows {
    Q_DECLARE_TR_FUNCTIONS(muster::ui::KeyRows)

public:
    static Cell stateCell(KeyState state);
    /// What happened and when, then what is still to come.
    static QList<CellRow> timeline(const api::KeyDetails& key, Instant now);
    /// Key ID, kind, state, made; without the key `except`. A row's key starts with the key ID and a space.
    static QList<CellRow> siblings(const QList<api::KeyRecord>& keys, const QString& except, Instant now);
};

} // namespace muster::ui

#pragma once

#include "api/requests/custody_requests.h"
#include "ui/tables/record_model.h"

namespace muster::ui {

/// Everybody who was ever given one key.
class HolderModel final : public RecordModel<api::KeyHolder> {
    Q_DECLARE_TR_FUNCTIONS(muster::ui::HolderModel)

public:
    enum Column { Name, How, Sent, Confirmed, Dropped, State };

    explicit HolderModel(QObject* parent);

    static Cell cell(const api::KeyHolder& holder, Column column);
    /// Tells one key's holders apart.
    static QString rowKey(const api::KeyHolder& holder);

private:
    static QString how(api::HeldBy how);

    QString keyOf(const api::KeyHolder& holder) const override { return rowKey(holder); }
    Cell cellOf(const api::KeyHolder& holder, int column) const override { return cell(holder, Column(column)); }
    bool isShown(const api::KeyHolder& holder) const override;
};

} // namespace muster::ui

#pragma once

#include "api/user_requests.h"
#include "ui/tables/record_model.h"

namespace muster::ui {

class UserModel : public RecordModel<api::UserSummary> {
    Q_OBJECT

public:
    enum Column { Name, Id, Groups, Radios };

    explicit UserModel(QObject* parent);

    /// A group's name, or empty for everybody.
    void setGroupFilter(const QString& name);

private:
    QString keyOf(const api::UserSummary& user) const override { return user.id.text(); }
    Cell cellOf(const api::UserSummary& user, int column) const override;
    bool isShown(const api::UserSummary& user) const override;
    static Cell radiosCell(const api::UserSummary& user);

    QString m_group;
};

} // namespace muster::ui

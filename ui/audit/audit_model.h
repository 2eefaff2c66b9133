#pragma once

#include "api/requests/site_requests.h"
#include "ui/tables/record_model.h"

namespace muster::ui {

class AuditModel : public RecordModel<api::AuditRow> {
    Q_OBJECT

public:
    enum Column { Number, Time, Operator, Action, Target, Detail };

    explicit AuditModel(QObject* parent);

private:
    QString keyOf(const api::AuditRow& entry) const override { return QString::number(entry.number); }
    Cell cellOf(const api::AuditRow& entry, int column) const override;
    bool isShown(const api::AuditRow& entry) const override;
};

} // namespace muster::ui

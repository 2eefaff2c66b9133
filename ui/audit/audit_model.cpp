#include "ui/audit/audit_model.h"

namespace muster::ui {

AuditModel::AuditModel(QObject* parent)
    : RecordModel({tr("No."), tr("Time (UTC)"), tr("Operator"), tr("Action"), tr("Target"), tr("What happened")},
                  parent)
{
}

Cell AuditModel::cellOf(const api::AuditRow& entry, int column) const
{
    switch (column) {
    case Number: return {keyOf(entry), Face::Mono, Token::Muted};
    case Time: return {Wording::dateAndTime(entry.time), Face::Mono, Token::Muted};
    case Operator:
        return {.text = entry.operatorName,
                .toolTip = entry.workstation.isEmpty() ? QString()
                                                       : tr("%1 at %2").arg(entry.operatorName, entry.workstation)};
    case Action: return {entry.action, Face::Mono};
    case Target: return {entry.target, Face::Medium};
    default: return {entry.detail, Face::Body, Token::Muted};
    }
}

bool AuditModel::isShown(const api::AuditRow& entry) const
{
    return matches(QStringList{entry.operatorName, entry.workstation, entry.action, entry.target, entry.detail,
                               Wording::dateAndTime(entry.time)} +
                   entry.ids);
}

} // namespace muster::ui

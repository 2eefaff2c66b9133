#pragma once

#include "ui/dialogs/change_dialog.h"

class QCheckBox;

namespace muster::ui {

class GroupDialog : public ChangeDialog {
    Q_OBJECT

public:
    /// For a new group.
    GroupDialog(Session& session, QWidget* parent);
    GroupDialog(Session& session, const api::GroupSummary& group, QWidget* parent);

private:
    void buildForm(const api::GroupSummary& group);
    bool isComplete() const;
    QList<Service> services() const;

    QLineEdit* m_name = nullptr;
    QCheckBox* m_preconfigured = nullptr;
    QMap<Service, QCheckBox*> m_services;
};

} // namespace muster::ui

#pragma once

#include "api/requests/group_requests.h"
#include "ui/dialogs/change_dialog.h"

namespace muster::ui {

class GroupDialog : public ChangeDialog {
    Q_OBJECT

public:
    /// For a new group.
    GroupDialog(Session& session, QWidget* parent);
    GroupDialog(Session& session, const api::GroupSummary& group, QWidget* parent);

private:
    void buildForm(const api::GroupSummary& group);
    void buildCallFields(const CallSettings& calls);
    void buildOptions(const api::GroupSummary& group);
    void buildFormatOptions();
    /// Options stand two to a line.
    QCheckBox* place(QCheckBox* option, const QString& explanation);

    bool isComplete() const;
    QList<Service> services() const;
    /// Throws `InvalidValue`.
    api::GroupSettings settings() const;

    QLineEdit* m_name = nullptr;
    QLineEdit* m_interval = nullptr;
    QLineEdit* m_maximumDuration = nullptr;
    QLineEdit* m_hangTime = nullptr;
    QLineEdit* m_priority = nullptr;
    QMap<Service, QCheckBox*> m_services;
    QCheckBox* m_preconfigured = nullptr;
    QCheckBox* m_segregated = nullptr;
    QCheckBox* m_emergencyGroup = nullptr;
    QCheckBox* m_explicit = nullptr;
    QCheckBox* m_rekeyOnJoin = nullptr;
    QCheckBox* m_inviteMembers = nullptr;
    QCheckBox* m_draft = nullptr;
    QCheckBox* m_splitKeys = nullptr;
    QHBoxLayout* m_optionLine = nullptr;
};

} // namespace muster::ui

#pragma once

#include "api/requests/group_requests.h"
#include "ui/dialogs/change_dialog.h"
#include "ui/dialogs/picker.h"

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

/// Nothing for an empty field. Throws `InvalidValue` unless it holds a whole number.
std::optional<int> priorityIn(const QLineEdit* field);

/// Makes members of a group receive-only or lets them talk again, and sets their priority for the floor.
class ReceiveOnlyDialog : public ChangeDialog {
    Q_OBJECT

public:
    /// `selected` are the MC IDs to start with.
    ReceiveOnlyDialog(Session& session, const api::GroupSummary& group, const QStringList& selected, QWidget* parent);

private:
    void offer(const QList<api::MemberStatus>& members, const QStringList& selected);

    Picker* m_picker;
    QRadioButton* m_receiveOnly;
    QRadioButton* m_mayTalk;
};

/// Rotates a group's key, now or at a time.
class RotateDialog : public ChangeDialog {
    Q_OBJECT

public:
    RotateDialog(Session& session, const api::GroupSummary& group, QWidget* parent);

private:
    /// A time of day alone means the next such after the dialog opened. Throws `InvalidValue`.
    Instant typedTime() const;

    Instant m_opened;
    QLineEdit* m_time;
};

/// Makes a preconfigured group of everyone, or brings the largest that there is up to date.
class EveryoneDialog : public ChangeDialog {
    Q_OBJECT

public:
    EveryoneDialog(Session& session, QWidget* parent);
};

} // namespace muster::ui

#pragma once

#include "ui/dialogs/change_dialog.h"
#include "ui/dialogs/picker.h"

namespace muster::ui {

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

} // namespace muster::ui

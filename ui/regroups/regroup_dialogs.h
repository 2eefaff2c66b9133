#pragma once

#include "api/requests/regroup_requests.h"
#include "ui/dialogs/change_dialog.h"
#include "ui/dialogs/picker.h"
#include "ui/session/session.h"
#include "ui/tables/member_model.h"
#include "ui/tables/table.h"
#include "ui/widgets/label.h"

namespace muster::ui {

/// Lets a change to a regroup go on without the partners' groups that cannot be had, but only once the preview has
/// named them and the button says `verbWithout`.
template <typename Request>
Proposal<Request> offeringToLeaveOut(ChangeDialog* dialog, const QString& verb, const QString& verbWithout,
                                     Proposal<Request> proposal)
{
    const auto leavesOut = std::make_shared<bool>(false);
    proposal.request = [leavesOut, fromForm = proposal.request] {
        std::optional<Request> request = fromForm();
        if (request) {
            request->leaveOut = *leavesOut;
        }
        return request;
    };
    proposal.previewed = [=, show = proposal.previewed](const api::RegroupReport* preview) {
        show(preview);
        if (preview != nullptr && preview->leftOut.isEmpty() == *leavesOut) {
            *leavesOut = !*leavesOut;
            dialog->reword({.verb = *leavesOut ? verbWithout : verb});
            dialog->revise();
        }
    };
    return proposal;
}

/// Says, before a regroup is made or grows, who will not get its key and why.
class RegroupPreview : public QWidget {
    Q_OBJECT

public:
    explicit RegroupPreview(const Session& session);

    /// Null while there is no preview.
    void showPreview(const api::RegroupReport* report);

private:
    Label* m_headline;
    MemberModel* m_model;
    Table* m_table;
};

/// Names a plan, and saves it.
class PlanDialog : public ChangeDialog {
    Q_OBJECT

public:
    /// The plan's name is only a proposal.
    PlanDialog(Session& session, const api::PlanSave& plan, QWidget* parent);
};

/// Starts a regroup. Only its members must be chosen: the site proposes the name and the preconfigured group.
class RegroupDialog : public ChangeDialog {
    Q_OBJECT

public:
    /// `ticked` has MC IDs.
    RegroupDialog(Session& session, const QStringList& ticked, QWidget* parent);

private:
    void buildForm();
    void saveAsPlan();
    bool spansDomains() const;
    void fitKeying();
    std::optional<api::RegroupCreate> request() const;
    void showPreview(const api::RegroupReport* preview);
    void offerPreconfigured(const api::RegroupReport& preview);

    Picker* m_picker;
    QLineEdit* m_name;
    QComboBox* m_preconfigured;
    QRadioButton* m_seeded;
    QRadioButton* m_inherited;
    QRadioButton* m_own;
    RegroupPreview* m_regroupPreview;
    Button* m_save;
    QString m_proposedName;
    /// Empty until the operator overrules the proposal.
    QString m_chosenPreconfigured;
};

} // namespace muster::ui

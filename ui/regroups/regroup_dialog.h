#pragma once

#include "ui/dialogs/change_dialog.h"
#include "ui/dialogs/picker.h"
#include "ui/regroups/regroup_preview.h"

namespace muster::ui {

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

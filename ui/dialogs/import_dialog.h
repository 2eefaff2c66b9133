#pragma once

#include "ui/dialogs/change_dialog.h"

namespace muster::ui {

/// Reads a roster as soon as its file is named, and shows what it would add or what is wrong with it.
class ImportDialog : public ChangeDialog {
    Q_OBJECT

public:
    ImportDialog(Session& session, QWidget* parent);

private:
    void read();
    static api::RosterImport rosterIn(const QString& path, const QString& domain);

    PathField* m_file;
    QTimer m_typing;
    std::optional<api::RosterImport> m_roster;
};

} // namespace muster::ui

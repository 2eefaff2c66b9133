#pragma once

#include "ui/start/site_dialogs.h"

namespace muster::ui {

class RestoreDialog : public SiteDialog {
    Q_OBJECT

public:
    RestoreDialog(const Theme& theme, Worker& worker, const SiteOpener& opener, QWidget* parent);

protected:
    void confirm() override;

private:
    const SiteOpener& m_opener;
    PathField* m_file;
};

} // namespace muster::ui

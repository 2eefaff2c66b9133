#pragma once

#include "ui/dialogs/commands.h"
#include "ui/network/interworking_page.h"

namespace muster::ui {

/// They act on the record that the page has selected.
class InterworkingCommands : public Commands {
    Q_OBJECT

public:
    InterworkingCommands(Session& session, const Actions& actions, const InterworkingPage& page, QWidget* view);

private:
    Dialog* load() const;
    Dialog* setIwf(const QString& identity) const;
};

} // namespace muster::ui

#pragma once

#include "ui/dialogs/commands.h"
#include "ui/network/signalling_page.h"

namespace muster::ui {

/// They act on the key and the bearer that the page has selected.
class SignallingCommands : public Commands {
    Q_OBJECT

public:
    SignallingCommands(Session& session, const Actions& actions, const SignallingPage& page, QWidget* view);

private:
    Dialog* replace(const api::GroupSummary& key, bool revoke) const;
    Dialog* schedule(const api::SignallingView& shown) const;
    Dialog* editBearer(const api::BearerView& bearer) const;
};

} // namespace muster::ui

#pragma once

#include "ui/session/actions.h"
#include "ui/session/session.h"

#include <QFrame>

namespace muster::ui {

/// Stands over every page for as long as a restored site serves no radio.
class HoldBanner : public QFrame {
    Q_OBJECT

public:
    HoldBanner(const Session& session, const Actions& actions);
};

} // namespace muster::ui

#pragma once

#include "model/ids.h"

#include <QList>

namespace muster::ui {

enum class Behaviour { Proper, RefusesKeys, NeverAnswers, OtherMaker };

struct TrainingRadio {
    enum class Link { Off, Connecting, Online };

    UserId user;
    QString name;
    Link link = Link::Off;
    Behaviour behaviour = Behaviour::Proper;
    /// Why it cannot come on line, if it has tried.
    QString failure;
};

/// The switches of the training site's radios. Each call blocks and may throw. They come one at a time, off the
/// window's thread.
class TrainingRadios {
public:
    virtual ~TrainingRadios() = default;

    virtual QList<TrainingRadio> list() const = 0;
    virtual void setSwitchedOn(const UserId& user, bool on) = 0;
    /// It lasts until the site is closed.
    virtual void setBehaviour(const UserId& user, Behaviour behaviour) = 0;
    virtual void raiseAlert(const UserId& user) = 0;
};

} // namespace muster::ui

#pragma once

#include "api/requests/site_requests.h"
#include "ui/tables/record_model.h"

#include <QAction>
#include <QPointer>

class QMenuBar;

namespace muster::ui {

/// Something that a search found.
struct Hit {
    enum class Target { Group, User, Key, Action };
    enum class Fit { Equal, Start, Within };

    Target target = Target::Action;
    /// An MC ID, a key ID, or an action's object name.
    QString id;
    QString title;
    QString kind;
    QString detail;
    Fit fit = Fit::Within;
    QPointer<QAction> action;
};

class HitModel final : public RecordModel<Hit> {
    Q_DECLARE_TR_FUNCTIONS(muster::ui::HitModel)

public:
    explicit HitModel(QObject* parent);

    static QList<Hit> hitsOf(const QList<api::Found>& found, const QString& typed);
    /// The enabled entries that have every typed word, but for `except`. A plan's entry has its name as its data.
    static QList<Hit> entriesOf(const QMenuBar& menus, const QString& typed, const QAction* except);

    /// Lists those that fit best first, and otherwise keeps their order.
    void setHits(const QList<Hit>& hits);

private:
    QString keyOf(const Hit& hit) const override { return hit.kind + hit.id; }
    Cell cellOf(const Hit& hit, int column) const override;
};

} // namespace muster::ui

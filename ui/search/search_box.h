#pragma once

#include "api/requests/site_requests.h"
#include "ui/session/session.h"
#include "ui/tables/record_model.h"
#include "ui/tables/table.h"

#include <QAction>
#include <QLineEdit>
#include <QPointer>

class QMenuBar;

namespace muster::ui {

/// Something that a search found.
struct Hit {
    enum class Target { Group, Past, User, Key, Action };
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

/// Finds any group, member, key, plan or action that can be done now, and goes there or does it.
class SearchBox : public QLineEdit {
    Q_OBJECT

public:
    /// `find` gives it the focus. It offers the entries of `menus`, and lists what it finds over `view`.
    SearchBox(Session& session, QAction* find, const QMenuBar* menus, QWidget* view);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void moveEvent(QMoveEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void begin();
    void revise();
    void ask();
    void showHits(const QList<Hit>& hits, const QString& ifNone);
    void placeList();
    void hideList();
    void step(int rows);
    void follow(int place);
    void leave();

    Session& m_session;
    const QAction* m_find;
    const QMenuBar* m_menus;
    Refresher m_refresher;
    HitModel* m_model;
    QFrame* m_list;
    Table* m_table;
    QPointer<QWidget> m_focusBefore;
    /// While the list is of an earlier text, Enter waits for the answer.
    bool m_isAsking = false;
    bool m_followsAnswer = false;
};

} // namespace muster::ui

#pragma once

#include "ui/search/hit_model.h"
#include "ui/session/session.h"
#include "ui/tables/table.h"

#include <QLineEdit>

class QMenuBar;

namespace muster::ui {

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

#pragma once

#include "base/bytes.h"
#include "model/roster.h"
#include "ui/session/worker.h"
#include "ui/theme/theme.h"

#include <QTimer>
#include <QWidget>

class QMimeData;

namespace muster::ui {

class PathField;
class ReadingView;

/// Takes a roster from a file, a drop or the clipboard, shows how its columns were understood, lets the user correct
/// that, and lists its mistakes. It needs no site, and reads on a thread of its own.
class RosterInput : public QWidget {
    Q_OBJECT

public:
    explicit RosterInput(const Theme& theme, QWidget* parent = nullptr);

    /// Sets the domain for IDs that have none, and reads the roster again.
    void setDomain(const QString& domain);

    /// Whether this is one local file, or cells as text.
    static bool canTake(const QMimeData* offer);
    void take(const QMimeData* offer);
    /// Takes what the clipboard has, or says that it has no cells.
    void paste();

    /// Nothing has been chosen, dropped or pasted.
    bool isEmpty() const;
    /// Null while it is empty, is being read or has mistakes. Good until `changed`. See `api::importOf`.
    const Roster* roster() const;
    /// What the audit log should call it.
    QString source() const;

signals:
    void changed();

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void startAnew();
    void read();

    PathField* m_file;
    QWidget* m_invitation;
    ReadingView* m_reading;
    QTimer m_typing;
    QString m_domain;
    QString m_pasted;
    std::optional<Roster> m_roster;
    /// Counts what has been asked for, so that a reading that has been overtaken is dropped.
    int m_round = 0;
    Worker m_worker;
};

} // namespace muster::ui

#pragma once

#include "model/roster.h"
#include "ui/theme/theme.h"

#include <QWidget>

class QMimeData;

namespace muster::ui {

/// Takes a roster from a file, a drop or the clipboard, shows how its columns were understood, lets the user correct
/// that, and lists its mistakes. It needs no site, and reads on a thread of its own. It wants some 700 by 300 pixels.
class RosterInput : public QWidget {
    Q_OBJECT

public:
    explicit RosterInput(const Theme& theme, QWidget* parent = nullptr);
    ~RosterInput() override;

    /// For IDs that have none. What has been given is read again.
    void setDomain(const QString& domain);

    /// Whether this is one local file, or text.
    static bool canTake(const QMimeData* data);
    void take(const QMimeData* data);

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
    class Parts;

    std::unique_ptr<Parts> m_parts;
};

} // namespace muster::ui

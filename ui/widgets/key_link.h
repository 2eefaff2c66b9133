#pragma once

#include "ui/widgets/label.h"

namespace muster::ui {

/// A note that, while it names a key, leads to that key's page by a click, Enter or Space.
class KeyLink : public Label {
    Q_OBJECT

public:
    KeyLink();

    /// Empty for a plain note.
    void setKey(const QString& keyId);

signals:
    void followed(const QString& keyId);

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    QString m_keyId;
};

} // namespace muster::ui

#pragma once

#include "ui/widgets/label.h"

class QBoxLayout;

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

/// One cell of a card: a caption, a value and a note. It keeps its width whatever it says.
class Fact {
public:
    Fact() = default;
    /// Adds its labels to a card's row, which owns them, and takes `share` of it.
    Fact(QBoxLayout* cells, const QString& name, int share);

    /// A cell to fill with something else.
    static QBoxLayout* addCell(QBoxLayout* cells, int share);
    void set(const QString& caption, const QString& value, const QString& note, Face noteFace = Face::Small,
             Token tone = Token::Text) const;
    /// The note leads to this key's page or, if the ID is empty, nowhere.
    void linkTo(const QString& keyId) const { m_note->setKey(keyId); }

private:
    Label* m_caption = nullptr;
    Label* m_value = nullptr;
    KeyLink* m_note = nullptr;
};

} // namespace muster::ui

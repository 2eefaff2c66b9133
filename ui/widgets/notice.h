#pragma once

#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

namespace muster::ui {

/// A message in the place that it is about. It is hidden while it has nothing to say.
class Notice : public QFrame {
    Q_OBJECT

public:
    Notice(const Theme& theme, const QString& name);

    /// The tone also picks the mark.
    void say(Token tone, const QString& text);
    void refuse(const Error& error);
    void clear() { say(Token::Muted, {}); }
    QString text() const { return m_whole; }

private:
    static QString abridged(const QString& text);

    QString m_whole;
    MarkView* m_mark;
    Label* m_text;
};

} // namespace muster::ui

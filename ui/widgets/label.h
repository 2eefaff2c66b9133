#pragma once

#include "ui/theme/theme.h"

#include <QLabel>

namespace muster::ui {

/// Has the style sheet colour a widget by this token.
void setTone(QWidget* widget, Token tone);

/// The console's only label. It never takes text for markup.
class Label : public QLabel {
    Q_OBJECT

public:
    enum class Fit {
        Whole,
        Wrap,
        /// On one line, cut short if need be, with all of it in a tooltip.
        Elide,
    };

    explicit Label(const QString& text = {}, Face face = Face::Body, Token tone = Token::Text, Fit fit = Fit::Whole);

    void setFace(Face face);
    QSize minimumSizeHint() const override;

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    bool isCut() const;

    Fit m_fit;
};

} // namespace muster::ui

#pragma once

#include "ui/theme/marks.h"

#include <QWidget>

namespace muster::ui {

/// A mark that stands beside a line of text, which must say the same in words.
class MarkView : public QWidget {
public:
    explicit MarkView(const Theme& theme, Mark mark = Mark::None, Token tone = Token::Text);

    void setMark(Mark mark, Token tone);
    QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    const Theme& m_theme;
    Mark m_mark;
    Token m_tone;
};

class TallyBar : public QWidget {
public:
    static constexpr int thickness = 4;

    explicit TallyBar(const Theme& theme);

    void setTally(const Tally& tally);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    const Theme& m_theme;
    Tally m_tally;
};

} // namespace muster::ui

#pragma once

#include <QTranslator>

namespace muster::ui {

/// Turns `tr("%n member(s)")` into "1 member" or "2 members". Install it before any translation, which then wins.
class EnglishPlurals final : public QTranslator {
public:
    bool isEmpty() const override { return false; }
    QString translate(const char* /*context*/, const char* source, const char* /*disambiguation*/, int n) const override
    {
        return n < 0 ? QString() : QString::fromUtf8(source).replace("(s)", n == 1 ? "" : "s");
    }
};

} // namespace muster::ui

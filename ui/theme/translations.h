#pragma once

#include <QLocale>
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

/// While this lives, the console speaks the locale's language if a translation is installed, and otherwise English.
class Translations {
public:
    /// `muster/translations` in each of the user's and the system's data folders, and in the program's own `share`.
    static QStringList usualFolders();

    /// Takes the first file such as `muster_de.qm` in the folders.
    Translations(const QLocale& locale, const QStringList& folders);

private:
    EnglishPlurals m_plurals;
    QTranslator m_console;
    QTranslator m_qt;
};

} // namespace muster::ui

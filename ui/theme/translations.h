#pragma once

#include "ui/theme/english_plurals.h"

#include <QLocale>

namespace muster::ui {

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

#include "ui/theme/translations.h"

#include <QCoreApplication>
#include <QLibraryInfo>
#include <QStandardPaths>

namespace muster::ui {

QStringList Translations::usualFolders()
{
    return QStandardPaths::locateAll(QStandardPaths::GenericDataLocation, "muster/translations",
                                     QStandardPaths::LocateDirectory)
           << QCoreApplication::applicationDirPath() + "/../share/muster/translations";
}

Translations::Translations(const QLocale& locale, const QStringList& folders)
{
    QCoreApplication::installTranslator(&m_plurals);
    const auto loads = [&](const QString& folder) { return m_console.load(locale, "muster", "_", folder); };
    if (std::ranges::none_of(folders, loads)) {
        return;
    }
    QCoreApplication::installTranslator(&m_console);
    // Qt's translation is installed only with the console's, so that no dialog is in two languages.
    if (m_qt.load(locale, "qtbase", "_", QLibraryInfo::path(QLibraryInfo::TranslationsPath))) {
        QCoreApplication::installTranslator(&m_qt);
    }
}

} // namespace muster::ui

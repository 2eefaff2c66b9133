#pragma once

#include <QSettings>

namespace muster::ui {

/// How this person likes the console. It holds nothing of any site.
class Preferences {
public:
    /// Without settings, they last only as long as this does.
    explicit Preferences(QSettings* settings) : m_settings(settings) {}

    QVariant value(const QString& key, const QVariant& usual = {}) const
    {
        return m_settings != nullptr ? m_settings->value(key, usual) : m_unsaved.value(key, usual);
    }

    /// `usual` also stands in for what is no number, or is out of range.
    int number(const QString& key, int usual, int least, int most) const
    {
        bool isNumber = false;
        const int found = value(key).toInt(&isNumber);
        return isNumber && found >= least && found <= most ? found : usual;
    }

    void set(const QString& key, const QVariant& value)
    {
        if (m_settings != nullptr) {
            m_settings->setValue(key, value);
        } else {
            m_unsaved.insert(key, value);
        }
    }

private:
    QSettings* m_settings;
    QVariantHash m_unsaved;
};

} // namespace muster::ui

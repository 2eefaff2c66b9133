#pragma once

#include "api/json.h"
#include "site/ledger/change.h"

#include <QJsonDocument>

namespace muster::site {

/// The settings of an outside system are a type with `fields` and a `settingName`, stored as its JSON. So a field can
/// be added without a migration, and none is ever renamed. Secrets go in the vault.

template <typename Settings>
std::optional<Settings> storedSettings(const SiteState& state)
{
    const Setting* stored = state.setting(Settings::settingName);
    if (stored == nullptr) {
        return std::nullopt;
    }
    Settings settings;
    api::fromJson(QJsonDocument::fromJson(stored->json.toUtf8()).object(), settings);
    return settings;
}

/// Makes no edit if they are so already.
template <typename Settings>
void storeSettings(Change& change, const Settings& settings)
{
    const QString json = QJsonDocument(api::toJson(settings).toObject()).toJson(QJsonDocument::Compact);
    if (const Setting* stored = change.state().setting(Settings::settingName);
        stored == nullptr || stored->json != json) {
        change.put(Setting{Settings::settingName, json});
    }
}

/// Differs whenever the settings of that name do, and is cheap to compare. Empty if there are none.
inline QString editionOfSettings(const SiteState& state, const QString& name)
{
    const Setting* stored = state.setting(name);
    return stored != nullptr ? stored->json : QString();
}

} // namespace muster::site

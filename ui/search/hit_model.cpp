#include "ui/search/hit_model.h"

#include <QMenu>
#include <QMenuBar>

namespace muster::ui {
namespace {

Hit::Fit fitOf(const QString& title, const QString& typed)
{
    if (!title.startsWith(typed, Qt::CaseInsensitive)) {
        return Hit::Fit::Within;
    }
    return title.size() == typed.size() ? Hit::Fit::Equal : Hit::Fit::Start;
}

Hit hitOfEntry(QAction* entry, const QString& menu, const QString& typed)
{
    if (const QString plan = entry->data().toString(); entry->property("isPlan").toBool()) {
        return {.id = plan,
                .title = plan,
                .kind = HitModel::tr("Start plan"),
                .detail = entry->whatsThis(),
                .fit = fitOf(plan, typed),
                .action = entry};
    }
    const QString title = entry->text().remove(u'&');
    const QString keys = entry->shortcut().toString(QKeySequence::NativeText);
    return {.id = menu + title,
            .title = title,
            .kind = HitModel::tr("Action"),
            .detail = keys.isEmpty() ? HitModel::tr("%1 menu").arg(menu) : HitModel::tr("%1 menu · %2").arg(menu, keys),
            .fit = std::max(fitOf(title, typed), Hit::Fit::Start),
            .action = entry};
}

QList<QAction*> entriesWithin(const QMenu& menu)
{
    QList<QAction*> entries;
    for (QAction* entry : menu.actions()) {
        if (!entry->isEnabled() || !entry->isVisible() || entry->isSeparator()) {
            continue;
        }
        entries += entry->menu() != nullptr ? entriesWithin(*entry->menu()) : QList{entry};
    }
    return entries;
}

} // namespace

HitModel::HitModel(QObject* parent) : RecordModel({tr("Name"), tr("Kind"), tr("Detail")}, parent) {}

QList<Hit> HitModel::hitsOf(const QList<api::Found>& found, const QString& typed)
{
    QList<Hit> hits;
    hits.reserve(found.size());
    for (const auto& [kind, id, name] : found) {
        const Hit::Fit fit = fitOf(kind == api::FoundKind::Key ? id : name, typed);
        switch (kind) {
        case api::FoundKind::Regroup: hits.append({Hit::Target::Group, id, name, tr("Regroup"), id, fit}); break;
        case api::FoundKind::Group: hits.append({Hit::Target::Group, id, name, tr("Group"), id, fit}); break;
        case api::FoundKind::User: hits.append({Hit::Target::User, id, name, tr("Member"), id, fit}); break;
        case api::FoundKind::Key: hits.append({Hit::Target::Key, id, id, tr("Key"), tr("Of %1").arg(name), fit}); break;
        }
    }
    return hits;
}

QList<Hit> HitModel::entriesOf(const QMenuBar& menus, const QString& typed, const QAction* except)
{
    const QStringList words = typed.split(u' ', Qt::SkipEmptyParts);
    QSet<const QAction*> seen{except};
    QList<Hit> plans;
    QList<Hit> others;
    for (const QAction* heading : menus.actions()) {
        if (heading->menu() == nullptr) {
            continue;
        }
        const QString menu = heading->text().remove(u'&');
        for (QAction* entry : entriesWithin(*heading->menu())) {
            const Hit hit = hitOfEntry(entry, menu, typed);
            const bool isPlan = entry->property("isPlan").toBool();
            const QString about = hit.title + u' ' + (isPlan ? hit.kind : menu);
            const auto isInIt = [&](const QString& word) { return about.contains(word, Qt::CaseInsensitive); };
            if (!seen.contains(entry) && std::ranges::all_of(words, isInIt)) {
                seen.insert(entry);
                (isPlan ? plans : others).append(hit);
            }
        }
    }
    // With nothing typed, a stray Enter must not start a plan.
    return words.isEmpty() ? others + plans : plans + others;
}

void HitModel::setHits(const QList<Hit>& hits)
{
    QList<Hit> ranked;
    ranked.reserve(hits.size());
    for (const Hit::Fit fit : {Hit::Fit::Equal, Hit::Fit::Start, Hit::Fit::Within}) {
        std::ranges::copy_if(hits, std::back_inserter(ranked), [fit](const Hit& hit) { return hit.fit == fit; });
    }
    setRecords(std::move(ranked));
}

Cell HitModel::cellOf(const Hit& hit, int column) const
{
    switch (column) {
    case 0: return {hit.title, hit.target == Hit::Target::Key ? Face::Mono : Face::Medium};
    case 1: return {hit.kind, Face::Small, hit.target == Hit::Target::Action ? Token::Accent : Token::Muted};
    default: return {hit.detail, Face::Small, Token::Muted};
    }
}

} // namespace muster::ui

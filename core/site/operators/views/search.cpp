#include "site/operators/views/search.h"

#include "model/name_order.h"
#include "site/ledger/lookup.h"

#include <QStringMatcher>

namespace muster::site {
namespace {

/// Keeps the best few of all that it is shown.
class Shortlist {
public:
    Shortlist(const QString& text, qsizetype limit) : m_text(text), m_matcher(text, Qt::CaseInsensitive), m_limit(limit)
    {
    }

    void consider(api::FoundKind kind, const QString& id, const QString& name)
    {
        const Fit fit = kind == api::FoundKind::Key ? fitOf(id) : std::min(fitOf(name), fitOfMcId(id));
        if (fit == Fit::None) {
            return;
        }
        const Candidate candidate{fit, {kind, id, name}};
        if (m_best.size() < m_limit || isBetter(candidate, m_best.last())) {
            m_best.insert(std::ranges::upper_bound(m_best, candidate, isBetter), candidate);
            m_best.resize(std::min(m_best.size(), m_limit));
        }
    }

    QList<api::Found> best() const
    {
        QList<api::Found> found;
        std::ranges::transform(m_best, std::back_inserter(found), &Candidate::found);
        return found;
    }

private:
    enum class Fit { Equal, Start, Within, None };
    struct Candidate {
        Fit fit = Fit::None;
        api::Found found;
    };

    static bool isBetter(const Candidate& a, const Candidate& b)
    {
        if (a.fit != b.fit || a.found.kind != b.found.kind) {
            return std::tie(a.fit, a.found.kind) < std::tie(b.fit, b.found.kind);
        }
        return a.found.name != b.found.name ? comesBefore(a.found.name, b.found.name) : a.found.id < b.found.id;
    }

    Fit fitOf(QStringView text) const
    {
        const qsizetype at = m_matcher.indexIn(text);
        return at < 0 ? Fit::None : at > 0 ? Fit::Within : text.size() > m_text.size() ? Fit::Start : Fit::Equal;
    }

    // Every ID has the scheme and the domain, so they count only if they were typed.
    Fit fitOfMcId(QStringView id) const
    {
        const qsizetype start = m_text.contains(u':') ? 0 : id.indexOf(u':') + 1;
        return fitOf(id.first(m_text.contains(u'@') ? id.size() : std::max(start, id.indexOf(u'@'))).sliced(start));
    }

    QString m_text;
    QStringMatcher m_matcher;
    qsizetype m_limit;
    QList<Candidate> m_best;
};

} // namespace

QList<api::Found> searchSite(const Ledger& ledger, const api::SiteSearch& request)
{
    constexpr int mostFound = 200;
    /// Fewer digits would match keys by chance.
    constexpr qsizetype shortestKeyId = 4;
    const SiteState& state = ledger.state();
    const QString text = nameIn(request.text);
    if (text.isEmpty()) {
        return {};
    }
    Shortlist shortlist(text, std::clamp(request.limit, 1, mostFound));
    for (const auto& [id, regroup] : state.regroups()) {
        if (!regroup.ended) {
            shortlist.consider(api::FoundKind::Regroup, id.text(), regroup.name);
        }
    }
    for (const auto& [id, group] : state.groups()) {
        shortlist.consider(api::FoundKind::Group, id.text(), group.name);
    }
    for (const auto& [id, user] : state.users()) {
        shortlist.consider(api::FoundKind::User, id.text(), user.name);
    }
    bool isHex = false;
    text.toUInt(&isHex, 16);
    for (const auto& [number, key] : state.keys()) {
        if (isHex && text.size() >= shortestKeyId && key.kind != KeyKind::Inherited) {
            shortlist.consider(api::FoundKind::Key, keyIdText(key.id), state.nameOf(key.owner));
        }
    }
    return shortlist.best();
}

} // namespace muster::site

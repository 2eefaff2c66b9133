#include "ui/window/status_strip.h"

#include "ui/session/roles.h"
#include "ui/theme/wording.h"
#include "ui/widgets/form.h"

namespace muster::ui {

StatusStrip::StatusStrip(const Session& session, const QString& operatorName)
    : m_session(session),
      m_mark(new MarkView(session.theme())),
      m_site(new Label({}, Face::Small)),
      m_radios(new Label({}, Face::Small, Token::Muted)),
      m_done(new Label({}, Face::Small, Token::Text, Label::Fit::Elide)),
      m_training(new Label(tr("TRAINING"), Face::Section)),
      m_time(new Label({}, Face::Mono, Token::Muted))
{
    setObjectName("statusStrip");
    m_radios->setObjectName("radiosOnline");
    m_done->setObjectName("lastDone");
    m_training->setObjectName("trainingMark");
    m_training->setToolTip(tr("This is the training site. Its radios are software, and run on this workstation."));
    QHBoxLayout* site = row(nullptr, 2);
    site->addWidget(m_mark);
    site->addWidget(m_site);
    QHBoxLayout* layout = row(this, 22, {13, 4, 16, 4});
    layout->addLayout(site);
    layout->addWidget(m_radios);
    layout->addWidget(m_done, 1);
    layout->addWidget(m_training, 0, Qt::AlignVCenter);
    auto* self = new Label({}, Face::Small, Token::Muted);
    self->setObjectName("self");
    layout->addWidget(self);
    layout->addWidget(m_time);

    for (const auto signal : {&Session::boardChanged, &Session::roleChanged}) {
        connect(&session, signal, self, [&session, self, operatorName] {
            self->setText(tr("%1 · %2").arg(operatorName, Roles::title(session.role())));
        });
    }
    connect(&session, &Session::siteChanged, this, &StatusStrip::showSite);
    connect(&session, &Session::staleChanged, this, &StatusStrip::showSite);
    connect(&session, &Session::ticked, this, &StatusStrip::showTime);
    connect(&session, &Session::done, this, [this](const QString& summary) {
        m_done->setText(tr("Done at %1: %2").arg(Wording::timeOfDay(m_session.clock().now()), summary));
    });
    showSite();
    showTime();
}

void StatusStrip::showSite()
{
    const api::SiteStatusView& site = m_session.site();
    const qsizetype running = m_session.nodesRunning().size();
    const qsizetype nodes = running + m_session.nodesStopped().size();
    const auto say = [this](Token tone, const QString& text) {
        m_mark->setMark(tone == Token::Good ? Mark::Dot : Mark::Ring, tone);
        setTone(m_site, tone);
        m_site->setText(text);
    };
    if (m_session.staleSince()) {
        say(Token::Danger, m_session.isDatabaseAway() ? tr("The site's database is away") : tr("No link to the site"));
    } else if (site.domain.isEmpty()) {
        say(Token::Muted, tr("Asking the site…"));
    } else if (site.serving && !site.restoredFrom && nodes > 1) {
        say(running < nodes ? Token::Warning : Token::Good,
            tr("Serving %1 on %2 of %3 nodes").arg(site.domain).arg(running).arg(nodes));
    } else if (site.serving && !site.restoredFrom) {
        say(Token::Good, tr("Serving %1").arg(site.domain));
    } else {
        say(Token::Warning, tr("%1 is not serving its radios").arg(site.domain));
    }
    QStringList addresses = nodes > 1 ? m_session.nodesRunning() : QStringList{site.sipUri, site.url};
    for (const QString& url : m_session.nodesStopped()) {
        addresses.append(tr("%1 has stopped").arg(url));
    }
    m_site->setToolTip(plainToolTip(site.serving ? addresses.join(u'\n') : QString()));
    m_radios->setText(m_session.staleSince()
                          ? tr("Radios online: not known")
                          : tr("%1 of %n radio(s) online", nullptr, site.radiosEnrolled).arg(site.radiosOnline));
    m_training->setVisible(site.training);
}

void StatusStrip::showTime()
{
    m_time->setText(tr("%1 UTC").arg(Wording::timeOfDay(m_session.clock().now())));
}

} // namespace muster::ui

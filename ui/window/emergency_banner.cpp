#include "ui/window/emergency_banner.h"

#include "api/requests/emergency_requests.h"
#include "model/name_order.h"
#include "ui/theme/wording.h"
#include "ui/widgets/button.h"
#include "ui/widgets/form.h"
#include "ui/widgets/indicators.h"
#include "ui/widgets/label.h"

#include <QAccessible>
#include <QApplication>

namespace muster::ui {

EmergencyBanner::EmergencyBanner(Session& session) : m_session(session)
{
    setObjectName("banner");
    setWidgetResizable(true);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    QFrame* holder = surface("scrolled");
    column(holder, 0);
    setWidget(holder);
    hide();
    connect(&session, &Session::boardChanged, this, &EmergencyBanner::review);
}

bool EmergencyBanner::isAbout(const api::GroupSummary& group)
{
    return !group.alerts.isEmpty() || (group.emergency && (group.emergency->mode == EmergencyMode::Clear ||
                                                           group.emergency->mode == EmergencyMode::Refused));
}

// The newest alert comes first of the alerts, so that it is in view however many there are.
QList<EmergencyBanner::Line> EmergencyBanner::lines() const
{
    QList<const api::GroupSummary*> urgent;
    for (const api::GroupSummary& group : m_session.groups()) {
        if (isAbout(group)) {
            urgent.append(&group);
        }
    }
    std::ranges::sort(urgent, comesBefore, &api::GroupSummary::name);
    QList<Line> clear;
    QList<Line> refused;
    QMultiMap<Instant, Line> alerts;
    for (const api::GroupSummary* group : urgent) {
        if (group->emergency && group->emergency->mode == EmergencyMode::Clear) {
            clear.append({tr("IN CLEAR"),
                          tr("%1 is not encrypted: anybody can listen until its emergency ends. %2")
                              .arg(group->name, Wording::reason(group->emergency->causeCode, group->emergency->cause)),
                          group->id});
        } else if (group->emergency && group->emergency->mode == EmergencyMode::Refused) {
            refused.append(
                {tr("CLEAR REFUSED"),
                 tr("%1 stays encrypted, and not every member can hear it. %2")
                     .arg(group->name, Wording::reason(group->emergency->causeCode, group->emergency->cause)),
                 group->id});
        }
        for (const api::AlertView& alert : group->alerts) {
            const QString since = Wording::moment(alert.since, m_session.clock().now());
            alerts.insert(alert.since,
                          {tr("EMERGENCY ALERT"), tr("%1 in %2, since %3.").arg(alert.user.name, group->name, since),
                           group->id, alert.user.id});
        }
    }
    QList<Line> newestFirst = alerts.values();
    std::ranges::reverse(newestFirst);
    return clear + refused + newestFirst;
}

void EmergencyBanner::review()
{
    const QList<Line> before = std::exchange(m_lines, lines());
    if (m_lines == before) {
        return;
    }
    qDeleteAll(widget()->findChildren<QFrame*>(Qt::FindDirectChildrenOnly));
    QStringList news;
    for (qsizetype place = 0; place < m_lines.size(); ++place) {
        const Line& line = m_lines.at(place);
        QWidget* made = makeLine(line, place);
        widget()->layout()->addWidget(made);
        made->show();
        if (!before.contains(line)) {
            news.append(line.headline + u' ' + line.text);
        }
    }
    // Half a line shows that there are more.
    setFixedHeight(std::min(static_cast<int>(m_lines.size()) * lineHeight(), 9 * lineHeight() / 2));
    setVisible(!m_lines.isEmpty());
    if (!news.isEmpty()) {
        setAccessibleName(news.join(u' '));
        QAccessibleEvent alert(this, QAccessible::Alert);
        QAccessible::updateAccessibility(&alert);
        QApplication::alert(window());
    }
}

QWidget* EmergencyBanner::makeLine(const Line& line, qsizetype place)
{
    QFrame* frame = surface("bannerLine");
    frame->setFixedHeight(lineHeight());
    auto* headline = new Label(line.headline, Face::Strong, Token::OnPrimary);
    auto* text = new Label(line.text, Face::Body, Token::OnPrimary, Label::Fit::Elide);
    headline->setObjectName(QString("bannerHeadline%1").arg(place));
    text->setObjectName(QString("bannerText%1").arg(place));
    QHBoxLayout* layout = row(frame, 8, {16, 0, 16, 0});
    layout->addWidget(new MarkView(m_session.theme(), Mark::Alert, Token::OnPrimary));
    layout->addWidget(headline);
    layout->addWidget(text);
    const auto addLink = [&](const QString& name, const QString& words, const auto& act) {
        auto* link = new Button(name + QString::number(place), words, Button::Kind::Link);
        link->setAccessibleDescription(line.text);
        layout->addWidget(link);
        connect(link, &Button::clicked, this, act);
        return link;
    };
    addLink("bannerShow", tr("Show"), [this, line] { emit m_session.groupWanted(line.group); });
    if (!line.user.isNull()) {
        Button* cancel =
            addLink("bannerCancel", tr("Cancel alert"), [this, line] { emit cancelWanted(line.group, line.user); });
        const auto followRole = [this, cancel] {
            cancel->setEnabled(m_session.role() >= api::AlertCancel::route.role);
        };
        connect(&m_session, &Session::roleChanged, cancel, followRole);
        followRole();
    }
    layout->addStretch();
    return frame;
}

} // namespace muster::ui

#include "ui/keys/key_page.h"

#include "ui/keys/key_rows.h"
#include "ui/tables/table.h"
#include "ui/theme/wording.h"
#include "ui/widgets/button.h"
#include "ui/widgets/form.h"
#include "ui/widgets/notice.h"

#include <QPainter>

namespace muster::ui {

ConfirmationPlot::ConfirmationPlot(const Theme& theme) : m_theme(theme)
{
    setObjectName("confirmationPlot");
    setAccessibleName(tr("Plot of how confirmations came in"));
    setMinimumHeight(8 * fontMetrics().height());
}

void ConfirmationPlot::setCurve(const QList<api::ConfirmationPoint>& points, int radios)
{
    m_points = points;
    m_radios = radios;
    setAccessibleDescription(inWords());
    update();
}

QString ConfirmationPlot::inWords() const
{
    if (m_points.isEmpty()) {
        return m_radios == 0
                   ? tr("No radio is on record as having been sent this key.")
                   : tr("It was sent to %n radio(s), and none is on record as holding it now.", nullptr, m_radios);
    }
    const api::ConfirmationPoint& last = m_points.last();
    const QString extent =
        tr("It was sent to %n radio(s); %1 confirmed or acknowledged it.", nullptr, m_radios).arg(last.radios);
    if (last.radios == 1) {
        return tr("%1 That took %2.").arg(extent, duration(last.afterMs));
    }
    const auto half = std::ranges::lower_bound(m_points, (last.radios + 1) / 2, {}, &api::ConfirmationPoint::radios);
    return tr("%1 The first did so after %2, half of them within %3, and the last after %4.")
        .arg(extent, duration(m_points.first().afterMs), duration(half->afterMs), duration(last.afterMs));
}

ConfirmationPlot::Axis ConfirmationPlot::axisFor(qint64 most)
{
    constexpr qint64 mostSteps = 6;
    for (qint64 decade = 1;; decade *= 10) {
        for (const qint64 step : {decade, 2 * decade, 5 * decade}) {
            if (most < step * mostSteps) {
                return {step, (most / step + 1) * step};
            }
        }
    }
}

ConfirmationPlot::TimeUnit ConfirmationPlot::unitFor(qint64 ms)
{
    const QList<TimeUnit> units{{86'400'000, tr("d")}, {3'600'000, tr("h")}, {60'000, tr("min")}, {1000, tr("s")}};
    const auto unit = std::ranges::find_if(units, [ms](const TimeUnit& each) { return ms >= 3 * each.ms; });
    return unit != units.end() ? *unit : TimeUnit{1, tr("ms")};
}

QString ConfirmationPlot::duration(qint64 ms)
{
    const TimeUnit unit = unitFor(ms);
    return tr("%1\u00a0%2").arg((ms + unit.ms / 2) / unit.ms).arg(unit.name);
}

void ConfirmationPlot::paintAxes(QPainter& painter, const QRectF& area, Axis time, Axis count,
                                 const QString& unit) const
{
    const double line = painter.fontMetrics().height();
    painter.setPen(m_theme.colour(Token::Muted));
    for (qint64 tick = 0; tick <= count.end; tick += count.step) {
        const double y = area.bottom() - area.height() * static_cast<double>(tick) / static_cast<double>(count.end);
        painter.fillRect(QRectF(area.left(), y, area.width(), 1),
                         m_theme.colour(tick == 0 ? Token::Outline : Token::Border));
        painter.drawText(QRectF(0, y - line / 2, area.left() - 8, line), Qt::AlignRight, locale().toString(tick));
    }
    for (qint64 tick = 0; tick <= time.end; tick += time.step) {
        const double x = area.left() + area.width() * static_cast<double>(tick) / static_cast<double>(time.end);
        painter.fillRect(QRectF(x, area.bottom(), 1, 4), m_theme.colour(Token::Outline));
        painter.drawText(QRectF(x - 2 * line, area.bottom() + 6, 4 * line, line), Qt::AlignHCenter,
                         locale().toString(tick));
    }
    painter.drawText(QRectF(area.left(), height() - line, area.width(), line), Qt::AlignHCenter,
                     tr("Time since the key was made (%1)").arg(unit));
    painter.save();
    painter.rotate(-90);
    painter.drawText(QRectF(-area.bottom(), 0, area.height(), line), Qt::AlignHCenter, tr("Radios that have it"));
    painter.restore();
}

void ConfirmationPlot::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    painter.setFont(m_theme.font(Face::Small));
    const qint64 longest = m_points.isEmpty() ? 5000 : m_points.last().afterMs;
    const TimeUnit unit = unitFor(longest);
    const Axis time = axisFor(longest / unit.ms);
    const Axis count = axisFor(m_radios);
    const double line = painter.fontMetrics().height();
    const double left = line + 16 + painter.fontMetrics().horizontalAdvance(locale().toString(count.end));
    const QRectF area = QRectF(rect()).adjusted(left, line, -1.5 * line, -2 * line - 12);
    paintAxes(painter, area, time, count, unit.name);

    const auto at = [&](qint64 ms, int radios) {
        return QPointF(area.left() + area.width() * static_cast<double>(ms) / static_cast<double>(time.end * unit.ms),
                       area.bottom() - area.height() * radios / static_cast<double>(count.end));
    };
    const double goal = at(0, m_radios).y();
    painter.setPen(QPen(m_theme.colour(Token::Muted), 1, Qt::DashLine));
    painter.drawLine(QPointF(area.left(), goal), QPointF(area.right(), goal));
    painter.drawText(QPointF(area.left() + 6, goal - 5), tr("Sent to %n radio(s)", nullptr, m_radios));
    if (m_points.isEmpty()) {
        return;
    }

    QPolygonF steps({area.bottomLeft()});
    for (const api::ConfirmationPoint& point : std::as_const(m_points)) {
        const QPointF corner = at(point.afterMs, point.radios);
        steps << QPointF(corner.x(), steps.last().y()) << corner;
    }
    steps << QPointF(area.right(), steps.last().y());
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(m_theme.colour(Token::Good), 2));
    painter.drawPolyline(steps);
    painter.setPen(Qt::NoPen);
    painter.setBrush(m_theme.colour(Token::Good));
    painter.setOpacity(0.12);
    painter.drawPolygon(steps << area.bottomRight());
}

KeyPage::KeyPage(Session& session, const Actions& actions)
    : m_session(session),
      m_detailsRefresher(session.client(), [this] { askDetails(); }),
      m_siblingsRefresher(session.client(), [this] { askSiblings(); }),
      m_title(new Label({}, Face::Title, Token::Text, Label::Fit::Elide)),
      m_subtitle(new Label({}, Face::Body, Token::Muted, Label::Fit::Elide)),
      m_notice(new Notice(session.theme(), "keyNotice")),
      m_body(new QWidget),
      m_timeline(new CellModel({tr("Timeline"), tr("Time (UTC)"), tr("When")}, this)),
      m_siblings(new CellModel({tr("Other keys"), tr("Kind"), tr("State"), tr("Made")}, this)),
      m_plot(new ConfirmationPlot(session.theme())),
      m_plotInWords(new Label({}, Face::Body, Token::Muted, Label::Fit::Wrap))
{
    QHBoxLayout* columns = row(nullptr, 28);
    columns->addLayout(makeTables(), 2);
    columns->addLayout(makePlot(), 3);
    QVBoxLayout* body = column(m_body, 14);
    body->addWidget(makeFacts());
    body->addLayout(columns, 1);
    QVBoxLayout* layout = column(this, 12, {24, 16, 24, 12});
    layout->addLayout(makeHeader(actions));
    layout->addWidget(m_notice);
    layout->addWidget(m_body, 1);
    layout->addStretch();
    chainInReadingOrder(this);
    setFocusPolicy(Qt::ClickFocus);

    connect(&session.client(), &api::Client::changed, &m_detailsRefresher, &Refresher::refresh);
    connect(&session, &Session::boardChanged, &m_detailsRefresher, &Refresher::refresh);
    connect(&session, &Session::ticked, this, [this] {
        if (m_key && isVisible()) {
            m_timeline->setRecords(KeyRows::timeline(*m_key, m_session.clock().now()));
        }
    });
}

QLayout* KeyPage::makeHeader(const Actions& actions)
{
    m_title->setObjectName("keyTitle");
    m_subtitle->setObjectName("keySubtitle");
    m_toGroup = actions.showOnBoard;
    connect(m_toGroup, &QAction::triggered, this, [this] {
        if (m_key) {
            emit m_session.groupWanted(m_key->group.id);
        }
    });
    QVBoxLayout* names = column(nullptr, 0);
    names->addWidget(m_title);
    names->addWidget(m_subtitle);
    QHBoxLayout* header = row(nullptr, 16);
    header->addWidget(new Button(actions.back));
    header->addLayout(names, 1);
    header->addWidget(new Button(m_toGroup));
    return header;
}

QWidget* KeyPage::makeFacts()
{
    QFrame* facts = card();
    QHBoxLayout* cells = row(facts, 0);
    m_state = Fact(cells, "keyState", 3);
    m_holders = Fact(cells, "keyHolders", 4);
    m_checkValue = Fact(cells, "keyCheck", 3);
    m_exports = Fact(cells, "keyExports", 3);
    return facts;
}

QLayout* KeyPage::makeTables()
{
    auto* timeline = new Table(m_session.theme(), m_timeline, "timeline", tr("The key's timeline"));
    timeline->setShares({32, 37, 31});
    timeline->setSelectionMode(QAbstractItemView::NoSelection);
    auto* siblings = new Table(m_session.theme(), m_siblings, "otherKeys", tr("The other keys of its group"));
    siblings->setShares({21, 25, 27, 27});
    siblings->setSelectionMode(QAbstractItemView::SingleSelection);
    siblings->setEmptyText(tr("No other key is on record. Rotating makes the next."));
    connect(siblings, &Table::activated, this,
            [this](const QModelIndex& index) { setKey(m_siblings->keyAt(index.row()).section(u' ', 0, 0)); });
    QVBoxLayout* tables = column(nullptr, 8);
    for (Table* table : {timeline, siblings}) {
        table->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
        tables->addWidget(table, 1);
    }
    return tables;
}

QLayout* KeyPage::makePlot()
{
    m_plotInWords->setObjectName("confirmations");
    QVBoxLayout* plot = column(nullptr, 6, {0, 6, 0, 0});
    plot->addWidget(new Label(tr("How confirmations came in"), Face::Strong));
    plot->addWidget(m_plotInWords);
    plot->addWidget(m_plot, 1);
    return plot;
}

void KeyPage::setKey(const QString& id)
{
    m_id = id;
    m_key.reset();
    m_title->setText(tr("Key %1").arg(id));
    m_subtitle->clear();
    m_notice->clear();
    setFocus();
    m_body->hide();
    m_toGroup->setEnabled(false);
    m_siblings->setRecords({});
    m_siblingsRefresher.restart();
    m_detailsRefresher.restart();
}

void KeyPage::hideEvent(QHideEvent* /*event*/)
{
    m_toGroup->setEnabled(false);
}

void KeyPage::showEvent(QShowEvent* /*event*/)
{
    m_detailsRefresher.refresh();
}

void KeyPage::askDetails()
{
    if (!isVisible() || m_id.isEmpty()) {
        return;
    }
    m_detailsRefresher.request(api::KeyShow{m_id}, [this](const Outcome<api::KeyDetails>& reply) {
        if (reply.ok()) {
            showDetails(reply.value());
            m_siblingsRefresher.refresh();
        } else if (!m_key || reply.error().code() == ErrorCode::NotFound) {
            m_notice->refuse(reply.error());
            m_body->hide();
        }
    });
}

void KeyPage::askSiblings()
{
    if (m_key) {
        m_siblingsRefresher.request(
            api::KeyList{m_key->group.id.text()}, [this](const Outcome<QList<api::KeyRecord>>& reply) {
                if (reply.ok()) {
                    m_siblings->setRecords(KeyRows::siblings(reply.value(), m_id, m_session.clock().now()));
                }
            });
    }
}

void KeyPage::showDetails(const api::KeyDetails& key)
{
    const int radios = std::accumulate(key.radios.counts.begin(), key.radios.counts.end(), 0);
    m_key = key;
    m_id = key.id;
    m_subtitle->setText(
        tr("%1 no. %2 of %3").arg(Wording::keyKind(key.kind), QString::number(key.ordinal), key.group.name));
    m_toGroup->setEnabled(isVisible() && m_session.group(key.group.id) != nullptr);
    m_notice->clear();
    showFacts(key, radios);
    m_timeline->setRecords(KeyRows::timeline(key, m_session.clock().now()));
    m_plot->setCurve(key.confirmations, radios);
    m_plotInWords->setText(m_plot->inWords());
    m_body->show();
}

void KeyPage::showFacts(const api::KeyDetails& key, int radios)
{
    const Cell state = KeyRows::stateCell(key.state);
    const QMap<KeyState, QString> meanings{{KeyState::Scheduled, tr("Sent ahead of its use")},
                                           {KeyState::Active, tr("Radios talk with it")},
                                           {KeyState::Superseded, tr("Some radios may still have it")},
                                           {KeyState::Expired, tr("Radios have wiped it")},
                                           {KeyState::Revoked, tr("Radios are told to drop it")}};
    m_state.set(tr("State"), state.text, meanings[key.state], Face::Small, state.tone);

    QStringList others;
    // Members who were never sent the key are in none of its counts, so "6 of 6" alone would reassure wrongly.
    if (const api::GroupSummary* group = m_session.group(key.group.id);
        group != nullptr && group->key && group->key->id == key.id) {
        others.append(
            tr("Held by %1 of %n member(s)", nullptr, group->memberCount).arg(group->tally[HoldingState::Confirmed]));
    }
    for (const char* name : namesOf(HoldingState{})) {
        if (const auto each = named<HoldingState>(name); each != HoldingState::Confirmed && key.radios[each] > 0) {
            others.append(tr("%1 %2").arg(Wording::state(each)).arg(key.radios[each]));
        }
    }
    m_holders.set(tr("Confirmed, of the radios that were sent it"),
                  tr("%1 of %2").arg(key.radios[HoldingState::Confirmed]).arg(radios), others.join(tr(" · ")));
    m_checkValue.set(tr("Check value"), key.checkValue, tr("Compares keys without showing them"));
    m_exports.set(tr("Exported to a file"),
                  key.exports > 0 ? tr("For %n member(s)", nullptr, key.exports) : tr("Never"),
                  key.exports > 0 ? tr("They count as holding it") : QString());
}

} // namespace muster::ui

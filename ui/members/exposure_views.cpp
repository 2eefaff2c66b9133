#include "ui/members/exposure_views.h"

#include "ui/theme/wording.h"
#include "ui/widgets/form.h"

#include <QHeaderView>

namespace muster::ui {

ExposureTable::ExposureTable(const Theme& theme)
    : m_headline(new Label({}, Face::Strong, Token::Text, Label::Fit::Elide)),
      m_model(new CellModel({tr("Key of"), tr("Key"), tr("Key ID"), tr("How it was had"), tr("Affects")}, this)),
      m_table(new Table(theme, m_model, "exposedKeys", tr("The keys that are exposed")))
{
    m_headline->setObjectName("exposure");
    m_table->setBoxed();
    m_table->horizontalHeader()->show();
    m_table->setShares({22, 21, 14, 26, 17});
    m_table->setSelectionMode(QAbstractItemView::NoSelection);
    m_table->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    m_table->setMinimumHeight(11 * fontMetrics().height());
    QVBoxLayout* layout = column(this, 8);
    layout->addWidget(m_headline);
    layout->addWidget(m_table, 1);
    showExposure(nullptr);
}

QString ExposureTable::extentOf(const api::ExposureView& exposure)
{
    if (exposure.keys.isEmpty()) {
        return tr("no key in use");
    }
    return tr("%1, shared with %2")
        .arg(tr("%n key(s) in use", nullptr, static_cast<int>(exposure.keys.size())),
             tr("%n other member(s)", nullptr, exposure.membersAffected));
}

void ExposureTable::showExposure(const api::ExposureView* exposure)
{
    setTone(m_headline, exposure != nullptr ? Token::Text : Token::Muted);
    if (exposure == nullptr) {
        m_headline->setText(tr("Exposure"));
        m_table->setEmptyText(tr("Every key in use that the member was sent or could derive is listed here."));
        m_model->setRecords({});
        return;
    }
    QList<CellRow> rows;
    for (const api::ExposedKey& key : exposure->keys) {
        rows.append({key.group.id.text() + u' ' + key.keyId,
                     {{key.group.name, Face::Medium},
                      {kindOf(key)},
                      {key.keyId, Face::Mono, Token::Muted},
                      {sourceOf(key)},
                      {tr("%n member(s)", nullptr, key.memberCount)}}});
    }
    m_headline->setText(tr("%1 has %2").arg(exposure->name, extentOf(*exposure)));
    m_table->setEmptyText(tr("There is no key to replace."));
    m_model->setRecords(rows);
}

QString ExposureTable::kindOf(const api::ExposedKey& key)
{
    const QString kind = Wording::keyKind(key.kind);
    return key.state == KeyState::Active      ? kind
           : key.state == KeyState::Scheduled ? tr("%1, next").arg(kind)
                                              : tr("%1, earlier").arg(kind);
}

QString ExposureTable::sourceOf(const api::ExposedKey& key)
{
    switch (key.how) {
    case ExposedBy::Sent: return tr("Sent to its radio");
    case ExposedBy::Exported: return tr("Exported to a file");
    case ExposedBy::Derived: break;
    }
    return tr("Derived from a GMK");
}

ExposureDialog::ExposureDialog(Session& session, const api::UserSummary& user, QWidget* parent)
    : Dialog(session.theme(), {}, parent),
      m_user(user.id),
      m_exposure(new ExposureTable(session.theme())),
      m_refresher(session.client(), [this] { ask(); })
{
    form()->addWidget(m_exposure, 1);
    resize(widthInLines(46), widthInLines(26));
    conclude(tr("Exposure of %1").arg(user.name),
             tr("The keys that would have to be replaced if its radio were lost."));
    connect(&session.client(), &api::Client::changed, &m_refresher, &Refresher::refresh);
    m_refresher.refresh();
}

void ExposureDialog::ask()
{
    m_refresher.request(api::UserExposure{m_user.text()}, [this](const Outcome<api::ExposureView>& reply) {
        m_exposure->showExposure(reply.ok() ? &reply.value() : nullptr);
        if (reply.ok()) {
            refusal()->clear();
        } else {
            refuse(reply.error());
        }
    });
}

} // namespace muster::ui

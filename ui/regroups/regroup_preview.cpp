#include "ui/regroups/regroup_preview.h"

#include "ui/widgets/form.h"

namespace muster::ui {

RegroupPreview::RegroupPreview(const Session& session)
    : m_headline(new Label({}, Face::Strong, Token::Text, Label::Fit::Elide)),
      m_model(new MemberModel(session.clock(), this)),
      m_table(new Table(session.theme(), m_model, "withoutKey", tr("Members who will not get the key now")))
{
    m_headline->setObjectName("outlook");
    m_table->setBoxed();
    m_table->setShares({23, 0, 0, 0, 19, 0, 0, 58});
    m_table->setSelectionMode(QAbstractItemView::NoSelection);
    m_table->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    m_table->setMinimumHeight(7 * fontMetrics().height());
    QVBoxLayout* layout = column(this, 8);
    layout->addWidget(m_headline);
    layout->addWidget(m_table, 1);
}

void RegroupPreview::showPreview(const api::RegroupReport* report)
{
    m_model->setRecords(report != nullptr ? report->withoutKey : QList<api::MemberStatus>());
    if (report == nullptr) {
        m_headline->setText(tr("Who will not get the key"));
        setTone(m_headline, Token::Muted);
        m_table->setEmptyText(tr("They are listed here, each with the reason."));
        return;
    }
    const int missing = static_cast<int>(report->withoutKey.size());
    if (!report->upstream.isEmpty() && missing == 0) {
        m_headline->setText(tr("The MC service server is asked to tell %n member(s)", nullptr, report->memberCount));
        setTone(m_headline, Token::Text);
        m_table->setEmptyText(tr("The site cannot see whom that server reaches."));
        return;
    }
    m_headline->setText(
        missing == 0 ? tr("%n member(s) will get the key now", nullptr, report->memberCount)
                     : tr("%1 of %n member(s) will not get the key now", nullptr, report->memberCount).arg(missing));
    const bool someCannot = missing > 0 && report->withoutKey.first().state == HoldingState::Rejected;
    setTone(m_headline, missing == 0 ? Token::Good : someCannot ? Token::Danger : Token::Warning);
    m_table->setEmptyText(report->leftOut.isEmpty() ? tr("Nobody is left without it.")
                                                    : tr("Members of a group that is left out will not get it."));
}

} // namespace muster::ui

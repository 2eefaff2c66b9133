#include "ui/window/concerns_dialog.h"

#include "ui/tables/record_model.h"

namespace muster::ui {

class ConcernsDialog::Model final : public RecordModel<Concern> {
public:
    enum Column { What, Remedy };

    Model(const Clock& clock, QObject* parent)
        : RecordModel({ConcernsDialog::tr("What"), ConcernsDialog::tr("Remedy")}, parent), m_clock(clock)
    {
    }

private:
    QString keyOf(const Concern& concern) const override
    {
        return QString::number(static_cast<int>(concern.kind)) + concern.group.id.text();
    }

    Cell cellOf(const Concern& concern, int column) const override
    {
        const Mark mark = concern.tone() == Token::Danger ? Mark::Cross : Mark::Alert;
        return column == What ? Cell{concern.text(m_clock.now()), Face::Body, concern.tone(), mark}
                              : Cell{concern.remedyText(), Face::Body, Token::Accent};
    }

    const Clock& m_clock;
};

ConcernsDialog::ConcernsDialog(const Session& session, QWidget* parent)
    : Dialog(session.theme(),
             {tr("What needs attention"), tr("The worst comes first."), tr("Show on the board"), Button::Kind::Primary,
              tr("Close")},
             parent),
      m_model(new Model(session.clock(), this)),
      m_table(new Table(session.theme(), m_model, "concerns", tr("What needs attention"))),
      m_remedy(new Button("remedy", {}))
{
    QSizePolicy keepsItsPlace = m_remedy->sizePolicy();
    keepsItsPlace.setRetainSizeWhenHidden(true);
    m_remedy->setSizePolicy(keepsItsPlace);
    m_table->setBoxed();
    m_table->setShares({4, 1});
    m_table->setSelectionMode(QAbstractItemView::SingleSelection);
    m_table->setEmptyText(tr("Nothing needs attention."));
    auto* stale = new Notice(session.theme(), "stale");
    form()->addWidget(stale);
    form()->addWidget(m_table, 1);
    form()->addWidget(m_remedy, 0, Qt::AlignRight);
    resize(widthInLines(48), widthInLines(30));
    m_table->setFocus();

    const auto showLink = [&session, stale] {
        stale->say(Token::Danger,
                   session.staleSince() ? tr("No link to the site. This list may be stale.") : QString());
    };
    showLink();
    connect(&session, &Session::staleChanged, this, showLink);
    connect(m_table, &Table::selectionTouched, this, &ConcernsDialog::offerRemedy);
    connect(m_remedy, &Button::clicked, this, &ConcernsDialog::applyRemedy);
    connect(m_table, &Table::doubleClicked, this, &ConcernsDialog::confirm);
    connect(m_table, &Table::clicked, this, [this](const QModelIndex& index) {
        if (index.column() == Model::Remedy) {
            applyRemedy();
        }
    });
}

void ConcernsDialog::setConcerns(const QList<Concern>& concerns)
{
    const bool wasEmpty = m_model->rowCount() == 0;
    m_model->setRecords(concerns);
    if (wasEmpty) {
        m_table->selectKey(m_model->keyAt(0));
    }
}

std::optional<Concern> ConcernsDialog::selected() const
{
    const Concern* concern = m_model->find(m_table->selectedKeys().value(0));
    return concern != nullptr ? std::optional(*concern) : std::nullopt;
}

void ConcernsDialog::offerRemedy()
{
    const std::optional<Concern> concern = selected();
    const bool hasRemedy = concern && concern->remedy != Concern::Remedy::None;
    setReady(concern.has_value());
    m_remedy->setVisible(hasRemedy);
    m_remedy->setText(hasRemedy ? concern->remedyText() : QString());
}

void ConcernsDialog::applyRemedy()
{
    if (const std::optional<Concern> concern = selected(); concern && concern->remedy != Concern::Remedy::None) {
        accept();
        emit remedyWanted(*concern);
    }
}

void ConcernsDialog::confirm()
{
    if (const std::optional<Concern> concern = selected()) {
        accept();
        emit showWanted(*concern);
    }
}

} // namespace muster::ui

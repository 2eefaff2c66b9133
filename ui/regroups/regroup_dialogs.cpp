#include "ui/regroups/regroup_dialogs.h"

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

PlanDialog::PlanDialog(Session& session, const api::PlanSave& plan, QWidget* parent)
    : ChangeDialog(session,
                   {tr("Save as plan"),
                    tr("Nothing is sent to any radio now. Any console can start the plan in one step, from the Regroup "
                       "menu or by finding its name."),
                    tr("Save plan")},
                   parent)
{
    QLineEdit* name = addLine("planName", tr("Name"), plan.name);
    name->selectAll();
    name->setFocus();
    const auto request = [name, plan] {
        api::PlanSave named = plan;
        named.name = name->text().trimmed();
        return named.name.isEmpty() ? std::nullopt : std::optional(named);
    };
    propose<api::PlanSave>({request, tr("Give the plan a name, such as Harbour incident.")});
}

RegroupDialog::RegroupDialog(Session& session, const QStringList& ticked, QWidget* parent)
    : ChangeDialog(
          session,
          {tr("Regroup"), tr("Put groups or single members together, now, under one key."), tr("Start regroup")},
          parent),
      m_picker(new Picker(session.theme(), tr("Find groups and members"))),
      m_name(lineEdit("name")),
      m_preconfigured(comboBox("preconfigured")),
      m_seeded(radioButton("seeded", tr("Seeded key"), true)),
      m_inherited(radioButton("inherited", tr("Inherited key"))),
      m_own(radioButton("own", tr("Own key"))),
      m_regroupPreview(new RegroupPreview(session)),
      m_save(new Button("saveAsPlan", tr("Save as &plan…")))
{
    m_picker->setChoices(Picker::partiesOf(session), ticked);
    setSide(m_picker);
    buildForm();
    resize(QSize(66, 41) * fontMetrics().height());

    connect(m_picker, &Picker::changed, this, &RegroupDialog::fitKeying);
    connect(m_save, &Button::clicked, this, &RegroupDialog::saveAsPlan);
    connect(m_name, &QLineEdit::textChanged, this, &RegroupDialog::revise);
    for (const QRadioButton* keying : {m_inherited, m_own}) {
        connect(keying, &QRadioButton::toggled, this, &RegroupDialog::fitKeying);
    }
    connect(m_preconfigured, &QComboBox::activated, this, [this] {
        m_chosenPreconfigured = m_preconfigured->currentData().toString();
        revise();
    });
    const Proposal<api::RegroupCreate> proposal{
        .request = [this] { return request(); },
        .hint = tr("Tick the groups and members to put together."),
        .previewed = [this](const api::RegroupReport* preview) { showPreview(preview); },
        .made =
            [this](const api::RegroupReport& made) {
                emit this->session().groupWanted(made.id);
                finish(made.summary);
            }};
    propose(offeringToLeaveOut(this, tr("Start regroup"), tr("Start without them"), proposal), m_regroupPreview);
    form()->addWidget(m_save, 0, Qt::AlignRight);
}

void RegroupDialog::saveAsPlan()
{
    if (const std::optional<api::RegroupCreate> regroup = request()) {
        const api::PlanSave plan{regroup->name.isEmpty() ? m_proposedName : regroup->name, regroup->groups,
                                 regroup->users, regroup->preconfigured, regroup->keying};
        auto* dialog = new PlanDialog(session(), plan, this);
        connect(dialog, &PlanDialog::accepted, this, &RegroupDialog::reject);
        dialog->open();
    }
}

void RegroupDialog::buildForm()
{
    m_preconfigured->setPlaceholderText(tr("The one that covers most"));
    QHBoxLayout* fields = row(nullptr, 12);
    form()->addLayout(fields);
    addField(fields, tr("Name"), m_name);
    addField(fields, tr("Preconfigured group"), m_preconfigured);

    QHBoxLayout* keyings = row(nullptr, 12);
    form()->addLayout(keyings);
    addOption(keyings, m_seeded, tr("Only the regroup's members can listen: nobody else is sent its seed."));
    addOption(keyings, m_inherited, tr("Everybody in the preconfigured group can listen."));
    addOption(keyings, m_own, tr("A temporary group, for any maker's radios and for partners."));
    for (QHBoxLayout* parts : {fields, keyings}) {
        for (int part = 0; part < parts->count(); ++part) {
            parts->setStretch(part, 1);
        }
    }
}

bool RegroupDialog::spansDomains() const
{
    return std::ranges::any_of(m_picker->groups(),
                               [this](const QString& id) { return session().group(GroupId::stored(id)) == nullptr; });
}

void RegroupDialog::fitKeying()
{
    const bool needsOwn = spansDomains();
    if (needsOwn) {
        m_own->setChecked(true);
    }
    m_seeded->setEnabled(!needsOwn);
    m_inherited->setEnabled(!needsOwn);
    m_preconfigured->setEnabled(!m_own->isChecked());
    m_preconfigured->setPlaceholderText(m_own->isChecked() ? tr("None is needed") : tr("The one that covers most"));
    revise();
}

std::optional<api::RegroupCreate> RegroupDialog::request() const
{
    if (m_picker->isEmpty()) {
        return std::nullopt;
    }
    return api::RegroupCreate{.name = m_name->text(),
                              .groups = m_picker->groups(),
                              .users = m_picker->users(),
                              .preconfigured = m_own->isChecked() ? QString() : m_chosenPreconfigured,
                              .keying = m_own->isChecked()         ? Keying::TemporaryGroup
                                        : m_inherited->isChecked() ? Keying::Inherited
                                                                   : Keying::Seeded};
}

void RegroupDialog::showPreview(const api::RegroupReport* preview)
{
    m_regroupPreview->showPreview(preview);
    m_save->setEnabled(!m_picker->isEmpty());
    m_proposedName = preview != nullptr ? preview->name : QString();
    m_name->setPlaceholderText(preview != nullptr ? preview->name : tr("Optional"));
    if (preview != nullptr) {
        offerPreconfigured(*preview);
    } else if (m_picker->isEmpty()) {
        m_preconfigured->clear();
        m_chosenPreconfigured.clear();
    }
}

// Items are changed in place, so that a list that is open stays as it is.
void RegroupDialog::offerPreconfigured(const api::RegroupReport& preview)
{
    int place = 0;
    for (const api::PreconfiguredChoice& choice : preview.choices) {
        if (place == m_preconfigured->count()) {
            m_preconfigured->addItem({});
        }
        const QString covers = tr("covers %1 of %2").arg(choice.covers).arg(preview.memberCount);
        m_preconfigured->setItemText(place, tr("%1 · %2").arg(choice.name, choice.hasKey ? covers : tr("has no key")));
        m_preconfigured->setItemData(place++, choice.id.text());
    }
    while (m_preconfigured->count() > place) {
        m_preconfigured->removeItem(place);
    }
    m_preconfigured->setCurrentIndex(m_preconfigured->findData(preview.preconfiguredGroup.id.text()));
}

} // namespace muster::ui

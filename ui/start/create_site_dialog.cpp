#include "ui/start/create_site_dialog.h"

#include "ui/widgets/form.h"

#include <QDir>
#include <QStackedWidget>
#include <QStandardPaths>

namespace muster::ui {

StepTrail::StepTrail(const Theme& theme, SetupStep current, const QList<SetupStep>& skipped) : m_skipped(skipped)
{
    setObjectName("steps");
    QHBoxLayout* layout = row(this, 3, {0, 0, 0, 6});
    for (const QString& name :
         {tr("Domain"), tr("Network"), tr("Passphrase"), tr("Roster"), tr("Everyone"), tr("Enrolment")}) {
        const auto& [mark, label] = m_steps.emplace_back(new MarkView(theme), new Label(name));
        layout->addWidget(mark);
        layout->addWidget(label);
        layout->addSpacing(14);
    }
    layout->addStretch();
    turnTo(current);
}

void StepTrail::turnTo(SetupStep current)
{
    for (qsizetype place = 0; place < m_steps.size(); ++place) {
        const auto step = static_cast<SetupStep>(place);
        const auto& [mark, label] = m_steps.at(place);
        if (step == current) {
            mark->setMark(Mark::Dot, Token::Accent);
            setAccessibleName(tr("Step %1 of %2: %3").arg(place + 1).arg(m_steps.size()).arg(label->text()));
        } else if (step > current) {
            mark->setMark(Mark::Ring, Token::Muted);
        } else if (m_skipped.contains(step)) {
            mark->setMark(Mark::Dash, Token::Muted);
        } else {
            mark->setMark(Mark::Tick, Token::Good);
        }
        label->setFace(step == current ? Face::Strong : Face::Body);
        setTone(label, step == current ? Token::Text : Token::Muted);
    }
}

CreateSiteDialog::CreateSiteDialog(const Theme& theme, Worker& worker, const SiteOpener& opener, const QString& folder,
                                   QWidget* parent)
    : Dialog(theme, {}, parent),
      m_worker(worker),
      m_opener(opener),
      m_trail(new StepTrail(theme, SetupStep::Domain)),
      m_pages(new QStackedWidget),
      m_back(new Button("previous", tr("Back"))),
      m_domain(lineEdit("domain", tr("Such as fire.example.org"))),
      m_folder(new PathField("folder", tr("Choose the site's folder"))),
      m_address(new AddressFields(opener.usualSettings(), AddressFields::Ports::ZeroPicksOne)),
      m_passphrase(new NewPassphraseFields(tr("Passphrase")))
{
    form()->addWidget(m_trail);
    form()->addWidget(m_pages, 1);
    addButton(m_back);
    setMinimumWidth(widthInLines(42));

    QVBoxLayout* domain = addPage();
    addField(domain, tr("Domain"), m_domain);
    addField(domain, tr("Folder that keeps the site (new or empty)"), m_folder);
    domain->addStretch();
    m_folder->edit()->setText(QDir::toNativeSeparators(folder));

    QVBoxLayout* network = addPage();
    network->addWidget(m_address);
    network->addStretch();

    QVBoxLayout* passphrase = addPage();
    auto* caution = new Notice(theme, "caution");
    passphrase->addWidget(m_passphrase);
    passphrase->addWidget(caution);
    passphrase->addStretch();
    caution->say(Token::Warning, tr("A lost passphrase cannot be recovered, and without it nobody can open the site. "
                                    "Keep it somewhere safe."));

    connect(m_domain, &QLineEdit::textChanged, this, &CreateSiteDialog::proposeFolder);
    connect(m_domain, &QLineEdit::textChanged, this, &CreateSiteDialog::review);
    connect(m_folder->edit(), &QLineEdit::textChanged, this, &CreateSiteDialog::review);
    connect(m_address, &AddressFields::changed, this, &CreateSiteDialog::review);
    connect(m_passphrase, &NewPassphraseFields::changed, this, &CreateSiteDialog::review);
    connect(m_back, &Button::clicked, this, [this] { turnTo(static_cast<SetupStep>(m_pages->currentIndex() - 1)); });
    turnTo(SetupStep::Domain);
}

QVBoxLayout* CreateSiteDialog::addPage()
{
    auto* page = new QWidget;
    m_pages->addWidget(page);
    return column(page, 14);
}

SetupStep CreateSiteDialog::step() const
{
    return static_cast<SetupStep>(m_pages->currentIndex());
}

void CreateSiteDialog::turnTo(SetupStep step)
{
    m_pages->setCurrentIndex(static_cast<int>(step));
    m_trail->turnTo(step);
    refusal()->clear();
    if (step == SetupStep::Domain) {
        reword({tr("Create a site"),
                tr("A site is one security domain. Every member's ID ends in it, as in sip:engine1@fire.example.org, "
                   "so it cannot be changed later."),
                tr("Next")});
        m_domain->setFocus();
    } else if (step == SetupStep::Network) {
        reword({tr("How do radios reach the site?"),
                tr("Each enrolment file carries the answer. Settings can change it later, but radios that are "
                   "enrolled by then may need new files."),
                tr("Next")});
        m_address->setFocus();
    } else {
        reword({tr("Choose a passphrase"),
                tr("It seals every key of the site, and is asked for each time that the site is opened. Several "
                   "words make a good one."),
                tr("Create site")});
        m_passphrase->setFocus();
    }
    m_back->setVisible(step != SetupStep::Domain);
    chainInReadingOrder(this);
    review();
}

void CreateSiteDialog::review()
{
    switch (step()) {
    case SetupStep::Domain: setReady(!m_domain->text().trimmed().isEmpty() && !m_folder->path().isEmpty()); break;
    case SetupStep::Network: setReady(m_address->isComplete()); break;
    default: setReady(m_passphrase->isComplete());
    }
}

void CreateSiteDialog::proposeFolder()
{
    if (m_folder->path() == m_proposedFolder) {
        m_proposedFolder = QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/muster/sites/" +
                           m_domain->text().trimmed().toLower();
        m_folder->edit()->setText(QDir::toNativeSeparators(m_proposedFolder));
    }
}

SiteSettings CreateSiteDialog::settings() const
{
    SiteSettings settings = m_address->settings();
    settings.domain = m_domain->text();
    return settings;
}

void CreateSiteDialog::confirm()
{
    switch (step()) {
    case SetupStep::Domain: checkAndGoOn({.domain = m_domain->text()}, SetupStep::Network); break;
    case SetupStep::Network: checkAndGoOn(settings(), SetupStep::Passphrase); break;
    default: createSite();
    }
}

void CreateSiteDialog::checkAndGoOn(const SiteSettings& settings, SetupStep next)
{
    const auto check = [&opener = m_opener, folder = m_folder->path(), settings] {
        opener.checkNewSite(folder, settings);
        return true;
    };
    beginWork();
    m_worker.run(this, check, [this, next](const Outcome<bool>& checked) {
        if (checked.ok()) {
            endWork();
            turnTo(next);
        } else {
            refuse(checked.error());
        }
    });
}

void CreateSiteDialog::createSite()
{
    const std::optional<Passphrase> passphrase = m_passphrase->take(*refusal());
    if (!passphrase) {
        return;
    }
    const auto make = [&opener = m_opener, folder = m_folder->path(), wanted = settings(), typed = *passphrase] {
        return opener.create(folder, wanted, typed);
    };
    beginWork();
    m_worker.run(this, make, [this](const Outcome<std::shared_ptr<OpenSite>>& site) {
        if (site.ok()) {
            accept();
            emit created(site.value(), m_folder->path());
        } else {
            refuse(site.error());
        }
    });
}

} // namespace muster::ui

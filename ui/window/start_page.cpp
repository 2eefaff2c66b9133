#include "ui/window/start_page.h"

#include "ui/widgets/form.h"

namespace muster::ui {

StartPage::StartPage(const Theme& theme)
    : m_middle(new QWidget),
      m_logo(new QLabel),
      m_choices(new QWidget),
      m_notice(new Notice(theme, "startNotice")),
      m_progress(busyBar(tr("Working")))
{
    QVBoxLayout* names = column(nullptr, 0);
    names->addWidget(new Label(tr("Muster"), Face::Title));
    names->addWidget(
        new Label(tr("Groups, regroups and keys for Mission Critical networks"), Face::Body, Token::Muted));
    QHBoxLayout* header = row(nullptr, 14);
    header->addWidget(m_logo);
    header->addLayout(names, 1);

    column(m_choices, 10);
    addChoice(tr("Training site"),
              tr("Practise on about 100 software radios of fire, ambulance and police units. Nothing leaves this "
                 "workstation."),
              new Button("training", tr("Open"), Button::Kind::Primary), &StartPage::trainingWanted);
    addChoice(tr("Create a site"), tr("Set up your own domain, from its roster to the radios' enrolment files."),
              new Button("create", tr("Create…")), &StartPage::createWanted);
    addChoice(tr("Unlock a site"), tr("Open a site's folder with its passphrase, and serve its radios."),
              new Button("unlock", tr("Unlock…")), &StartPage::unlockWanted);
    addChoice(tr("Connect to a site"), tr("Sign in to a site that runs as a service or on another machine."),
              new Button("connect", tr("Connect…")), &StartPage::connectWanted);
    addChoice(tr("Restore a backup"), tr("Make a site again from its backup file."),
              new Button("restore", tr("Restore…")), &StartPage::restoreWanted);

    QVBoxLayout* content = column(m_middle, 10);
    content->addStretch(2);
    content->addLayout(header);
    content->addSpacing(12);
    content->addWidget(m_choices);
    content->addWidget(m_notice);
    content->addWidget(m_progress);
    content->addStretch(3);
    row(this, 0)->addWidget(m_middle);
    fitToText();
}

void StartPage::fitToText()
{
    const int line = fontMetrics().height();
    m_logo->setPixmap(QIcon(":/icons/muster.svg").pixmap(3 * line));
    m_middle->setFixedWidth(34 * line);
    for (Button* button : m_choices->findChildren<Button*>()) {
        button->setMinimumWidth(6 * line);
    }
}

void StartPage::addChoice(const QString& heading, const QString& explanation, Button* button,
                          void (StartPage::*wanted)())
{
    QVBoxLayout* words = column(nullptr, 3);
    words->addWidget(new Label(heading, Face::Strong));
    words->addWidget(new Label(explanation, Face::Body, Token::Muted, Label::Fit::Wrap));
    button->setAccessibleName(heading);
    button->setAutoDefault(true);
    QFrame* choice = card();
    QHBoxLayout* layout = row(choice, 24, {18, 15, 18, 15});
    layout->addLayout(words, 1);
    layout->addWidget(button);
    m_choices->layout()->addWidget(choice);
    connect(button, &Button::clicked, this, wanted);
}

void StartPage::beginWork(const QString& what)
{
    ++m_workUnderWay;
    m_choices->setEnabled(false);
    m_notice->say(Token::Muted, what);
    m_progress->show();
}

void StartPage::endWork()
{
    if (--m_workUnderWay > 0) {
        return;
    }
    m_choices->setEnabled(true);
    m_notice->clear();
    m_progress->hide();
}

void StartPage::refuse(const Error& error)
{
    endWork();
    m_notice->refuse(error);
}

void StartPage::clearRefusal()
{
    if (m_workUnderWay == 0) {
        m_notice->clear();
    }
}

} // namespace muster::ui

#include "ui/integration/handsets_card.h"

#include "platform/files.h"
#include "ui/theme/wording.h"

#include <QDir>

namespace muster::ui {
namespace {

QString titleOfDocument(api::ConfigurationDocument document)
{
    switch (document) {
    case api::ConfigurationDocument::Initial: return HandsetsCard::tr("initial configuration");
    case api::ConfigurationDocument::Ue: return HandsetsCard::tr("UE configuration");
    case api::ConfigurationDocument::Service: break;
    }
    return HandsetsCard::tr("service configuration");
}

/// Shows where handsets fetch their initial configuration, and saves it for those that must have it loaded.
class InitialConfigurationDialog : public Dialog {
public:
    InitialConfigurationDialog(Session& session, const api::HandsetsView& view, QWidget* parent)
        : Dialog(session.theme(),
                 {HandsetsCard::tr("Initial configuration"),
                  HandsetsCard::tr("Give each handset the address, or load the file onto it."),
                  HandsetsCard::tr("Save the file")},
                 parent),
          m_session(session),
          m_file("initial-configuration.xml", asBytes(view.initialConfiguration.toStdString())),
          m_folder(new PathField("folder", HandsetsCard::tr("Choose a folder for the file")))
    {
        QLineEdit* address = lineEdit("address");
        address->setText(view.address);
        address->setReadOnly(true);
        address->setCursorPosition(0);
        addField(form(), HandsetsCard::tr("Address, in which a handset puts its own ID for UEID"), address);
        addField(form(), HandsetsCard::tr("Folder for the file"), m_folder);
        setMinimumWidth(widthInLines(48));
        connect(m_folder->edit(), &QLineEdit::textChanged, this, [this] { setReady(!m_folder->path().isEmpty()); });
        m_folder->edit()->setText(QDir::homePath());
    }

protected:
    void confirm() override
    {
        beginWork();
        const auto save = [file = m_file, folder = m_folder->path()] {
            platform::makePrivateFolder(folder);
            return file.saveIn(folder);
        };
        m_session.worker().run(this, save, [this](const Outcome<QString>& path) {
            if (!path.ok()) {
                refuse(path.error());
                return;
            }
            emit m_session.done(HandsetsCard::tr("The initial configuration is saved as %1.").arg(path.value()));
            accept();
        });
    }

private:
    Session& m_session;
    api::PrivateFile m_file;
    PathField* m_folder;
};

} // namespace

HandsetsCard::HandsetsCard(Session& session) : SystemCard(session, "handsets", tr("Handsets"))
{
    const QList<Button*> buttons{addButton("setHandsets", tr("Set…"), [this] { return set(); }),
                                 addButton("uploadDocument", tr("Upload…"), [this] { return upload(); }),
                                 addButton("initialConfiguration", tr("Address…"), [this, &session] {
                                     return new InitialConfigurationDialog(session, m_view, window());
                                 })};
    for (Button* button : buttons) {
        button->setEnabled(false);
    }
    follow<api::HandsetsShow>([buttons, this](const api::HandsetsView& view) {
        m_view = view;
        for (Button* button : buttons) {
            button->setEnabled(true);
        }
        QStringList uploaded;
        std::ranges::transform(view.uploaded, std::back_inserter(uploaded), titleOfDocument);
        const bool isTestNetwork = view.settings.plmn == api::HandsetSettings().plmn;
        describe((isTestNetwork ? tr("Test network %1, access point %2") : tr("Network %1, access point %2"))
                     .arg(view.settings.plmn, view.settings.apn),
                 {uploaded.isEmpty() ? tr("They start up with the site's own documents.")
                                     : tr("They start up with the agency's own %1.").arg(Wording::list(uploaded))});
    });
}

Dialog* HandsetsCard::set()
{
    ChangeDialog* dialog = changeDialog(
        {tr("Settings for handsets"), tr("They go into the initial configuration that the site makes."), tr("Save")});
    const api::HandsetSettings& now = m_view.settings;
    QLineEdit* plmn = dialog->addLine("plmn", tr("Home network (MCC and MNC)"), now.plmn);
    QLineEdit* apn = dialog->addLine("apn", tr("Access point name for the MC services"), now.apn);
    QLineEdit* coreApn = dialog->addLine("coreApn", tr("Access point name for keys and documents"), now.coreApn);
    QLineEdit* identityApn = dialog->addLine("identityApn", tr("Access point name for signing in"), now.identityApn);
    QLineEdit* clientId = dialog->addLine("clientId", tr("OAuth client ID that they sign in with"), now.clientId);
    plmn->setFocus();
    dialog->propose<api::HandsetsSet>({[=] {
        return api::HandsetsSet{.plmn = plmn->text(),
                                .apn = apn->text(),
                                .coreApn = coreApn->text(),
                                .identityApn = identityApn->text(),
                                .clientId = clientId->text()};
    }});
    return dialog;
}

Dialog* HandsetsCard::upload()
{
    ChangeDialog* dialog =
        changeDialog({tr("The agency's own documents"),
                      tr("Handsets get an uploaded document in place of the site's own."), tr("Save")});
    const auto file = addFileField(dialog, tr("An initial, UE or service configuration"));
    QMap<api::ConfigurationDocument, QCheckBox*> removals;
    for (const api::ConfigurationDocument document : std::as_const(m_view.uploaded)) {
        QCheckBox* box =
            checkBox("remove-" + nameOf(document), tr("Remove the uploaded %1").arg(titleOfDocument(document)));
        dialog->form()->addWidget(box);
        connect(box, &QCheckBox::toggled, dialog, &ChangeDialog::revise);
        removals.insert(document, box);
    }
    const auto request = [file, removals] {
        api::HandsetsSet wanted{.removeDocuments = removals.keys()};
        wanted.removeDocuments.removeIf(
            [&](api::ConfigurationDocument document) { return !removals[document]->isChecked(); });
        if (const std::optional<api::PrivateFile> chosen = file()) {
            wanted.files = {*chosen};
        }
        return wanted.files.empty() && wanted.removeDocuments.isEmpty() ? std::nullopt : std::optional(wanted);
    };
    dialog->propose<api::HandsetsSet>({request, tr("Choose the file.")});
    return dialog;
}

} // namespace muster::ui

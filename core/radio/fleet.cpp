#include "radio/fleet.h"

#include "platform/mailbox.h"
#include "radio/fleet_resources.h"

#include <QDir>
#include <QFileInfo>

namespace muster::radio {
namespace {

QStringList enrolmentFilesAt(const QString& path)
{
    const QFileInfo found(path);
    if (!found.exists()) {
        fail(ErrorCode::File, QString("There is no file or folder %1.").arg(path), "Check the path.");
    }
    if (!found.isDir()) {
        return {path};
    }
    const QDir folder(path);
    QStringList files = folder.entryList({"*.radio"}, QDir::Files, QDir::Name);
    if (files.isEmpty()) {
        fail(ErrorCode::NotFound, QString("The folder %1 holds no enrolment file.").arg(path),
             "Make some with `musterctl user enrol`. Their names end in .radio.");
    }
    for (QString& file : files) {
        file = folder.filePath(file);
    }
    return files;
}

/// The fleet as its own thread sees it.
class SoftwareRadios {
public:
    SoftwareRadios(const Clock& clock, crypto::Random& random, Fleet::Observer observer)
        : m_resources(std::make_shared<FleetResources>(m_network, clock, random)), m_observer(std::move(observer))
    {
    }

    void add(const QStringList& files, Fleet::Start start, Capabilities capabilities)
    {
        std::vector<std::unique_ptr<SoftwareRadio>> added;
        for (const QString& file : files) {
            added.push_back(std::make_unique<SoftwareRadio>(file, m_resources, capabilities));
        }
        for (std::unique_ptr<SoftwareRadio>& softwareRadio : added) {
            softwareRadio->onStatus(m_observer);
            if (start == Fleet::Start::On) {
                softwareRadio->switchOn();
            }
            m_byPath[QFileInfo(softwareRadio->status().path).canonicalFilePath()] = softwareRadio.get();
            m_byUser[softwareRadio->enrolment().user].push_back(softwareRadio.get());
            m_all.push_back(std::move(softwareRadio));
        }
    }

    const std::vector<std::unique_ptr<SoftwareRadio>>& all() const { return m_all; }

    SoftwareRadio& at(const QString& path) const
    {
        SoftwareRadio* softwareRadio = m_byPath.value(QFileInfo(path).canonicalFilePath());
        if (softwareRadio == nullptr) {
            fail(ErrorCode::NotFound, QString("No radio here was started from %1.").arg(path));
        }
        return *softwareRadio;
    }

    std::vector<SoftwareRadio*> of(const UserId& user) const
    {
        if (!m_byUser.contains(user)) {
            fail(ErrorCode::NotFound, QString("No radio here belongs to %1.").arg(user.text()));
        }
        return m_byUser.value(user);
    }

private:
    transport::Network m_network;
    std::shared_ptr<FleetResources> m_resources;
    Fleet::Observer m_observer;
    std::vector<std::unique_ptr<SoftwareRadio>> m_all;
    QHash<QString, SoftwareRadio*> m_byPath;
    QHash<UserId, std::vector<SoftwareRadio*>> m_byUser;
};

} // namespace

QStringList enrolmentFilesIn(const QStringList& paths)
{
    QStringList files;
    QSet<QString> seen;
    for (const QString& path : paths) {
        for (const QString& file : enrolmentFilesAt(path)) {
            if (const QString canonical = QFileInfo(file).canonicalFilePath(); !seen.contains(canonical)) {
                seen.insert(canonical);
                files.append(file);
            }
        }
    }
    return files;
}

struct Fleet::Thread {
    void forEachOf(const UserId& user, const std::function<void(SoftwareRadio*)>& action) const
    {
        softwareRadios.call([&](SoftwareRadios& all) { std::ranges::for_each(all.of(user), action); });
    }

    void ask(const UserId& user, const std::function<void(SoftwareRadio&, const client::DoneCallback&)>& send) const
    {
        const auto answer = std::make_shared<std::promise<std::optional<Error>>>();
        std::future<std::optional<Error>> answered = answer->get_future();
        softwareRadios.call([&](SoftwareRadios& all) {
            const std::vector<SoftwareRadio*> radios = all.of(user);
            const auto online = std::ranges::find_if(radios, &SoftwareRadio::isOnline);
            send(online != radios.end() ? **online : *radios.front(),
                 [answer](const std::optional<Error>& failure) { answer->set_value(failure); });
        });
        if (const std::optional<Error> failure = answered.get()) {
            throw Error(*failure);
        }
    }

    platform::OwnThread<SoftwareRadios> softwareRadios;
};

Fleet::Fleet(const Clock& clock, crypto::Random& random, Observer observer)
    : m_thread(
          new Thread{{"radios", [&] { return std::make_unique<SoftwareRadios>(clock, random, std::move(observer)); }}})
{
}

Fleet::~Fleet() = default;

void Fleet::add(const QStringList& paths, Start start, Capabilities capabilities)
{
    const QStringList files = enrolmentFilesIn(paths);
    m_thread->softwareRadios.call(
        [&](SoftwareRadios& softwareRadios) { softwareRadios.add(files, start, capabilities); });
}

void Fleet::switchOn(const QString& path)
{
    m_thread->softwareRadios.call([&](SoftwareRadios& softwareRadios) { softwareRadios.at(path).switchOn(); });
}

void Fleet::switchOn(const UserId& user)
{
    m_thread->forEachOf(user, &SoftwareRadio::switchOn);
}

void Fleet::switchOff(const QString& path)
{
    m_thread->softwareRadios.call([&](SoftwareRadios& softwareRadios) { softwareRadios.at(path).switchOff(); });
}

void Fleet::switchOff(const UserId& user)
{
    m_thread->forEachOf(user, &SoftwareRadio::switchOff);
}

void Fleet::switchAllOn()
{
    m_thread->softwareRadios.call(
        [](SoftwareRadios& softwareRadios) { std::ranges::for_each(softwareRadios.all(), &SoftwareRadio::switchOn); });
}

void Fleet::setCapabilities(const UserId& user, Capabilities capabilities)
{
    m_thread->forEachOf(user, [&](SoftwareRadio* softwareRadio) { softwareRadio->setCapabilities(capabilities); });
}

void Fleet::affiliate(const UserId& user, const GroupId& group)
{
    m_thread->forEachOf(user, [&](SoftwareRadio* softwareRadio) { softwareRadio->affiliate(group); });
}

void Fleet::beginCall(const UserId& user, const GroupId& group)
{
    m_thread->forEachOf(user, [&](SoftwareRadio* softwareRadio) { softwareRadio->beginCall(group); });
}

void Fleet::endCall(const UserId& user)
{
    m_thread->forEachOf(user, &SoftwareRadio::endCall);
}

void Fleet::alwaysAffiliateTo(const QStringList& groups)
{
    m_thread->softwareRadios.call([&](SoftwareRadios& softwareRadios) {
        for (const std::unique_ptr<SoftwareRadio>& softwareRadio : softwareRadios.all()) {
            softwareRadio->alwaysAffiliateTo(groups);
        }
    });
}

void Fleet::alert(const UserId& user, const GroupId& group, bool raise)
{
    m_thread->ask(user, [&](SoftwareRadio& sender, const auto& done) { sender.alert(group, raise, done); });
}

void Fleet::reportArea(const UserId& user, int area)
{
    m_thread->ask(user, [&](SoftwareRadio& sender, const auto& done) { sender.reportArea(area, done); });
}

void Fleet::sendInterSd(const UserId& user, const Bytes& payload)
{
    m_thread->ask(user, [&](SoftwareRadio& sender, const auto& done) { sender.sendInterSd(payload, done); });
}

std::vector<RadioStatus> Fleet::status() const
{
    return m_thread->softwareRadios.call([](SoftwareRadios& softwareRadios) {
        std::vector<RadioStatus> all;
        std::ranges::transform(softwareRadios.all(), std::back_inserter(all), &SoftwareRadio::status);
        return all;
    });
}

qsizetype Fleet::onlineCount() const
{
    return m_thread->softwareRadios.call([](SoftwareRadios& softwareRadios) {
        return std::ranges::count_if(softwareRadios.all(), &SoftwareRadio::isOnline);
    });
}

RadioState Fleet::stateOf(const QString& path) const
{
    return m_thread->softwareRadios.call(
        [&](SoftwareRadios& softwareRadios) { return softwareRadios.at(path).state(); });
}

RadioState Fleet::stateOf(const UserId& user) const
{
    return m_thread->softwareRadios.call(
        [&](SoftwareRadios& softwareRadios) { return softwareRadios.of(user).front()->state(); });
}

} // namespace muster::radio

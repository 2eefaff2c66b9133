#include "radio/fleet.h"

#include "platform/own_thread.h"
#include "radio/depot.h"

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
class Terminals {
public:
    Terminals(const Clock& clock, crypto::Random& random, Fleet::Observer observer)
        : m_depot(std::make_shared<Depot>(m_network, clock, random)), m_observer(std::move(observer))
    {
    }

    void add(const QStringList& files, Fleet::Start start, Capabilities capabilities)
    {
        std::vector<std::unique_ptr<Terminal>> added;
        for (const QString& file : files) {
            added.push_back(std::make_unique<Terminal>(file, m_depot, capabilities));
        }
        for (std::unique_ptr<Terminal>& terminal : added) {
            terminal->onStatus(m_observer);
            if (start == Fleet::Start::On) {
                terminal->switchOn();
            }
            m_byPath[QFileInfo(terminal->status().path).canonicalFilePath()] = terminal.get();
            m_byUser[terminal->enrolment().user].push_back(terminal.get());
            m_all.push_back(std::move(terminal));
        }
    }

    const std::vector<std::unique_ptr<Terminal>>& all() const { return m_all; }

    Terminal& at(const QString& path) const
    {
        Terminal* terminal = m_byPath.value(QFileInfo(path).canonicalFilePath());
        if (terminal == nullptr) {
            fail(ErrorCode::NotFound, QString("No radio here was started from %1.").arg(path));
        }
        return *terminal;
    }

    std::vector<Terminal*> of(const UserId& user) const
    {
        if (!m_byUser.contains(user)) {
            fail(ErrorCode::NotFound, QString("No radio here belongs to %1.").arg(user.text()));
        }
        return m_byUser.value(user);
    }

private:
    transport::Network m_network;
    std::shared_ptr<Depot> m_depot;
    Fleet::Observer m_observer;
    std::vector<std::unique_ptr<Terminal>> m_all;
    QHash<QString, Terminal*> m_byPath;
    QHash<UserId, std::vector<Terminal*>> m_byUser;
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
    void forEachOf(const UserId& user, const std::function<void(Terminal*)>& action) const
    {
        terminals.call([&](Terminals& all) { std::ranges::for_each(all.of(user), action); });
    }

    void ask(const UserId& user, const std::function<void(Terminal&, const client::DoneCallback&)>& send) const
    {
        const auto answer = std::make_shared<std::promise<std::optional<Error>>>();
        std::future<std::optional<Error>> answered = answer->get_future();
        terminals.call([&](Terminals& all) {
            const std::vector<Terminal*> radios = all.of(user);
            const auto online = std::ranges::find_if(radios, &Terminal::isOnline);
            send(online != radios.end() ? **online : *radios.front(),
                 [answer](const std::optional<Error>& failure) { answer->set_value(failure); });
        });
        if (const std::optional<Error> failure = answered.get()) {
            throw Error(*failure);
        }
    }

    platform::OwnThread<Terminals> terminals;
};

Fleet::Fleet(const Clock& clock, crypto::Random& random, Observer observer)
    : m_thread(new Thread{{"radios", [&] { return std::make_unique<Terminals>(clock, random, std::move(observer)); }}})
{
}

Fleet::~Fleet() = default;

void Fleet::add(const QStringList& paths, Start start, Capabilities capabilities)
{
    const QStringList files = enrolmentFilesIn(paths);
    m_thread->terminals.call([&](Terminals& terminals) { terminals.add(files, start, capabilities); });
}

void Fleet::switchOn(const QString& path)
{
    m_thread->terminals.call([&](Terminals& terminals) { terminals.at(path).switchOn(); });
}

void Fleet::switchOn(const UserId& user)
{
    m_thread->forEachOf(user, &Terminal::switchOn);
}

void Fleet::switchOff(const QString& path)
{
    m_thread->terminals.call([&](Terminals& terminals) { terminals.at(path).switchOff(); });
}

void Fleet::switchOff(const UserId& user)
{
    m_thread->forEachOf(user, &Terminal::switchOff);
}

void Fleet::switchAllOn()
{
    m_thread->terminals.call([](Terminals& terminals) { std::ranges::for_each(terminals.all(), &Terminal::switchOn); });
}

void Fleet::setCapabilities(const UserId& user, Capabilities capabilities)
{
    m_thread->forEachOf(user, [&](Terminal* terminal) { terminal->setCapabilities(capabilities); });
}

void Fleet::affiliate(const UserId& user, const GroupId& group)
{
    m_thread->forEachOf(user, [&](Terminal* terminal) { terminal->affiliate(group); });
}

void Fleet::beginCall(const UserId& user, const GroupId& group)
{
    m_thread->forEachOf(user, [&](Terminal* terminal) { terminal->beginCall(group); });
}

void Fleet::endCall(const UserId& user)
{
    m_thread->forEachOf(user, &Terminal::endCall);
}

void Fleet::alwaysAffiliateTo(const QStringList& groups)
{
    m_thread->terminals.call([&](Terminals& terminals) {
        for (const std::unique_ptr<Terminal>& terminal : terminals.all()) {
            terminal->alwaysAffiliateTo(groups);
        }
    });
}

void Fleet::alert(const UserId& user, const GroupId& group, bool raise)
{
    m_thread->ask(user, [&](Terminal& sender, const auto& done) { sender.alert(group, raise, done); });
}

void Fleet::reportArea(const UserId& user, int area)
{
    m_thread->ask(user, [&](Terminal& sender, const auto& done) { sender.reportArea(area, done); });
}

void Fleet::sendInterSd(const UserId& user, const Bytes& payload)
{
    m_thread->ask(user, [&](Terminal& sender, const auto& done) { sender.sendInterSd(payload, done); });
}

std::vector<TerminalStatus> Fleet::status() const
{
    return m_thread->terminals.call([](Terminals& terminals) {
        std::vector<TerminalStatus> all;
        std::ranges::transform(terminals.all(), std::back_inserter(all), &Terminal::status);
        return all;
    });
}

qsizetype Fleet::onlineCount() const
{
    return m_thread->terminals.call(
        [](Terminals& terminals) { return std::ranges::count_if(terminals.all(), &Terminal::isOnline); });
}

RadioState Fleet::stateOf(const QString& path) const
{
    return m_thread->terminals.call([&](Terminals& terminals) { return terminals.at(path).state(); });
}

RadioState Fleet::stateOf(const UserId& user) const
{
    return m_thread->terminals.call([&](Terminals& terminals) { return terminals.of(user).front()->state(); });
}

} // namespace muster::radio

#include "platform/process.h"

#include "base/error.h"

#include <QRegularExpression>
#include <QSocketNotifier>
#include <QSysInfo>

#include <poll.h>
#include <pwd.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

namespace muster::platform {
namespace {

int terminationEvent = -1;

void noteTermination(int /*signal*/)
{
    const int saved = errno;
    ::eventfd_write(terminationEvent, 1);
    errno = saved;
}

} // namespace

void protectProcess()
{
    const rlimit none{0, 0};
    ::setrlimit(RLIMIT_CORE, &none);
    ::umask(S_IRWXG | S_IRWXO);
    // A write beyond a limit on file size must fail like one to a full disk, and not end the process.
    std::signal(SIGXFSZ, SIG_IGN);
}

void raiseOpenFileLimit()
{
    if (rlimit limit{}; ::getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        ::setrlimit(RLIMIT_NOFILE, &limit);
    }
}

void onTermination(QObject* context, std::function<void()> handler)
{
    terminationEvent = ::eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (terminationEvent < 0) {
        throw Error(ErrorCode::Internal, "Cannot listen for signals.");
    }
    auto* notifier = new QSocketNotifier(terminationEvent, QSocketNotifier::Read, context);
    QObject::connect(notifier, &QSocketNotifier::activated, context, [handler = std::move(handler)] {
        eventfd_t count = 0;
        ::eventfd_read(terminationEvent, &count);
        handler();
    });

    struct sigaction action{};
    action.sa_handler = noteTermination;
    action.sa_flags = SA_RESTART;
    ::sigaction(SIGTERM, &action, nullptr);
    ::sigaction(SIGINT, &action, nullptr);
}

bool awaitSocket(int socket, bool orWritable, std::chrono::milliseconds patience)
{
    pollfd wanted{socket, static_cast<short>(orWritable ? POLLIN | POLLOUT : POLLIN), 0};
    return ::poll(&wanted, 1, static_cast<int>(patience.count())) != 0;
}

Uptime machineUptime()
{
    static const std::uint64_t boot = QSysInfo::bootUniqueId().replace('-', "").left(16).toULongLong(nullptr, 16);
    struct sysinfo facts{};
    ::sysinfo(&facts);
    return {boot, std::chrono::seconds(facts.uptime)};
}

void wipeMemory(std::span<std::uint8_t> bytes)
{
    if (!bytes.empty()) {
        ::explicit_bzero(bytes.data(), bytes.size());
    }
}

QString accountName()
{
    passwd entry{};
    passwd* found = nullptr;
    std::array<char, 4096> buffer{};
    ::getpwuid_r(::geteuid(), &entry, buffer.data(), buffer.size(), &found);
    const QString account =
        found != nullptr ? QString::fromLocal8Bit(found->pw_name) : "uid " + QString::number(::geteuid());
    // sudo sets this to the login name of whoever invoked it. Other text could make a row seem to name another account.
    static const QRegularExpression loginName(R"(\A[\p{L}\p{N}_.@$\\-]{1,64}\z)");
    const QString person = qEnvironmentVariable("SUDO_USER");
    return person != account && loginName.match(person).hasMatch() ? nameUnderSudo(person, account) : account;
}

QString nameUnderSudo(const QString& person, const QString& account)
{
    return person + " (sudo as " + account + u')';
}

} // namespace muster::platform

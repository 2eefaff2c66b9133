#include "platform/threads.h"

#include <QThread>

#include <pthread.h>

namespace muster::platform {

int processorCount()
{
    return QThread::idealThreadCount();
}

void nameThisThread(const std::string& name)
{
    constexpr std::size_t longestName = 15;
    ::pthread_setname_np(::pthread_self(), name.substr(0, longestName).c_str());
}

} // namespace muster::platform

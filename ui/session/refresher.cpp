#include "ui/session/refresher.h"

namespace muster::ui {

Refresher::Refresher(api::Client& client, std::function<void()> ask) : m_client(client), m_ask(std::move(ask))
{
    m_rest.setSingleShot(true);
    connect(&m_rest, &QTimer::timeout, this, &Refresher::askIfDue);
}

void Refresher::refresh()
{
    m_wanted = true;
    askIfDue();
}

void Refresher::restart()
{
    m_outdated = m_inFlight;
    m_rest.stop();
    refresh();
}

void Refresher::askIfDue()
{
    if (m_wanted && !m_inFlight && !m_rest.isActive()) {
        m_wanted = false;
        m_ask();
    }
}

void Refresher::land()
{
    constexpr qint64 longestRestMs = 500;
    m_inFlight = false;
    if (std::exchange(m_outdated, false)) {
        askIfDue();
    } else {
        m_rest.start(std::chrono::milliseconds(std::min(m_took.elapsed(), longestRestMs)));
    }
}

} // namespace muster::ui

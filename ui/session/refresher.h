#pragma once

#include "api/client/client.h"

#include <QElapsedTimer>
#include <QTimer>

namespace muster::ui {

/// Keeps one view fresh with at most one request in flight. However often the site changes, it rests between requests
/// for as long as the last one took, so that a large view leaves the site time for its radios.
class Refresher : public QObject {
    Q_OBJECT

public:
    /// `ask` calls `request` or `preview` once, or not at all if there is nothing to show.
    Refresher(api::Client& client, std::function<void()> ask);

    /// The answer may have changed.
    void refresh();
    /// The question has changed: an answer that is on its way is dropped, and there is no rest.
    void restart();

    template <typename Request>
    void request(const Request& request, api::Client::Callback<Request> done)
    {
        m_client.request(request, this, track(std::move(done)));
    }

    template <typename Request>
    void preview(const Request& request, api::Client::Callback<Request> done, const QString& basis = {})
    {
        m_client.preview(request, this, track(std::move(done)), basis);
    }

private:
    template <typename Callback>
    Callback track(Callback done)
    {
        m_inFlight = true;
        m_took.start();
        return [this, done = std::move(done)](const auto& reply) {
            if (!m_outdated) {
                done(reply);
            }
            land();
        };
    }

    void askIfDue();
    void land();

    api::Client& m_client;
    std::function<void()> m_ask;
    QTimer m_rest;
    QElapsedTimer m_took;
    bool m_inFlight = false;
    bool m_wanted = false;
    bool m_outdated = false;
};

} // namespace muster::ui

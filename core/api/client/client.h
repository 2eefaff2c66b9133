#pragma once

#include "api/call.h"
#include "api/json.h"
#include "base/attempt.h"
#include "platform/mailbox.h"

#include <QPointer>

namespace muster::api {

/// An operator's line to a site, in this process or another. It never blocks, and belongs to the thread that made it.
class Client : public QObject {
    Q_OBJECT

public:
    template <typename Request>
    using Callback = std::function<void(const Outcome<typename Request::Reply>&)>;

    /// `done` runs later on this thread, unless `context` or the client is gone by then.
    template <typename Request>
    void request(const Request& request, QObject* context, Callback<Request> done, const QString& basis = {})
    {
        dispatch<Request>(request, false, basis, context, std::move(done));
    }

    /// Says what a change would do, or why it would be refused, and changes nothing.
    template <typename Request>
    void preview(const Request& request, QObject* context, Callback<Request> done, const QString& basis = {})
    {
        dispatch<Request>(request, true, basis, context, std::move(done));
    }

    /// Starts `changed` and `linkChanged`.
    void watch();
    /// Why the link is down, while it is.
    const std::optional<Error>& linkFailure() const { return m_linkFailure; }

signals:
    /// Something on the site changed: a record, a key state, or which radios are online. Bursts come as one.
    void changed();
    void linkChanged(bool up);
    /// The site no longer takes this client's sign-in. Watching ends, as only a new client can go on.
    void signedOut();

protected:
    virtual void send(Call call, AnswerCallback done) = 0;
    const platform::Mailbox& mailbox() const { return m_mailbox; }

private:
    template <typename Reply>
    static Outcome<Reply> decode(const Outcome<Answer>& answer)
    {
        return attempt([&] {
            Reply reply;
            fromJson(answer.value().json, reply);
            if constexpr (requires { reply.files; }) {
                reply.files = answer.value().files;
            }
            return reply;
        });
    }

    // A long reply is decoded on the thread that brings it, so that a window does not stall.
    template <typename Request>
    void dispatch(const Request& request, bool preview, const QString& basis, QObject* context, Callback<Request> done)
    {
        const auto finish = std::make_shared<Callback<Request>>(std::move(done));
        Call call{.name = Request::route.name,
                  .arguments = toJson(request).toObject(),
                  .preview = preview,
                  .basis = basis,
                  .effect = Request::route.effect};
        if constexpr (requires { request.files; }) {
            call.files = request.files;
        }
        send(std::move(call),
             [post = m_mailbox.sender(), alive = QPointer(context), finish](const Outcome<Answer>& answer) {
                 post([alive, finish, reply = decode<typename Request::Reply>(answer)] {
                     if (alive) {
                         (*finish)(reply);
                     }
                 });
             });
    }

    void awaitChange();

    platform::Mailbox m_mailbox;
    qint64 m_revision = 0;
    bool m_watching = false;
    std::optional<Error> m_linkFailure;
};

} // namespace muster::api

#pragma once

#include "platform/threads.h"

#include <QEventLoop>

#include <functional>
#include <future>
#include <memory>
#include <thread>

class QObject;

namespace muster::platform {

/// Hands work from any thread to the event loop of the thread that made the mailbox, in order. Work that has not run
/// when the mailbox is destroyed never does, and neither does work posted later.
class Mailbox {
public:
    using Work = std::function<void()>;

    Mailbox();
    ~Mailbox();
    Mailbox(const Mailbox&) = delete;
    Mailbox& operator=(const Mailbox&) = delete;

    void post(Work work) const;
    /// Posts to this mailbox, and may outlive it. It serves as a transport `Executor`.
    std::function<void(Work)> sender() const;

private:
    struct Slot;
    std::shared_ptr<Slot> m_slot;
    std::unique_ptr<QObject> m_receiver;
};

/// An object that is made, used and destroyed on a thread of its own, which runs an event loop. It is no `QThread`, for
/// the reason that `Pool` gives.
template <typename Object>
class OwnThread {
public:
    /// Waits until `make` has returned, and rethrows what it throws.
    OwnThread(const std::string& name, std::function<std::unique_ptr<Object>()> make)
    {
        auto made = std::make_shared<std::promise<void>>();
        m_thread = std::thread([this, name, made, make = std::move(make)] {
            nameThisThread(name);
            QEventLoop loop;
            const Mailbox mailbox;
            std::unique_ptr<Object> object;
            try {
                object = make();
            } catch (...) {
                made->set_exception(std::current_exception());
                return;
            }
            m_object = object.get();
            m_loop = &loop;
            m_send = mailbox.sender();
            made->set_value();
            loop.exec();
        });
        try {
            made->get_future().get();
        } catch (...) {
            m_thread.join();
            throw;
        }
    }

    /// Runs what was posted, destroys the object and waits for the thread.
    ~OwnThread()
    {
        m_send([loop = m_loop] { loop->quit(); });
        m_thread.join();
    }

    OwnThread(const OwnThread&) = delete;
    OwnThread& operator=(const OwnThread&) = delete;

    /// From any thread. `work` must not throw.
    void post(std::function<void(Object&)> work) const
    {
        m_send([object = m_object, work = std::move(work)] { work(*object); });
    }

    /// From another thread: waits for the result, and rethrows what `work` throws.
    template <typename Work>
    auto call(Work work) const
    {
        auto task = std::make_shared<std::packaged_task<std::invoke_result_t<Work, Object&>(Object&)>>(std::move(work));
        auto result = task->get_future();
        post([task](Object& object) { (*task)(object); });
        return result.get();
    }

private:
    std::thread m_thread;
    Object* m_object = nullptr;
    QEventLoop* m_loop = nullptr;
    std::function<void(Mailbox::Work)> m_send;
};

} // namespace muster::platform

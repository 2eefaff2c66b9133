#include "site/operators/requests/access_control.h"
#include "site/operators/requests/partnership.h"
#include "site/operators/requests/request_rows.h"
#include "site/rules/regroups/regroups.h"
#include "site/services/https/xcap_documents.h"
#include "site/services/partners/partner_link.h"

namespace muster::site {
namespace {

/// One request on its way through the partners. It lives for as long as an answer is awaited.
template <typename Request>
class Consultation : public std::enable_shared_from_this<Consultation<Request>> {
public:
    using Handler = api::RegroupReport (*)(Change&, const Request&, const PartnerAnswers&);

    Consultation(const Invocation& in, Request request, Handler handler)
        : m_site(in.site),
          m_caller(in.caller),
          m_preview(in.call.preview),
          m_done(in.done),
          m_request(std::move(request)),
          m_handler(handler)
    {
    }

    void start()
    {
        if (m_site.ledger.state().partners().empty()) {
            finish();
            return;
        }
        try {
            askAboutGroups();
        } catch (const Error& error) {
            if (error.code() != ErrorCode::NotFound || m_site.partners == nullptr) {
                throw;
            }
            askWhatIsShared();
        }
    }

private:
    // The unknown name may be that of a group which has only just been shared.
    void askWhatIsShared()
    {
        for (const auto& [domain, partner] : m_site.ledger.state().partners()) {
            m_site.partners->to(domain).greet(awaited({}, &Consultation::askAboutGroups));
        }
    }

    // The request is run and undone, to learn which partners' groups it would add.
    void askAboutGroups()
    {
        QList<Relay> added;
        documents::RegroupMark mark;
        {
            Change trial(m_site.ledger, m_caller.name);
            const api::RegroupReport report = m_handler(trial, m_request, {});
            m_answers = {{report.id, report.name}};
            mark = markOf(trial.state(), *trial.state().regroup(report.id));
            for (const Edit& edit : trial.edits()) {
                if (const auto* relay = std::get_if<Relay>(&edit.record())) {
                    added.append(*relay);
                }
            }
        }
        for (const Relay& relay : std::as_const(added)) {
            if (m_site.partners != nullptr) {
                m_site.partners->to(relay.partner)
                    .check(relay.group, mark, awaited(relay.group, &Consultation::finish));
            } else {
                m_answers.refusals[relay.group] = {ReasonCode::NotServing, {relay.partner}};
            }
        }
        if (m_awaited == 0) {
            finish();
        }
    }

    // The next step starts from the event loop, since an answer may come in the middle of another change.
    PartnerLink::Verdict awaited(const GroupId& group, void (Consultation::*next)())
    {
        ++m_awaited;
        return [self = this->shared_from_this(), group, next](const Reason& refusal) {
            self->m_answers.refusals[group] = refusal;
            if (--self->m_awaited == 0) {
                QTimer::singleShot(0, self->m_site.partners, [self, next] { self->goOnWith(next); });
            }
        };
    }

    void goOnWith(void (Consultation::*step)())
    {
        try {
            const WriteLock writeLock(m_site.ledger);
            m_site.access.requireRight(m_caller, Request::route);
            (this->*step)();
        } catch (const Error& error) {
            m_done(error);
        }
    }

    void finish()
    {
        m_done(answerChange<Request>(m_site, m_caller, m_preview, [this](Change& change) {
            api::RegroupReport report = m_handler(change, m_request, m_answers);
            if (!report.leftOut.isEmpty() && !m_request.leaveOut && !m_preview) {
                fail(ErrorCode::Refused, "Nothing has changed, because of this: " + change.warnings().join(u' '),
                     "Try again, or go on without them (--leave-out) and add them later.");
            }
            return report;
        }));
    }

    RequestContext m_site;
    Caller m_caller;
    bool m_preview;
    api::AnswerCallback m_done;
    Request m_request;
    Handler m_handler;
    PartnerAnswers m_answers;
    int m_awaited = 0;
};

} // namespace

void answerOffer(const Invocation& in, const api::PartnerOffer& /*request*/)
{
    in.done(answerChange<api::PartnerOffer>(in.site, in.caller, in.call.preview, [&in](Change& change) {
        api::FileReport report;
        report.files.push_back(makeOffer(change, in.site.kms()));
        return report;
    }));
}

void answerAccept(const Invocation& in, const api::PartnerAccept& request)
{
    in.done(answerChange<api::PartnerAccept>(in.site, in.caller, in.call.preview, [&](Change& change) {
        return acceptPartner(change, in.site.kms(), request);
    }));
}

void answerRegroupCreate(const Invocation& in, const api::RegroupCreate& request)
{
    std::make_shared<Consultation<api::RegroupCreate>>(in, request, createRegroup)->start();
}

void answerRegroupAdd(const Invocation& in, const api::RegroupAdd& request)
{
    std::make_shared<Consultation<api::RegroupAdd>>(in, request, addToRegroup)->start();
}

} // namespace muster::site

#pragma once

#include "documents/xcap/xcap_path.h"
#include "site/services/partners/partner_link.h"

namespace muster::site {

/// Serves what partners send over HTTPS. Nothing is read before its signature and stamp have been checked.
class PartnerService {
public:
    PartnerService(Ledger& ledger, PartnerSealing& sealing, PartnerLinks& links);

    static bool isFor(const transport::HttpRequest& request);
    /// Returns the response, or throws the refusal.
    transport::HttpResponse serve(const transport::HttpRequest& request);

private:
    struct Sender {
        Partner partner;
        documents::ProtectionKeys keys;
    };

    transport::HttpResponse serveGmop(const Sender& sender, const documents::XcapPath& path, const std::string& xml);
    void removeMark(const Sender& sender, const documents::XcapPath& path);
    transport::HttpResponse serveNote(const Sender& sender, const std::string& xml);
    transport::HttpResponse answerGreeting(const Sender& sender, const documents::Greeting& greeting);
    /// What a partner is answered once it has been checked. `contentType` is that of `content`.
    transport::HttpResponse signedAnswer(const Sender& sender, std::string_view contentType, std::string content) const;

    Ledger& m_ledger;
    PartnerSealing& m_sealing;
    PartnerLinks& m_links;
    client::StampCheck m_stamps;
};

} // namespace muster::site

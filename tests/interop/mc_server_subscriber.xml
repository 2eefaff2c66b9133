<?xml version="1.0" encoding="UTF-8"?>
<!-- SIPp as an MC server behind a SIP core: it subscribes with an asserted identity and no token. -->
<scenario name="MC server subscribes">
  <send retrans="500"><![CDATA[
    SUBSCRIBE sip:gms@example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:mcptt@example.net>;tag=[call_number]
    To: <sip:gms@example.org>
    Call-ID: [call_id]
    CSeq: 1 SUBSCRIBE
    Contact: <sip:mcptt@[local_ip]:[local_port]>
    P-Asserted-Identity: <sip:mcptt@example.net>
    Event: xcap-diff
    Expires: 600
    Content-Type: application/resource-lists+xml
    Content-Length: [len]

    <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list>
    <entry uri="org.openmobilealliance.groups/global/byGroupID/sip:fire@example.org"/>
    </list></resource-lists>
  ]]></send>
  <recv response="200" timeout="20000"/>
  <recv request="NOTIFY" timeout="20000">
    <action>
      <ereg regexp="sip:fire@example.org.*new-etag" search_in="body" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0

  ]]></send>
  <Reference variables="seen"/>
</scenario>

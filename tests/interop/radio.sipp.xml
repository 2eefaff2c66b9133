<?xml version="1.0" encoding="UTF-8"?>
<!-- A radio registers, subscribes to a group's keys, takes them, and stays until the site ends the subscription.
     Only bodies are signed, so the test writes those. radio_notice.sipp.xml takes the regroup notice meanwhile. -->
<scenario name="radio">
  <send retrans="500"><![CDATA[
REGISTER sip:example.org SIP/2.0
Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:[service]@example.org>;tag=r[call_number]
To: <sip:[service]@example.org>
Call-ID: [call_id]
CSeq: 1 REGISTER
Contact: <sip:[service]@[local_ip]:[local_port]>
Content-Length: 0

]]></send>
  <recv response="401" auth="true"/>

  <send retrans="500"><![CDATA[
REGISTER sip:example.org SIP/2.0
Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:[service]@example.org>;tag=r[call_number]
To: <sip:[service]@example.org>
Call-ID: [call_id]
CSeq: 2 REGISTER
Contact: <sip:[service]@[local_ip]:[local_port]>;+g.3gpp.mcptt;+muster.rgk-seed
[authentication]
Expires: 600
Content-Type: [register_type]
Content-Length: [len]

[file name="register.body"]]]></send>
  <recv response="200"/>

  <send retrans="500"><![CDATA[
SUBSCRIBE sip:gms@example.org SIP/2.0
Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:[service]@example.org>;tag=s[call_number]
To: <sip:gms@example.org>
Call-ID: [call_id]
CSeq: 3 SUBSCRIBE
Contact: <sip:[service]@[local_ip]:[local_port]>
Event: xcap-diff
Expires: 3600
Content-Type: [subscribe_type]
Content-Length: [len]

[file name="subscribe.body"]]]></send>
  <recv response="200" optional="true"/>

  <recv request="NOTIFY">
    <action>
      <ereg regexp="^ *active" search_in="hdr" header="Subscription-State:" check_it="true" assign_to="state"/>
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

  <!-- A proxy with several processes may let the NOTIFY overtake the answer. -->
  <recv response="200" optional="true"/>
  <recv request="NOTIFY">
    <action>
      <ereg regexp="^ *terminated" search_in="hdr" header="Subscription-State:" check_it="true" assign_to="state"/>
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
</scenario>

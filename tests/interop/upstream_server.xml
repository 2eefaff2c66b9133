<?xml version="1.0" encoding="UTF-8"?>
<!-- SIPp as an MC service server. Each request is a call of its own. The test fills in what stands between at signs. -->
<scenario name="MC service server">
  <recv request="MESSAGE" optional="true" next="regroup">
    <action>
      <ereg regexp="vnd.3gpp.mcptt-info" search_in="body" check_it="true" assign_to="seen"/>
      <ereg regexp="vnd.3gpp.mcptt-regroup" search_in="body" check_it="true" assign_to="seen"/>
      <ereg regexp="g.3gpp.mcptt;require;explicit" search_in="msg" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <recv request="PUBLISH">
    <action>
      <ereg regexp="poc-settings" search_in="hdr" header="Event:" check_it="true" assign_to="seen"/>
      <ereg regexp="application/mikey" search_in="body" check_it="true" assign_to="seen"/>
      <ereg regexp="mcptt-access-token" search_in="body" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <send next="end"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    SIP-ETag: e[call_number]
    Feature-Caps: *;@FEATURE@
    Expires: 3600
    Content-Length: 0

  ]]></send>
  <label id="regroup"/>
  <send><![CDATA[
    SIP/2.0 @ANSWER@
    [last_Via:]
    [last_From:]
    [last_To:];tag=[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0

  ]]></send>
  <label id="end"/>
  <nop/>
  <Reference variables="seen"/>
</scenario>

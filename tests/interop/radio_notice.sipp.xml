<?xml version="1.0" encoding="UTF-8"?>
<!-- What the radio of radio.sipp.xml does with a request outside its call. -->
<scenario name="regroup notice">
  <recv request="MESSAGE"/>
  <send><![CDATA[
SIP/2.0 200 OK
[last_Via:]
[last_From:]
[last_To:];tag=n[call_number]
[last_Call-ID:]
[last_CSeq:]
Content-Length: 0

]]></send>
</scenario>

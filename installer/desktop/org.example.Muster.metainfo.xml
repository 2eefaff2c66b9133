<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.example.Muster</id>
  <name>Muster</name>
  <summary>Manage the groups and keys of Mission Critical radios</summary>
  <description>
    <p>
      Muster is a console for the dispatchers of a 3GPP Mission Critical (MCX) radio network. It manages groups and
      keys, and carries no voice.
    </p>
    <ul>
      <li>Regroup units under a key that nobody else has</li>
      <li>Rotate and revoke group keys, and shut out a lost radio</li>
      <li>See which member holds which key, from what each radio answered</li>
      <li>Practise on a training site of software radios</li>
    </ul>
  </description>
  <launchable type="desktop-id">org.example.Muster.desktop</launchable>
  <icon type="stock">muster</icon>
  <categories>
    <category>Network</category>
    <category>Telephony</category>
  </categories>
  <provides>
    <binary>muster</binary>
    <binary>musterd</binary>
    <binary>musterctl</binary>
    <binary>muster-radio</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>

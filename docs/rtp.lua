-- Tells Wireshark that RTP's abstract syntax carries remote operations. Their arguments are shown as plain bytes.
local syntax = "2.999.1.1"
DissectorTable.get("ber.oid"):add(syntax, Dissector.get("ros"))
DissectorTable.get("ros.oid"):add(syntax, Dissector.get("data"))

"""Runs a station of the real D-RATS with no windows: SOURCE CALL LINK ARGUMENT...

The link is "net PORT PASSWORD", "kiss DEVICE" or "serial DEVICE".

Commands come on standard input, one a line with tabs between the words. Events go to standard output.
Only the sessions are started, so none of the servers in D-RATS's default settings is ever called.
"""
import gettext
import os
import sys
import threading

import serial

source, call, link, *where = sys.argv[1:]
sys.path.insert(0, source)
gettext.install("D-RATS")

from d_rats import comm, formgui, session_coordinator, sessionmgr
from d_rats.dratsconfig import DratsConfig
from d_rats.sessions import chat, rpc, sniff
from gi.repository import GLib

FIRST_TRANSFER = 4
DATA = 4


def say(*words):
    sys.stdout.write(" ".join(str(word) for word in words) + "\n")
    sys.stdout.flush()


class Loss:
    """Loses blocks of transfers, as a fading channel would."""

    def __init__(self):
        self.first_lost = 256
        self.wrap = False
        self.previous = 0

    def loses(self, frame):
        if frame.session < FIRST_TRANSFER or frame.type != DATA:
            return False
        wrapped = self.wrap and self.previous == 255 and frame.seq == 0
        self.previous = frame.seq
        if wrapped or frame.seq >= self.first_lost:
            say("lost block", frame.seq)
            return True
        return False


config = DratsConfig()
config.set("user", "callsign", call)
config.set("prefs", "download_dir", os.path.abspath("files"))
os.makedirs(os.path.join(config.form_store_dir(), "Inbox"), exist_ok=True)

# A pseudo-terminal has no modem lines.
serial.Serial.dtr = serial.Serial.rts = serial.Serial.dsr = True
if link == "net":
    path = comm.SocketDataPath(("127.0.0.1", int(where[0]), call, where[1]))
elif link == "kiss":
    path = comm.TNCDataPath((where[0] + ":0", 9600))
else:
    path = comm.SerialDataPath((where[0], 9600))
path.connect()
manager = sessionmgr.SessionManager(path, call, warmup_timeout=0)
talk = manager.start_session("chat", dest="CQCQCQ", cls=chat.ChatSession)
actions = rpc.RPCActionSet(config, "port")
jobs = manager.start_session("rpc", dest="CQCQCQ", cls=rpc.RPCSession, rpcactions=actions)
manager.start_session("Sniffer", dest="CQCQCQ", cls=sniff.SniffSession)
transfers = session_coordinator.SessionCoordinator(manager)
manager.register_session_cb(transfers.session_cb, None)

loss = Loss()
transmit = manager.tport.send_frame
manager.tport.send_frame = lambda frame: frame.sent_event.set() if loss.loses(frame) else transmit(frame)
manager.tport.inhandler = lambda frame: loss.loses(frame) or manager.incoming(frame)


def form_received(_sender, _session, file):
    form = formgui.FormFile(file)
    files = [(name, len(form.get_attachment(name))) for name, _size in form.get_attachments()]
    say("form", form.ident, "from", form.get_path_src(), "to", form.get_path_dst(), "|", form.get_subject_string(),
        "|", form.get_field_value("message"), "| cc", form.get_field_value("cc"), files)


talk.connect("incoming-chat-message", lambda _sender, origin, to, text: say("chat", origin, to, text))
talk.connect("ping-response", lambda _sender, origin, _to, text: say("answer", origin, text))
talk.connect("incoming-gps-fix", lambda _sender, fix: say("fix", fix.station, "%.2f %.2f" % (fix.latitude, fix.longitude)))
talk.connect("get-current-status", lambda _sender: (1, "On watch"))
actions.connect("rpc-send-file", lambda _sender, to, _port, file, name: transfers.send_file(to, file, name))
transfers.connect("file-received", lambda _sender, _session, file: say("received", os.path.basename(file)))
transfers.connect("file-sent", lambda _sender, _session, file: say("sent", os.path.basename(file)))
transfers.connect("form-sent", lambda _sender, _session, file: say("sent", os.path.basename(file)))
transfers.connect("form-received", form_received)
transfers.connect("session-ended", lambda _sender, _session, text, restart: say("ended", text, restart))


def send_form(template, next_hop, destination, subject, message):
    form = formgui.FormFile(os.path.join(source, "forms", template + ".xml"))
    form.set_field_value("subject", formgui.xml_escape(subject))
    form.set_field_value("message", formgui.xml_escape(message))
    form.set_path_src(call)
    form.set_path_dst(destination)
    form.set_path_mid(call + "." + os.urandom(4).hex())
    form.add_path_element(call)
    form.save_to(template + ".xml")
    transfers.send_form(next_hop, template + ".xml")


def ask(to, name, *arguments):
    job = getattr(rpc, name)(to, name)
    job.unpack("\x1f".join(arguments))
    job.connect("state-change", lambda _job, state, results: say(name, state, results))
    jobs.submit(job)


COMMANDS = {
    "chat": lambda to, text: talk.write(text, to),
    "ping": talk.ping_station,
    "file": lambda to, name: transfers.send_file(to, os.path.join("files", name)),
    "form": send_form,
    "ask": ask,
    "lose-from": lambda number: setattr(loss, "first_lost", int(number)),
    "lose-wrap": lambda: setattr(loss, "wrap", True),
}

threading.Thread(target=GLib.MainLoop().run, daemon=True).start()
say("ready")
for count, line in enumerate(sys.stdin, 1):
    command, *words = line.rstrip("\n").split("\t")
    COMMANDS[command](*words)
    say("done", count)

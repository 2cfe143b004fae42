package radio.trellis.runtime.importer;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The applications of bpq32.cfg, in their newer and older forms. */
record BpqApplications(Block main, Draft draft, Set<Integer> ports, BpqTelnet telnet) {
    private static final Pattern HOST = Pattern.compile("(?i)C\\s+\\d+\\s+HOST\\s+(\\d{1,2})\\b(.*)");
    private static final Pattern SERVER =
            Pattern.compile("(?i)(?:C|ATT\\w*)\\s+\\d+\\s+(\\S+\\.\\S+)\\s+(\\d+)\\b(.*)");
    private static final Pattern ON_PORT = Pattern.compile("(?i)(?:C|CONNECT)\\s+(\\d{1,3})\\s.*");
    private static final int OLD_STYLE_CALLS = 8;

    private record Application(
            Statement line, String name, String command, String call, String alias, String quality) {}

    void convert() {
        for (Statement line : main.all("APPLICATION")) {
            convert(new Application(
                    line,
                    Words.upper(line.field(1)),
                    line.field(2),
                    Words.upper(line.field(3)),
                    line.field(4),
                    line.field(5)));
            if (!line.field(6).isEmpty()) {
                line.except("its second alias");
            }
        }
        main.find("APPLICATIONS").ifPresent(this::oldStyle);
    }

    private void oldStyle(Statement line) {
        List<String> fields = line.fields();
        for (int index = 0; index < Math.min(fields.size(), OLD_STYLE_CALLS); index++) {
            List<String> parts = List.of(fields.get(index).split("/", 2));
            int number = index + 1;
            if (!parts.get(0).isEmpty()) {
                convert(new Application(
                        line,
                        Words.upper(parts.get(0)),
                        Words.at(parts, 1),
                        Words.upper(old(number, "CALL")),
                        old(number, "ALIAS"),
                        old(number, "QUAL")));
            }
        }
        if (fields.stream().skip(OLD_STYLE_CALLS).anyMatch(field -> !field.isEmpty())) {
            line.except("those after the eighth");
        }
    }

    private String old(int number, String what) {
        return main.use("APPL" + number + what, number == 1 ? main.use("BBS" + what, "") : "");
    }

    private void convert(Application old) {
        if (!old.name.matches("[A-Z0-9-]+")) {
            old.line.skip("it has no name");
        } else if (answers(old) && Words.number(old.quality, 0) > 0 && draft.has("netrom")) {
            draft.section("netrom").add("applications", old.alias + ":" + old.call + " " + old.quality, old.line);
        }
    }

    /** Whether something here now answers at its callsign. */
    private boolean answers(Application old) {
        Matcher host = HOST.matcher(old.command);
        Matcher server = SERVER.matcher(old.command);
        if (host.matches()) {
            String port = telnet.commandPort(Integer.parseInt(host.group(1)));
            if (port.isEmpty()) {
                old.line.skip(old.name + ": CMDPORT has no port in that place");
                return false;
            }
            tcp(old, "127.0.0.1:" + port, !Words.upper(host.group(2)).contains("NOCALL"));
        } else if (server.matches()) {
            tcp(old, Words.endpoint(server.group(1), server.group(2)), false).set("line-ends", "telnet");
            if (!server.group(3).matches("(?i)(\\s+[SK])*\\s*")) {
                old.line.except("what follows the port, such as a login");
            }
        } else if (old.command.matches("(?i)C\\s+\\d+\\s+CMS\\b.*")) {
            gateway(old);
        } else if (!old.command.isEmpty()) {
            alias(old);
            return false;
        } else if (old.name.equals("BBS") && !main.all("LINMAIL").isEmpty()) {
            draft.section("mail").set("call", old.call, old.line);
            draft.section("bbs").because(old.line);
        } else {
            old.line.skip(old.name + ": its program must attach by [agwpe-server] or [application]");
            return false;
        }
        return true;
    }

    private Section tcp(Application old, String endpoint, boolean sendCall) {
        Section application = draft.section("application " + old.name).set("address", "tcp:" + endpoint, old.line);
        if (!old.call.isEmpty()) {
            application.set("call", old.call, old.line);
        }
        return sendCall ? application : application.set("send-call", "no");
    }

    private void gateway(Application old) {
        Section b2f = draft.section("b2f")
                .set("cms", "tcp:cms.winlink.org:8772", old.line)
                .copy("cms-password", telnet.settings(), "CMSPASS")
                .explain(
                        "the gateway logs in under its own callsign",
                        telnet.settings().all("CMS", "CMSCALL"));
        if (!old.call.isEmpty()) {
            b2f.set("call", old.call, old.line);
        }
        if (!draft.has("mail")) {
            // The gateway needs a store, for the callers that it serves while Winlink is away.
            String spare = main.use("NODECALL", "").replaceFirst("-.*", "") + "-8";
            draft.section("mail").set("call", Words.upper(spare));
            old.line.note("a gateway needs [mail], which has a callsign of its own; check it");
        }
    }

    private void alias(Application old) {
        Matcher port = ON_PORT.matcher(old.command);
        if (old.command.matches("(?i)ATT.*") || (port.matches() && !ports.contains(Integer.parseInt(port.group(1))))) {
            old.line.skip(old.name + ": it uses a port that was not imported");
            return;
        }
        // K keeps the caller's callsign, which is no word of C here.
        String command = Words.command(old.command).replaceFirst("(?i)\\sK(?=\\s+S$|$)", "");
        draft.section("alias " + old.name).set("command", command, old.line);
        if (!old.call.isEmpty()) {
            old.line.except("the callsign of " + old.name + ", which becomes a command of the prompt");
        }
    }
}

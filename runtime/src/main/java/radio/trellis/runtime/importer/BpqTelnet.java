package radio.trellis.runtime.importer;

/** The Telnet port of bpq32.cfg, which is servers and users here. */
final class BpqTelnet {
    private final Draft draft;
    private Block settings = new Block();

    BpqTelnet(Draft draft) {
        this.draft = draft;
    }

    /** Empty text if CMDPORT has none in that place. */
    String commandPort(int index) {
        return Words.at(Words.items(settings.use("CMDPORT", "")), index);
    }

    /** Empty if there is no such port. */
    Block settings() {
        return settings;
    }

    void convert(Block driver) {
        driver.find("TCPPORT").ifPresent(port -> {
            draft.section("telnet")
                    .set("listen", Words.loopback(port), port)
                    .copy("max-sessions", driver, "MAXSESSIONS");
        });
        driver.find("HTTPPORT").ifPresent(port -> {
            draft.section("web").set("listen", Words.loopback(port), port);
        });
        settings = driver;
        for (Statement user : driver.all("USER")) {
            String call = Words.upper(user.field(2).matches("(\"\")?") ? user.field(0) : user.field(2));
            if (!Words.isCallsign(call) || user.field(1).matches("(\"\")?") || call.equals("ANON")) {
                user.skip("a user needs a callsign and a password");
            } else if (draft.has("user " + call)) {
                user.skip("an earlier user has the same callsign");
            } else {
                Section section = draft.section("user " + call).set("password", user.field(1), user);
                if (user.field(4).equalsIgnoreCase("SYSOP")) {
                    section.set("level", "255");
                }
                if (!call.equalsIgnoreCase(user.field(0))) {
                    user.note("this user now logs in with the callsign");
                }
                if (!user.field(3).matches("(?i)(\"\"|NODE)?")) {
                    user.except("its command: every user starts at the prompt");
                }
            }
        }
    }
}

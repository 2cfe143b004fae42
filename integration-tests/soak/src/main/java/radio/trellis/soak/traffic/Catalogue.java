package radio.trellis.soak.traffic;

import static radio.trellis.soak.traffic.SysopPost.Form.ATTACHMENT;
import static radio.trellis.soak.traffic.SysopPost.Form.TEXT;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.soak.script.Line;
import radio.trellis.soak.script.Runner.Plan;
import radio.trellis.soak.script.Traffic;
import radio.trellis.soak.script.Trouble;
import radio.trellis.soak.world.Air;
import radio.trellis.soak.world.Site;
import radio.trellis.suite.harness.TestBed;

/** The traffic of every plugin. A new plugin needs a section in {@code hill.conf} and a line here. */
public final class Catalogue {
    public static final String BEACON = "All is well on the hill";

    private static final int VHF = 0;
    private static final int INET = 2;
    private static final int MODEM = 3;
    private static final int LEFT = 4;
    private static final Set<Trouble> FAR = Set.of(Trouble.NO_TNC, Trouble.NO_NEIGHBOUR);
    private static final Set<Trouble> BY_INTERNET = Set.of(Trouble.NO_NEIGHBOUR);
    private static final Set<Trouble> STORED = Set.of(Trouble.NO_TNC, Trouble.NO_NEIGHBOUR, Trouble.FULL_DISK);

    private final Function<String, Endpoint> endpoints;
    private final Site hill;
    private final Site dale;
    private final List<Plan> plans = new ArrayList<>();

    /** @param endpoints by their names in the two configurations */
    public Catalogue(Function<String, Endpoint> endpoints, Site hill, Site dale, Air vhf, Servers servers) {
        this.endpoints = endpoints;
        this.hill = hill;
        this.dale = dale;
        addCalls();
        add("APRS", "aprs", FAR, Unconnected.aprs(vhf, servers));
        add("beacon", "beacon", FAR, Unconnected.beacon(vhf, BEACON));
        add("KISS server", "kiss", FAR, Unconnected.kissServer(vhf, tcp("kiss-server")));
        add("capture", "monitor", STORED, Unconnected.capture(vhf, hill));
        add("roundtable", "roundtable", FAR, Unconnected.roundtable(vhf, fromDale(VHF, "Q2NET", "N0NOD-6")));
        add("D-STAR voice", "dstar", BY_INTERNET, new Voice(repeaters("B")));
        add("open reflector", "dstar", BY_INTERNET, new OpenReflector(repeaters("C")));
        add("ratflector", "drats", Set.of(), new Ratflector(tcp("ratflector")));
        addStored();
    }

    /** Adds what has threads, sockets or processes of its own, and so is no use on virtual time. */
    public void addReal(TestBed bed) {
        add("program", "application", FAR, echo(fromDale(VHF, "Q2CAT", "N0NOD-13")));
        add(
                "e-mail",
                "mail-gateway mail b2f",
                STORED,
                new ProgramPost(tcp("hill-smtp"), "N0USR", tcp("dale-pop3"), "Q3POP", "Q3FAR"));
        add(
                "e-mail back",
                "mail-gateway mail",
                STORED,
                new ProgramPost(tcp("dale-smtp"), "Q3POP", tcp("hill-pop3"), "N0USR", "N0NOD"));
        add("shell", "shell", ownUpdate("shell"), Sysop.echo(hill));
        add("configuration", "config", ownUpdate("config"), Sysop.query(hill, "config:show igate", "(?m)^[a-z].+"));
        add("plugin list", "plugins", ownUpdate("plugins"), Sysop.query(hill, "plugin:list", "(?m)^[a-z]\\S+"));
        add("web page", "web", ownUpdate("web"), Sysop.page(hill, tcp("web")));
        add("SSH", "ssh", ownUpdate("ssh"), Sysop.ssh(bed, hill, endpoints.apply("ssh")));
    }

    /** Has both gateways join HILL's open reflector, whose tickets name a key that it makes when it first starts. */
    public void enrolGateways() {
        enrol(hill, "N0RPT");
        enrol(dale, "Q3RPT");
    }

    public List<Plan> plans() {
        return List.copyOf(plans);
    }

    private void enrol(Site site, String call) {
        String answer = hill.shell("dstar:enrol " + call + " BC").strip();
        site.shell("config:set dstar-gateway reflector=%s ticket=%s"
                .formatted(endpoints.apply("open-reflector"), answer.substring(answer.lastIndexOf(' ') + 1)));
    }

    private void addCalls() {
        add("AX.25", "ax25 kiss application", FAR, echo(fromDale(VHF, "Q2USR", "N0NOD-12")));
        add("AXUDP", "axudp", BY_INTERNET, echo(fromDale(INET, "Q2UDP", "N0NOD-12")));
        add("AGWPE server", "agwpe", FAR, echo(new Agwpe(tcp("hill-agwpe"), VHF, "Q2AGW", "Q3FAR-12")));
        add("AGWPE modem", "agwpe", FAR, echo(new Agwpe(tcp("hill-agwpe"), MODEM, "Q2MOD", "Q3FAR-12")));
        add("loopback", "loopback", Set.of(), echo(new Agwpe(tcp("hill-agwpe"), LEFT, "Q2LOO", "N0NOD-12")));
        add("smart digipeater", "digipeater", FAR, echo(fromDale(VHF, "Q2DIG", "Q3FAR-12", "N0NOD-2")));
        add("ROSE", "rose", FAR, echo(fromDale(VHF, "Q2ROS", "Q3FAR-12", "N0NOD-3", "609010")));
        add(
                "prompt",
                "prompt ax25 kiss",
                FAR,
                Session.echo(
                        script -> command(fromDale(VHF, "Q2PRO", "N0NOD").call(script), "C uhf Q3FAR-12\r", "\r")));
        add(
                "NET/ROM",
                "netrom",
                FAR,
                Session.echo(script -> command(
                        command(fromDale(VHF, "Q2NRM", "N0NOD").call(script), "C DALE\r", "\r"), "ECHO\r", "\r")));
        add(
                "telnet",
                "telnet prompt",
                Set.of(),
                new Session(
                        script -> command(script.dial(tcp("telnet")).send("N0USR\r\nsecret\r\n"), "ECHO\r\n", "\r\n"),
                        (script, line) -> {
                            String text = script.word(200) + "\r\n";
                            line.send(text).receive(text);
                        }));
    }

    private void addStored() {
        Set<Trouble> byCommand = ownUpdate("mail", Trouble.NO_TNC, Trouble.NO_NEIGHBOUR, Trouble.FULL_DISK);
        Set<Trouble> offAir = ownUpdate("mail", Trouble.NO_NEIGHBOUR, Trouble.FULL_DISK);
        add("BBS", "bbs mail", STORED, new BbsUser(fromDale(VHF, "Q2BBS", "N0NOD-8")));
        add("mail by B2F", "mail b2f", byCommand, new SysopPost(ATTACHMENT, hill, dale, "Q3USR", "Q3FAR"));
        add("mail by RTP", "mail transfer cosi", byCommand, new SysopPost(ATTACHMENT, dale, hill, "N0RTP", "N0NOD"));
        add("mail by FBB", "b2f rose", byCommand, new SysopPost(TEXT, hill, dale, "Q3FBB", "Q3BBS"));
        add("mail by FBB back", "b2f bbs", offAir, new SysopPost(TEXT, dale, hill, "N0FBB", "N0BBS"));
        add("Winlink telnet", "b2f", offAir, new SysopPost(ATTACHMENT, hill, dale, "Q3WLK", "Q3CMS"));
        add("Winlink telnet back", "b2f telnet", offAir, new SysopPost(ATTACHMENT, dale, hill, "N0WLK", "N0CMS"));
        add(
                "file by RTP",
                "transfer cosi rose",
                STORED,
                Sysop.file(dale, "transfer:send rose:3100201001/N0NOD-9", hill, "files/", true));
        add(
                "file by D-RATS",
                "drats",
                STORED,
                Sysop.file(dale, "drats:send --background N0NOD", hill, "data/drats/received/", false));
    }

    private void add(String name, String plugins, Set<Trouble> excuses, Traffic traffic) {
        plans.add(new Plan(name, traffic, Set.of(plugins.split(" ", -1)), excuses));
    }

    /** A plugin's commands, pages and SSH sessions are not there while it is replaced: see docs/upgrading.md. */
    private static Set<Trouble> ownUpdate(String plugin, Trouble... others) {
        return Stream.concat(Stream.of(Trouble.updateOf(plugin)), Stream.of(others))
                .collect(Collectors.toSet());
    }

    private static Traffic echo(Agwpe user) {
        return Session.echo(user::call);
    }

    /** Connects onward from a prompt. */
    private static Line command(Line prompt, String command, String lineEnd) {
        return prompt.send(command).expect("Connected to").expect(lineEnd);
    }

    private Agwpe fromDale(int port, String from, String to, String... via) {
        return new Agwpe(tcp("dale-agwpe"), port, from, to, via);
    }

    private List<Repeater> repeaters(String module) {
        return List.of(repeater("N0RPT", module, "hill"), repeater("Q3RPT", module, "dale"));
    }

    private Repeater repeater(String call, String module, String site) {
        return new Repeater(
                call + "  " + module,
                endpoints.apply(site + "-repeater-" + module.toLowerCase(Locale.ROOT)),
                endpoints.apply(site + "-gateway"));
    }

    private Address tcp(String name) {
        return Address.tcp(endpoints.apply(name));
    }
}

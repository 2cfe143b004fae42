package radio.trellis.fuzz;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Identity;
import radio.trellis.api.service.Running;
import radio.trellis.api.user.Levels;
import radio.trellis.bbs.internal.Bbs;
import radio.trellis.prompt.internal.AddedCommands;
import radio.trellis.prompt.internal.Prompt;
import radio.trellis.prompt.internal.Settings;
import radio.trellis.prompt.internal.Surroundings;
import radio.trellis.roundtable.internal.Roundtable;
import radio.trellis.telnet.internal.TelnetServer;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.transfer.internal.term.Screen;
import radio.trellis.transfer.internal.term.Term;

/** What callers type: telnet and its login, the node prompt with LOGIN and SYS, the BBS with YAPP, and the round table. */
final class TerminalTarget extends Target {
    private static final String TELNET =
            "tcp:" + radio.trellis.telnet.internal.Settings.defaults().listen();

    private static final String HASH_OF_A = "559aead08264d5795d3909718cdd05abd49572e84fe55590eef31a88a08fdffd";

    /** Its password gives every challenge the same answer, which an input can therefore hold. */
    private static final class Owner implements Identity {
        @Override
        public Callsign call() {
            return Frames.NODE;
        }

        @Override
        public Optional<String> sysopPassword() {
            return Optional.of("a".repeat(10));
        }
    }

    TerminalTarget() {
        super("logged in", "posted", "uploaded", "answered a challenge", "spent a code", "ran SYS");
    }

    @Override
    void prepare(Bench bench, Script script) {
        RadioChannel channel = bench.port("vhf", 0);
        ScriptedStation air = channel.station();
        bench.startAx25();
        bench.echoAt("call:N0NOD-5", () -> {});
        Home home = new Home(bench.folder());
        AddedCommands added = new AddedCommands();
        Surroundings surroundings = new Surroundings(
                new Owner(),
                bench.node().supervisor(),
                home,
                "1.0",
                added,
                call -> call.equals(Accounts.SYSOP) ? OptionalInt.of(Levels.SYSOP) : OptionalInt.empty());
        AtomicBoolean codes = new AtomicBoolean();
        bench.start("prompt", scope -> new Prompt(scope, promptSettings(codes.get()), surroundings));
        bench.start(
                "telnet",
                scope -> new TelnetServer(scope, radio.trellis.telnet.internal.Settings.defaults(), Accounts.users()));
        bench.start(
                "roundtable",
                scope -> new Roundtable(
                        scope, radio.trellis.roundtable.internal.Settings.defaults(Frames.NODE.withSsid(6))));
        Peer telnet = Peer.dialling(bench, TELNET);
        Peer prompt = Peer.arriving(bench, "ax25:vhf/N0NOD", "ax25:vhf/N0FAR");
        Peer table = Peer.arriving(bench, "ax25:vhf/N0NOD-6", "ax25:vhf/N0FAR");
        Lazy<Peer> bbs = new Lazy<>(() -> {
            Mail mail = bench.mail();
            bench.start("bbs", scope -> new Bbs(scope, radio.trellis.bbs.internal.Settings.defaults(home), mail));
            return Peer.arriving(bench, "ax25:vhf/N0NOD-8", "ax25:vhf/N0FAR");
        });

        Lazy<Peer> sysop = new Lazy<>(() -> {
            SysCommands.addTo(added, bench.node(), () -> reach("ran SYS", true));
            return Peer.dialling(
                    bench,
                    PromptSession.AUTHENTICATED
                            .with(Address.FROM, Accounts.SYSOP)
                            .toString());
        });
        Lazy<?> term = new Lazy<>(() -> joinByTerm(bench, channel));

        script.on('t', telnet::send)
                .on('a', line -> air.send(Tnc2.parse(line)))
                .on('n', line -> {
                    term.get();
                    air.send(Tnc2.parse(Bytes.latin1("NET>QST,N0NOD-6*:").concat(line)));
                })
                .on('p', typed -> {
                    prompt.send(typed);
                    bench.world().settle();
                    reach(
                            codes.get() ? "spent a code" : "answered a challenge",
                            prompt.drain().toLatin1().contains("} Ok"));
                })
                .on('o', file -> {
                    Files.write(Files.createDirectories(home.data()).resolve("prompt-codes"), file.toArray());
                    codes.set(true);
                    bench.upgrade();
                })
                .on('s', typed -> sysop.get().send("SYS " + typed.toLatin1() + "\r"))
                .on('r', table::send)
                .on('b', typed -> {
                    bbs.get().send(typed);
                    bench.proceed();
                    reach("posted", bench.mail().find(1).isPresent());
                    reach("uploaded", bbs.get().drain().toLatin1().contains("\6\3"));
                })
                .on(
                        'y',
                        packet -> bbs.get()
                                .send(Bytes.of(Script.at(packet, 0), packet.length() - 1)
                                        .concat(Script.after(packet, 1))))
                .on(
                        'h',
                        which -> List.of(telnet, prompt, table)
                                .get(Script.at(which, 0) % 3)
                                .hangUp())
                .afterEach(() -> reach("logged in", telnet.drain().toLatin1().contains("N0NOD}")));
    }

    @Override
    List<String> vocabulary() {
        return List.of(
                "bundles/services/bbs/src/main",
                "bundles/services/prompt/src/main",
                "bundles/services/roundtable/src/main");
    }

    @Override
    List<Seed> seeds() {
        List<Seed> seeds = new ArrayList<>();
        seeds.add(Seed.of('t', "\377\375\1\377\372\30\0x\377\360N0USR\r\n")
                .upgrade()
                .then('t', "secret\r\0")
                .then('t', "P\r\n\377\377"));
        for (String line : List.of(
                "? C",
                "A vhf",
                "C vhf N0END via N0DIG S",
                "C N0NOD-5 S\rtext",
                "C N0END 3100609010",
                "DA\rI x\rL\rLO",
                "MH 1\rP\rU\rV",
                "PI vhf N0END via N0DIG",
                "T host S",
                "SYS\r12345",
                "B")) {
            seeds.add(Seed.of('p', line + "\r").pause(1));
        }
        seeds.add(Seed.of('p', "LOGIN\r").upgrade().then('p', "a aaaa\r").then('p', "SYS ?\r"));
        seeds.add(Seed.of('o', "trellis login codes 1\n1 " + HASH_OF_A + "\n").then('p', "LOGIN\ra\r"));
        for (String line : List.of(
                "BEACON id TEXT Hello",
                "BEACON BROADCAST",
                "INTERFACE vhf ?",
                "INTERFACE 1 QUALITY 200",
                "INTERFACE vhf APRS ON",
                "INTERFACE vhf SMART OFF",
                "KERNEL TRACE 2",
                "MHEARD OFF",
                "RELOAD",
                "SMART RESET N0FAR")) {
            seeds.add(Seed.of('s', line));
        }
        String post = "SP N0FAR @ N0NOD\rTitle\rText\r/EX\r";
        for (String lines : List.of(
                "L\rLM\rLN\rLL 10\rL 1-2\r",
                "L> N0FAR\rL< N0FAR\rL@ WW\rLS x\rLB ALL\rLT\r",
                "R 1 2\rV 1\rRM\rK 1\rKM\r",
                "SR 1\rText\r\032\r",
                "SB ALL @ WW $BID1\rT\rx\r/AB\rST 12345 @ NTSCA\r",
                "W x\rD a.txt\rYA 1 1\rI\r%\r?\rB\r")) {
            seeds.add(Seed.of('b', post + lines));
        }
        seeds.add(Seed.of('b', "YU\r\5\1")
                .then('y', "\1a.txt\0" + "4\0" + "5C221881\0")
                .then('b', "\2\4Text\245")
                .upgrade()
                .then('b', "\3\1")
                .then('b', "\4\1")
                .then('b', "YD a.txt\r")
                .hex('b', "0601")
                .then('y', "\25R\0" + "2\0C\0")
                .hex('b', "0603", "0604")
                .then('b', "YZ a.txt\r"));
        seeds.add(Seed.of('b', "YU\r\5\1")
                .then('y', "\1a.txt\0" + "4\0")
                .then('y', "\2Text")
                .then('b', "\3\1"));
        seeds.add(Seed.of('r', "JOIN NET\rHello\rWHO\rAGAIN 1\r")
                .upgrade()
                .then('a', "N0FAR>N0NOD-6:AGAIN NET 1 2")
                .pause(30)
                .then('r', "LEAVE\rCQ\rBROADCAST QST\rBYE\r"));
        seeds.add(Seed.of('n', "N0FAR 3: Hello")
                .then('n', "* lines 2-5")
                .then('a', "N0FAR>N0NOD-6:AGAIN NET 4")
                .pause(60));
        seeds.add(Seed.of('a', "N0END>ID,N0DIG*:x")
                .then('p', "MH\rC N0END\r")
                .upgrade()
                .pause(200));
        return seeds;
    }

    private static Settings promptSettings(boolean oneTimeCodes) {
        Settings usual = Settings.defaults();
        return new Settings(
                usual.welcome(),
                usual.ready(),
                usual.bye(),
                usual.idle(),
                usual.maxErrors(),
                usual.level(),
                usual.commandLevels(),
                usual.heardRouting(),
                usual.avoidSsid15(),
                usual.networks(),
                usual.hosts(),
                oneTimeCodes);
    }

    /** A member with {@code trellis term}, which reads the group's lines off the air. */
    private static Object joinByTerm(Bench bench, RadioChannel channel) {
        Term.Setup setup = new Term.Setup(
                Address.parse("ax25:vhf/N0NOD-6"), Callsign.parse("N0TRM"), false, bench.folder(), bench.folder());
        Running<Term> term = bench.station("N0TRM", channel)
                .startApplication(
                        "term",
                        scope -> new Term(scope, setup, new Screen() {
                            @Override
                            public void show(String line) {}

                            @Override
                            public void ended(Optional<String> failure) {}
                        }));
        bench.proceed();
        term.run(running -> running.type("JOIN NET", () -> {}));
        bench.proceed();
        return term;
    }
}

package radio.trellis.mail.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static radio.trellis.mail.internal.Office.letter;
import static radio.trellis.mail.internal.Office.route;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.common.Registration;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.port.Port;
import radio.trellis.mail.internal.route.Hours;
import radio.trellis.mail.internal.route.RouteRule;
import radio.trellis.mail.internal.route.Schedule;
import radio.trellis.testkit.RadioChannel;

class ScheduleTest {
    private static final RouteRule BBS = route("bbs", "N0BBS", "*");
    private static final Duration MINUTE = Duration.ofMinutes(1);

    @Test
    void retriesSlowDownWhateverTheDateAndNewMailDo() throws MailRefusedException {
        Office office = new Office(BBS);
        office.post(letter("N0USR", "Q2FAR"));
        List<Long> minutes = new ArrayList<>();
        for (int i = 0; i < 9; i++) {
            office.nextCall().fail("no answer");
            minutes.add(minutes(office));
            office.world.stepWallClock(Duration.ofDays(i % 2 == 0 ? 400 : -300));
            office.post(letter("N0USR", "Q2FAR"));
        }
        assertEquals(List.of(0L, 1L, 3L, 7L, 15L, 31L, 63L, 123L, 183L), minutes);
        assertEquals(10, office.mail.routes().get(0).queued());
    }

    @Test
    void mailThatArrivesAsACallEndsGoesAtOnceAndThenNothingIsCalled() throws MailRefusedException {
        Office office = new Office(BBS);
        office.post(letter("N0USR", "Q2FAR"));
        for (int i = 0; i < 2; i++) {
            Exchange call = office.nextCall();
            call.sent(call.take(5).get(0).number());
            if (i == 0) {
                office.post(letter("N0USR", "Q2FAR"));
            }
            call.finish();
        }
        assertEquals(0, minutes(office));
        office.world.runFor(Duration.ofDays(1));
        assertEquals(List.of(), office.calls);
    }

    @Test
    void pollsKeepToTheirHoursButTheSysopNeedNot() {
        Schedule evenings =
                new Schedule(true, true, Duration.ofHours(1), Hours.parse(List.of("22:30-0")), MINUTE, MINUTE);
        Office office = new Office(BBS.withSchedule(evenings));
        office.mail.forward("BBS");
        List<Long> minutes = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            office.nextCall().finish();
            minutes.add(minutes(office));
        }
        assertEquals(List.of(0L, 1350L, 1410L, 1440 + 1350L), minutes);
    }

    @Test
    void aStationThatIsNewlyHeardIsCalledOnce() throws MailRefusedException {
        Office office =
                new Office(BBS.withSchedule(new Schedule(false, true, Duration.ZERO, Hours.ALWAYS, MINUTE, MINUTE)));
        RadioChannel channel = office.world.channel(1200);
        office.node.port("vhf", channel);
        Port far = office.world.node("N0BBS").port("vhf", channel);
        Bytes beacon = Frame.ui(Callsign.parse("ID"), Callsign.parse("N0BBS-1"), List.of(), Pid.TEXT, Bytes.EMPTY)
                .encode();
        office.post(letter("N0USR", "Q2FAR"));
        office.world.runFor(Duration.ofHours(1));
        assertEquals(List.of(), office.calls);

        far.transmit(beacon);
        office.nextCall().fail("no answer");
        far.transmit(beacon);
        office.world.runFor(Duration.ofMinutes(11));
        assertEquals(List.of(), office.calls);
        far.transmit(beacon);
        assertEquals(1, office.nextCall().take(5).size());
    }

    @Test
    void aFallbackCarriesTheQueueOnlyWhileItsRouteFails() throws MailRefusedException {
        Office office = new Office(BBS, route("radio", "N0RMS").asFallbackFor("bbs"));
        Entry entry = office.post(letter("N0USR", "Q2FAR"));
        Exchange first = office.nextCall();
        assertEquals(List.of(), office.calls);
        first.fail("the internet is down");
        Exchange second = office.nextCall();
        second.sent(second.take(5).get(0).number());
        assertEquals(List.of("SENT radio"), office.states(entry));
    }

    @Test
    void aCallThatALeavingTransportDroppedIsMadeAgain() throws MailRefusedException {
        Office office = new Office(BBS);
        Registration leaving = office.mail.carry("test", (route, exchange) -> {});
        office.post(letter("N0USR", "Q2FAR"));
        office.world.settle();
        leaving.close();
        assertEquals(
                "bbs cannot be called: no running plugin speaks test",
                assertThrows(IllegalArgumentException.class, () -> office.mail.forward("bbs"))
                        .getMessage());
        office.mail.carry("test", (route, exchange) -> office.calls.add(exchange));
        assertEquals(1, office.nextCall().take(5).size());
        assertEquals(3, minutes(office));
    }

    private static long minutes(Office office) {
        return Duration.ofNanos(office.world.now()).toMinutes();
    }
}

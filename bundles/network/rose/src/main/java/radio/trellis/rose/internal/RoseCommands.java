package radio.trellis.rose.internal;

import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.text.Table;
import radio.trellis.rose.internal.engine.RoseSwitch;

/** The {@code rose:} commands of Gogo. */
@Component(
        service = RoseCommands.class,
        property = {
            "osgi.command.scope=rose",
            "osgi.command.function=routes",
            "osgi.command.function=neighbours",
            "osgi.command.function=calls",
            "osgi.command.function=causes",
            "osgi.command.function=reset",
            "osgi.command.function=clear"
        })
public final class RoseCommands {
    private final RoseComponent rose;

    @Activate
    public RoseCommands(@Reference RoseComponent rose) {
        this.rose = rose;
    }

    @Descriptor("list the address prefixes, each with its neighbours")
    public Table routes() {
        return rose.call(RoseSwitch::routes);
    }

    @Descriptor("list the neighbours that a call would try, in order")
    public Table routes(@Descriptor("ten digits, or six in this network") String address) {
        return rose.call(running -> running.routes(address));
    }

    @Descriptor("list the neighbours and their trunks")
    public Table neighbours() {
        return rose.call(RoseSwitch::neighbours);
    }

    @Descriptor("list the calls that begin, end or pass here")
    public Table calls() {
        return rose.call(RoseSwitch::calls);
    }

    @Descriptor("list the latest clears and resets, with their causes")
    public Table causes() {
        return rose.call(RoseSwitch::causes);
    }

    @Descriptor("reset a call, dropping the data that waits in it")
    public String reset(@Descriptor("its number in rose:calls") long call) {
        return rose.call(running -> running.reset(call));
    }

    @Descriptor("clear a call")
    public String clear(@Descriptor("its number in rose:calls") long call) {
        return rose.call(running -> running.clear(call));
    }
}

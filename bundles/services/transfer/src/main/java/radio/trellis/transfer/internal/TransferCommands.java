package radio.trellis.transfer.internal;

import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Running;
import radio.trellis.api.shell.CommandArguments;
import radio.trellis.api.text.Table;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.transfer.internal.client.Peer;
import radio.trellis.transfer.internal.rtp.Disk;
import radio.trellis.transfer.internal.rtp.Rtp;

/** The sysop's commands for transfers. */
@Component(
        service = TransferCommands.class,
        property = {
            "osgi.command.scope=transfer",
            "osgi.command.function=send",
            "osgi.command.function=get",
            "osgi.command.function=queue",
            "osgi.command.function=cancel",
            "osgi.command.function=dir",
            "osgi.command.function=erase",
            "osgi.command.function=say",
            "osgi.command.function=chat",
            "osgi.command.function=associations"
        })
public final class TransferCommands {
    private static final String ADDRESS = "such as rose:3100609010/N0FAR-9";

    private final Running<TransferService> running;

    @Activate
    public TransferCommands(@Reference TransferComponent component) {
        this.running = component.running;
    }

    @Descriptor("queue a file to be sent")
    public String send(
            CommandSession session,
            @Descriptor("its name there") @Parameter(names = "--as", absentValue = "") String name,
            @Descriptor(ADDRESS) String address,
            @Descriptor("the file") String file) {
        Path path = session.currentDir().resolve(file).normalize();
        return "Queued as transfer "
                + running.call(
                        service -> service.send(Address.parse(address), path, name.isEmpty() ? Disk.name(path) : name));
    }

    @Descriptor("queue a file to be fetched into the current folder")
    public String get(
            CommandSession session,
            @Descriptor("the file to put it in") @Parameter(names = "--as", absentValue = "") String file,
            @Descriptor(ADDRESS) String address,
            @Descriptor("its name there") String name) {
        Path path = session.currentDir()
                .resolve(file.isEmpty() ? Disk.name(Path.of(name)) : file)
                .normalize();
        return "Queued as transfer " + running.call(service -> service.fetch(Address.parse(address), name, path));
    }

    @Descriptor("show the transfers that wait, and the last that ended")
    public Table queue() {
        return running.call(TransferService::queue);
    }

    @Descriptor("give up a transfer")
    public String cancel(@Descriptor("its number in transfer:queue") String number) {
        return running.call(
                service -> service.cancel(CommandArguments.number("a transfer's number", number, Integer.MAX_VALUE)));
    }

    @Descriptor("list another station's files")
    public Table dir(
            @Descriptor("list this station's mail there instead")
                    @Parameter(names = "--mail", presentValue = "true", absentValue = "false")
                    boolean mail,
            @Descriptor(ADDRESS) String address)
            throws InterruptedException {
        return this.<Table>ask(address, (peer, done, failed) -> Station.list(peer, mail ? Rtp.MAIL : "", done, failed));
    }

    @Descriptor("delete a file or a message at another station")
    public String erase(@Descriptor(ADDRESS) String address, @Descriptor("its name there") String name)
            throws InterruptedException {
        return this.<String>ask(
                address,
                (peer, done, failed) ->
                        peer.request(Rtp.DELETE, Ber.text(name), result -> done.accept("Deleted"), failed));
    }

    @Descriptor("send a line of chat, on the same link as any transfer")
    public String say(
            @Descriptor("an address, or the callsign of a connected station") String address,
            @Descriptor("the line") String... words) {
        return running.call(service -> service.say(address, String.join(" ", words)));
    }

    @Descriptor("show the latest chat")
    public String chat() {
        return String.join("\n", running.call(TransferService::chat));
    }

    @Descriptor("show who is connected over the OSI stack")
    public Table associations() {
        return running.call(TransferService::links);
    }

    /** A question that the sysop waits for is not repeated behind their back: it fails with the connection. */
    private <T> T ask(String address, Question<T> question) throws InterruptedException {
        CompletableFuture<T> answer = new CompletableFuture<>();
        Registration asking = running.call(service -> {
            Peer peer = service.peer(Address.parse(address));
            Consumer<String> failed = why -> answer.completeExceptionally(new IllegalArgumentException(why));
            question.put(peer, answer::complete, failed);
            Registration watching = peer.whenLost(failed);
            return () -> {
                watching.close();
                peer.withdraw(failed);
            };
        });
        try {
            return answer.get(10, TimeUnit.MINUTES);
        } catch (ExecutionException e) {
            throw new IllegalArgumentException(
                    Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
        } catch (TimeoutException e) {
            throw new IllegalArgumentException(address + " did not answer in 10 minutes", e);
        } finally {
            running.run(service -> asking.close());
        }
    }

    @FunctionalInterface
    private interface Question<T> {
        void put(Peer peer, Consumer<T> done, Consumer<String> failed);
    }
}

package radio.trellis.bbs.internal.yapp;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.State;

/** Sends one file. */
public final class YappSender extends YappTransfer {
    private static final int BLOCK = 250;
    private static final int DOS_EPOCH = 1980;

    private enum Step {
        INIT,
        HEADER,
        DATA,
        END_OF_FILE,
        END
    }

    private final Bytes header;
    private final Bytes file;
    private Step step = Step.INIT;
    private int position;

    private YappSender(Bytes header, Bytes file, Consumer<Bytes> out) {
        super(out);
        this.header = header;
        this.file = file;
    }

    /** The date in the header tells the receiver that it may ask for checksums, and resume. */
    public static YappSender start(String name, Instant date, Bytes file, Consumer<Bytes> out) {
        String fields = name + "\0" + file.length() + "\0" + dosTime(date) + "\0";
        out.accept(Bytes.of(YappPacket.INIT, 1));
        return new YappSender(YappPacket.withText(YappPacket.HEADER, fields), file, out);
    }

    public static YappSender restore(State saved, Consumer<Bytes> out) {
        YappSender sender = new YappSender(saved.getBytes("header"), saved.getBytes("file"), out);
        sender.restore(saved);
        sender.step = Step.valueOf(saved.getString("step"));
        sender.position = saved.getInt("position");
        return sender;
    }

    @Override
    public boolean sendMore() {
        if (step != Step.DATA || outcome().isPresent()) {
            return false;
        }
        Bytes block = file.slice(position, Math.min(file.length(), position + BLOCK));
        position += block.length();
        if (block.isEmpty()) {
            send(Bytes.of(YappPacket.END_OF_FILE, 1));
            step = Step.END_OF_FILE;
        } else {
            Bytes sum = checksums ? Bytes.of(YappPacket.checksum(block)) : Bytes.EMPTY;
            send(Bytes.join(List.of(Bytes.of(YappPacket.DATA, block.length()), block, sum)));
        }
        return true;
    }

    @Override
    public int heldBytes() {
        return file.length();
    }

    @Override
    public State save() {
        return super.save()
                .put("header", header)
                .put("file", file)
                .put("step", step.name())
                .put("position", position);
    }

    @Override
    void heard(YappPacket packet) throws MalformedException {
        boolean beforeData = step == Step.INIT || step == Step.HEADER;
        if (step == Step.INIT && packet.isAck(YappPacket.READY)) {
            send(header);
            step = Step.HEADER;
        } else if (beforeData && (packet.isAck(YappPacket.SEND_FILE) || packet.isAck(YappPacket.SEND_WITH_CHECKSUMS))) {
            checksums = packet.isAck(YappPacket.SEND_WITH_CHECKSUMS);
            step = Step.DATA;
        } else if (beforeData && packet.kind() == YappPacket.NAK) {
            resumeOrEnd(packet.fields());
        } else if (step == Step.END_OF_FILE && packet.isAck(YappPacket.GOT_FILE)) {
            send(Bytes.of(YappPacket.END, 1));
            step = Step.END;
        } else if (step == Step.END && packet.isAck(YappPacket.GOT_END)) {
            end("File sent");
        } else {
            throw new MalformedException("a packet is out of turn");
        }
    }

    private void resumeOrEnd(List<String> fields) throws MalformedException {
        if (fields.size() < 2 || !fields.get(0).equals("R")) {
            end("Your program declined the file");
            return;
        }
        String offset = fields.get(1).strip();
        if (!offset.matches("\\d{1,9}") || Integer.parseInt(offset) > file.length()) {
            throw new MalformedException("the file is shorter than the place to resume at");
        }
        position = Integer.parseInt(offset);
        checksums = fields.contains("C");
        step = Step.DATA;
    }

    private static String dosTime(Instant instant) {
        LocalDateTime time = LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
        int year = Math.max(0, Math.min(127, time.getYear() - DOS_EPOCH));
        return String.format(
                "%04X%04X",
                year << 9 | time.getMonthValue() << 5 | time.getDayOfMonth(),
                time.getHour() << 11 | time.getMinute() << 5 | time.getSecond() / 2);
    }
}
